// Who is calling: by a token, by a trusted proxy's word, or by a cookie, in that order.
import { createHash, timingSafeEqual } from "node:crypto";
import { isDefaultToken, NEW_TOKEN } from "@belfry/config";
import type { SignIn, User } from "@belfry/history";
import { type Scope, TOKEN_ROLES, type TokenRole } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import { type Client, looksLocal } from "../http/client.ts";
import { Refusal } from "../http/refusal.ts";

export interface Caller {
  name: string;
  role: TokenRole;
  /** Null for one who is not limited. */
  scope: Scope | null;
  by: "token" | "proxy" | "password";
  expires_at: number | null;
  /** Of a caller who has signed in with a password. */
  signInId?: string;
}

/** Who `api.token` is in the audit trail. No user or named token can have this name. */
export const OWNER: Caller = { name: "api.token", role: "admin", scope: null, by: "token", expires_at: null };

const LAST_USE_MS = 60_000;

export const sha256Of = (secret: string) => createHash("sha256").update(secret).digest("hex");

/** In a time that says nothing about either text. */
export const sameSecret = (a: string, b: string) =>
  timingSafeEqual(Buffer.from(sha256Of(a)), Buffer.from(sha256Of(b)));

export const hasRole = (caller: Caller, needed: TokenRole) =>
  TOKEN_ROLES.indexOf(caller.role) >= TOKEN_ROLES.indexOf(needed);

/** Node reads a header's bytes as Latin-1, and a token may be UTF-8. */
export function bearerOf(authorization: string | undefined): string | undefined {
  const match = /^bearer(?: +(.*))?$/is.exec(authorization ?? "");
  return match ? Buffer.from(match[1] ?? "", "latin1").toString() : undefined;
}

function noteUse({ log }: Gateway, last: number | null, save: (now: number) => void): void {
  const now = Date.now();
  if (last !== null && Math.abs(now - last) < LAST_USE_MS) return;
  try {
    save(now);
  } catch (error) {
    // On a full disk it matters more that the caller gets in.
    log.debug({ err: error }, "a last use was not saved");
  }
}

/** Undefined for a token that is not known. */
export function callerWithToken(gateway: Gateway, token: string, client: Client): Caller | undefined {
  const { config, history } = gateway;
  const own = config.access()?.token;
  if (own !== undefined && sameSecret(token, own)) {
    if (isDefaultToken(own) && (!looksLocal(client) || config.current().api.public_url))
      throw new Refusal(
        403,
        `api.token is the default, which is refused through a proxy and with api.public_url; ${NEW_TOKEN}`,
      );
    return OWNER;
  }
  const named = history.tokens.byHash(sha256Of(token));
  if (!named) return undefined;
  const { name, role, scope, expires_at, last_used_at } = named;
  if (expires_at !== null && Date.now() >= expires_at)
    throw new Refusal(403, `the token '${name}' expired at ${new Date(expires_at).toISOString()}`);
  noteUse(gateway, last_used_at, (now) => history.tokens.markUsed(name, now));
  return { name, role, scope, by: "token", expires_at };
}

function callerOf({ name, role, scope }: User, signIn?: SignIn): Caller {
  const by = signIn ? "password" : "proxy";
  return { name, role, scope, by, expires_at: signIn?.expires_at ?? null, signInId: signIn?.id };
}

/** Whom a browser is taken for with no token. */
export function callerWithoutToken(gateway: Gateway, cookies: string[], client: Client): Caller {
  const { users, signIns } = gateway.history;
  const named = client.user === undefined ? undefined : users.get(client.user);
  if (named) return callerOf(named);

  const signIn = cookies.map((cookie) => signIns.byHash(sha256Of(cookie), Date.now())).find(Boolean);
  const user = signIn && users.get(signIn.user);
  if (signIn && user) {
    noteUse(gateway, signIn.last_used_at, (now) => signIns.markUsed(signIn.id, now, client.address));
    return callerOf(user, signIn);
  }
  if (client.user !== undefined)
    throw new Refusal(
      403,
      `the proxy says that you are '${client.user.slice(0, 200)}', and Belfry has no such user; an admin can add one`,
    );
  const why =
    cookies.length === 0
      ? "send a token, as: Authorization: Bearer TOKEN"
      : "the sign-in has ended; sign in again";
  throw new Refusal(401, why, { "WWW-Authenticate": "Bearer" });
}
