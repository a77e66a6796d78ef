// Where a request came from. What a proxy says of that is believed only from `api.trusted_proxies`.
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { type Config, isLoopback } from "@belfry/config";
import type { IsTrusted } from "./trusted-proxies.ts";

export interface Client {
  address: string;
  /** Scheme, host and port, as the client used them. */
  origin: string;
  /** The sub-path under which a proxy serves Belfry, such as `/belfry`, or nothing. */
  prefix: string;
  /** Where others reach the gateway: at `api.public_url`, or else by the way that this request came. */
  baseUrl: string;
  /** It shows a sign of a proxy, trusted or not. */
  isProxied: boolean;
  /** Whom a trusted proxy names in `api.user_header`. */
  user: string | undefined;
}

type Request = Pick<IncomingMessage, "headers" | "httpVersion">;

const PROXY_HEADERS = [
  "forwarded",
  "via",
  "x-forwarded-for",
  "x-forwarded-host",
  "x-forwarded-proto",
  "x-forwarded-prefix",
  "x-real-ip",
  "cf-connecting-ip",
];
const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;
const PREFIX = /^(\/[\w~%.-]+)+$/;

/** Without the port that some proxies add, and an IPv4 address as itself. */
const plainAddress = (text: string) =>
  text
    .trim()
    .replace(/^\[(.*)\](:\d+)?$/, "$1")
    .replace(/^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(:\d+)?$/i, "$1");

/** Each proxy adds its own client at the end. Whatever stands before the last one that is not trusted may be made up. */
function addressBehind(peer: string, forwardedFor: string, isTrusted: IsTrusted): string {
  let address = peer;
  for (const before of forwardedFor.split(",").map(plainAddress).reverse()) {
    if (!isTrusted(address) || isIP(before) === 0) break;
    address = before;
  }
  return address;
}

/** Without a trailing slash, so that a path can follow. */
export const publicUrlOf = ({ public_url }: Pick<Config["api"], "public_url">) =>
  public_url?.replace(/\/+$/, "");

export function clientOf(
  { headers, httpVersion }: Request,
  socketAddress: string,
  api: Pick<Config["api"], "public_url" | "user_header">,
  isTrusted: IsTrusted,
): Client {
  const peer = plainAddress(socketAddress);
  const isBelieved = isTrusted(peer);
  const told = (name: string) => (isBelieved ? String(headers[name] ?? "") : "");
  const first = (name: string) => told(name).split(",")[0]?.trim() ?? "";

  const host = [first("x-forwarded-host"), headers.host ?? ""].find((each) => HOST.test(each)) ?? "localhost";
  const origin = `${first("x-forwarded-proto").toLowerCase() === "https" ? "https" : "http"}://${host}`;
  const prefix = PREFIX.exec(first("x-forwarded-prefix").replace(/\/+$/, ""))?.[0] ?? "";
  return {
    address: addressBehind(peer, told("x-forwarded-for") || told("x-real-ip"), isTrusted),
    origin,
    prefix,
    baseUrl: publicUrlOf(api) ?? origin + prefix,
    // By default nginx adds no header, and is the only common client that speaks HTTP/1.0.
    isProxied: httpVersion === "1.0" || PROXY_HEADERS.some((name) => name in headers),
    user: (api.user_header && told(api.user_header.toLowerCase())) || undefined,
  };
}

/** Whether nothing suggests that it comes from another machine. */
export const looksLocal = ({ isProxied, origin }: Client) =>
  !isProxied && isLoopback(origin.replace(/^\w+:\/\/|:\d+$/g, ""));
