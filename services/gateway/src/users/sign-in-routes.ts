import { randomBytes } from "node:crypto";
import type { RefusalBody, Reply } from "@belfry/api";
import { firstAdminCode, isDefaultToken } from "@belfry/config";
import type { User } from "@belfry/history";
import { HOUR_MS, randomId } from "@belfry/protocol";
import { refuseTakenName } from "../access/accounts.ts";
import { type Caller, hasRole, sameSecret, sha256Of } from "../access/callers.ts";
import { cookieHeader, cookiesIn } from "../access/cookies.ts";
import { refuseAnotherPage } from "../access/cross-site.ts";
import { canBeGuessed } from "../access/guesses.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { type Call, DONE, type Route } from "../http/route.ts";
import { hashPassword } from "./passwords.ts";
import { browserMarkOf, checkPassword, NO_CODES } from "./user.ts";
import { countWrongCodes } from "./wrong-codes.ts";

const LIFE_MS = { remembered: 30 * 24 * HOUR_MS, once: 12 * HOUR_MS };
const BROWSER_KNOWN_S = 365 * 86_400;

const NEEDS_CODE: RefusalBody = {
  detail: "give the code from your authenticator app, or a recovery code",
  needs_code: true,
};

export function signInRoutes(route: Route, gateway: Gateway): void {
  const { config, history, recorder, changes } = gateway;
  const wrongCodes = countWrongCodes();

  function endSignInOf({ headers }: Call): void {
    for (const cookie of cookiesIn(gateway, headers, "session")) {
      const signIn = history.signIns.byHash(sha256Of(cookie), Date.now());
      if (!signIn) continue;
      history.signIns.end(signIn.id);
      changes.announce("access");
    }
  }

  async function signIn(call: Call, user: User, remember: boolean, status = 200): Promise<Response> {
    const { client, headers } = call;
    const { name, role } = user;
    endSignInOf(call);
    const value = randomBytes(32).toString("hex");
    const now = Date.now();
    const life = remember ? LIFE_MS.remembered : LIFE_MS.once;
    history.signIns.add({
      id: randomId(),
      hash: sha256Of(value),
      user: name,
      address: client.address,
      browser: headers["user-agent"]?.slice(0, 300) ?? "",
      created_at: now,
      last_used_at: now,
      expires_at: now + life,
    });
    await recorder.audit(name, "user.sign_in");
    const cookies = [
      cookieHeader(gateway, call, { kind: "session", value, maxAge: remember ? life / 1000 : undefined }),
      cookieHeader(gateway, call, {
        kind: "browser",
        value: browserMarkOf(gateway, user),
        maxAge: BROWSER_KNOWN_S,
      }),
    ];
    const reply: Reply<"POST /login"> = { name, role, expires_at: iso(now + life) };
    return Response.json(reply, { status, headers: cookies });
  }

  route("GET /login/options", () => ({
    has_users: history.users.hasAny(),
    takes_link: !history.users.hasEverHadAny(),
  }));

  route("POST /login", async (call) => {
    refuseAnotherPage(call.headers, call.client);
    const { name, password, code, remember } = call.body;
    const codes = code ? await import("./codes.ts") : undefined;
    const wrong = new Refusal(401, "the name or the password is wrong");
    // Nothing is awaited from here until the code is saved as spent.
    const user = await checkPassword(gateway, call, { name: name.trim(), password }, wrong);
    if (user.totp_secret === null) return signIn(call, user, remember);
    if (!code || !codes) return Response.json(NEEDS_CODE, { status: 401 });

    if (codes.isFromApp(code)) wrongCodes.refuseIfTooMany(user);
    const spent = codes.spendCode(user, code, Date.now());
    if (!spent) {
      wrongCodes.wrong(user);
      await recorder.audit(user.name, "user.wrong_code");
      throw new Refusal(
        401,
        "the code is wrong, or has been used; wait for the next, and see that the clocks agree",
      );
    }
    history.users.save(spent);
    wrongCodes.right(user);
    return signIn(call, spent, remember);
  });

  route("POST /logout", (call) => {
    refuseAnotherPage(call.headers, call.client);
    endSignInOf(call);
    const cookie = cookieHeader(gateway, call, { kind: "session", value: "", maxAge: 0 });
    return Response.json(DONE, { headers: [cookie] });
  });

  route("POST /first-admin", async (call) => {
    refuseAnotherPage(call.headers, call.client);
    const { code, name } = call.body;
    const refuseIfUsed = () => {
      if (history.users.hasEverHadAny())
        throw new Refusal(410, "the first user has been made, so this link is used up; sign in");
    };
    refuseIfUsed();
    const token = config.access()?.token ?? "";
    // The code is as easy to guess as the token that it comes from.
    await call.guesses("token").check(
      canBeGuessed(token),
      () => !isDefaultToken(token) && sameSecret(code, firstAdminCode(token)),
      () =>
        new Refusal(
          403,
          "this is not the link that the welcome printed, or the token has changed since; use the token",
        ),
    );
    const password = await hashPassword(call.body.password);
    refuseIfUsed();
    refuseTakenName(gateway, name, "user");
    const user: User = { name, role: "admin", scope: null, password, ...NO_CODES, created_at: Date.now() };
    history.users.save(user);
    await recorder.audit(name, "user.create", { detail: `${name}, as admin, by the welcome's link` });
    return signIn(call, user, true, 201);
  });

  const signInsSeenBy = (caller: Caller) =>
    history.signIns
      .list(Date.now())
      .filter(({ user }) => hasRole(caller, "admin") || (caller.by !== "token" && user === caller.name));

  route("GET /sign-ins", ({ caller }) => ({
    sign_ins: signInsSeenBy(caller).map((each) => ({
      ...each,
      created_at: iso(each.created_at),
      last_used_at: iso(each.last_used_at),
      expires_at: iso(each.expires_at),
      current: each.id === caller.signInId,
    })),
  }));

  route("DELETE /sign-ins/{id}", async ({ param, caller }) => {
    const ended = signInsSeenBy(caller).find(({ id }) => id === param("id"));
    if (!ended) throw new Refusal(404, "there is no such sign-in");
    history.signIns.end(ended.id);
    changes.announce("access");
    await recorder.audit(caller.name, "user.end_sign_in", { detail: ended.user });
    return DONE;
  });
}
