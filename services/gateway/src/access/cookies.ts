import type { IncomingHttpHeaders } from "node:http";
import { parse, serialize } from "hono/utils/cookie";
import type { Gateway } from "../context.ts";
import type { Client } from "../http/client.ts";
import { sha256Of } from "./callers.ts";

/** `session` is a sign-in. `browser` lets nobody in, and says only that this browser has signed in before. */
type Kind = "session" | "browser";

/** Cookies do not tell ports apart, and two Belfrys may share a host. Plain HTTP cannot replace a cookie that HTTPS has set. */
const nameOf = ({ history }: Gateway, kind: Kind, secure: boolean) =>
  `${secure ? "__Secure-" : ""}belfry_${kind}_${sha256Of(`cookie ${history.installationKey}`).slice(0, 8)}`;

/** A browser that has come by both HTTPS and HTTP may send two. */
export function cookiesIn(gateway: Gateway, { cookie = "" }: IncomingHttpHeaders, kind: Kind): string[] {
  const sent = parse(cookie);
  return [true, false].flatMap((secure) => sent[nameOf(gateway, kind, secure)] || []);
}

/**
 * A `Set-Cookie` header. With no `maxAge`, the browser drops the cookie when it closes. With no path, it goes to the folder of the
 * route that set it, which is the sub-path even where the proxy does not name one; so only routes at the top may set it.
 */
export function cookieHeader(
  gateway: Gateway,
  { client, headers }: { client: Client; headers: IncomingHttpHeaders },
  { kind, value, maxAge }: { kind: Kind; value: string; maxAge?: number },
): [string, string] {
  const secure = [client.origin, headers.origin].some((url) => url?.startsWith("https:"));
  const options = { httpOnly: true, sameSite: "Strict", secure, path: client.prefix, maxAge } as const;
  return ["Set-Cookie", serialize(nameOf(gateway, kind, secure), value, options)];
}
