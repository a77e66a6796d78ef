import { randomBytes } from "node:crypto";
import type { Body } from "@belfry/api";
import { secondsOf } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import { iso, isoOrNull } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE, type Route } from "../http/route.ts";
import { describeRights, refuseTakenName, scopeOf } from "./accounts.ts";
import { sha256Of } from "./callers.ts";

type NewToken = Body<"POST /tokens">;

/** Unknown fields are ignored, as released. One that is meant as a limit must not be, or the token would have none. */
function refuseMisnamedLimits({ tags, sources, expires_in, expires_at, ...others }: NewToken): void {
  const misnamed = Object.keys(others).find((name) =>
    /^(tags?$|tasks?$|.*sources?$|scope|expir|ttl$)/i.test(name),
  );
  if (misnamed)
    throw new Refusal(
      422,
      `${misnamed.slice(0, 100)}: there is no such field; use tags, sources, expires_in or expires_at`,
    );
}

function expiryOf({ expires_in, expires_at }: NewToken, now: number): number | null {
  if (expires_in && expires_at) throw new Refusal(422, "give expires_in or expires_at, and not both");
  if (expires_in) return now + Math.round(secondsOf(expires_in) * 1000);
  if (expires_at && Date.parse(expires_at) <= now) throw new Refusal(422, "expires_at: this has passed");
  return expires_at ? Date.parse(expires_at) : null;
}

export function tokenRoutes(route: Route, gateway: Gateway): void {
  const { history, recorder, changes } = gateway;

  route("GET /tokens", () => ({
    tokens: history.tokens.list().map(({ name, role, scope, created_at, expires_at, last_used_at }) => ({
      name,
      role,
      ...scope,
      created_at: iso(created_at),
      expires_at: isoOrNull(expires_at),
      last_used_at: isoOrNull(last_used_at),
    })),
  }));

  route("POST /tokens", async ({ body, caller }) => {
    const { name, role } = body;
    refuseMisnamedLimits(body);
    const created_at = Date.now();
    const [scope, expires_at] = [scopeOf(role, body), expiryOf(body, created_at)];
    refuseTakenName(gateway, name, "token");
    const token = `bf_${randomBytes(24).toString("hex")}`;
    history.tokens.add({ name, role, scope, hash: sha256Of(token), created_at, expires_at });
    await recorder.audit(caller.name, "token.create", {
      detail: `${name}, ${describeRights({ role, scope })}`,
    });
    return { name, role, ...scope, token, expires_at: isoOrNull(expires_at) ?? undefined };
  });

  route("DELETE /tokens/{name}", async ({ param, caller }) => {
    if (!history.tokens.remove(param("name")))
      throw new Refusal(404, `Token '${param("name").slice(0, 100)}' not found`);
    changes.announce("access");
    await recorder.audit(caller.name, "token.revoke", { detail: param("name") });
    return DONE;
  });
}
