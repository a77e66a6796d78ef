import type { User } from "@belfry/history";
import { describeRights, refuseTakenName, scopeOf } from "../access/accounts.ts";
import type { Caller } from "../access/callers.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE, type Route } from "../http/route.ts";
import { hashPassword } from "./passwords.ts";
import { NO_CODES, userOf } from "./user.ts";

const viewOf = ({ name, role, scope, password, totp_secret, created_at }: User) => ({
  name,
  role,
  ...scope,
  has_password: password !== null,
  totp: totp_secret !== null,
  created_at: iso(created_at),
});

export function userRoutes(route: Route, gateway: Gateway): void {
  const { config, history, recorder, changes } = gateway;

  /** A caller with a token may remove the last admin, since the token still lets them in. */
  function refuseLastAdminLeaving(caller: Caller, { name }: User): void {
    const hasOther = history.users.list().some((other) => other.role === "admin" && other.name !== name);
    if (caller.by !== "token" && caller.name === name && !hasOther)
      throw new Refusal(409, "you are the only admin, and would lock yourself out; make another first");
  }

  route("GET /users", () => ({ users: history.users.list().map(viewOf) }));

  route("POST /users", async ({ body, caller }) => {
    const { name, role } = body;
    const scope = scopeOf(role, body);
    if (body.password === undefined && !config.current().api.user_header)
      throw new Refusal(
        422,
        "password: give one, since there is no api.user_header by which a proxy could sign the user in",
      );
    const password = body.password === undefined ? null : await hashPassword(body.password);
    refuseTakenName(gateway, name, "user");
    const user = { name, role, scope, password, ...NO_CODES, created_at: Date.now() };
    history.users.save(user);
    await recorder.audit(caller.name, "user.create", { detail: `${name}, ${describeRights(user)}` });
    return viewOf(user);
  });

  route("PATCH /users/{name}", async ({ param, body, caller }) => {
    const password = body.password === undefined ? undefined : await hashPassword(body.password);
    const before = userOf(gateway, param("name"));
    const { role = before.role, tags = before.scope?.tags, sources = before.scope?.sources } = body;
    if (role !== "admin") refuseLastAdminLeaving(caller, before);
    const user = {
      ...before,
      role,
      scope: scopeOf(role, { tags, sources }),
      password: password ?? before.password,
      ...(body.totp === false && NO_CODES),
    };
    history.transaction(() => {
      history.users.save(user);
      if (password) history.signIns.endAllOf(user.name, caller.signInId);
    });
    changes.announce("access");
    const changed = [
      describeRights(user) !== describeRights(before) && describeRights(user),
      password && "a new password",
      before.totp_secret !== user.totp_secret && "codes turned off",
    ];
    await recorder.audit(caller.name, "user.update", {
      detail: [user.name, ...changed.filter(Boolean)].join(", "),
    });
    return viewOf(user);
  });

  route("DELETE /users/{name}", async ({ param, caller }) => {
    const user = userOf(gateway, param("name"));
    const { name } = user;
    refuseLastAdminLeaving(caller, user);
    history.users.remove(name);
    changes.announce("access");
    await recorder.audit(caller.name, "user.delete", { detail: name });
    return DONE;
  });
}
