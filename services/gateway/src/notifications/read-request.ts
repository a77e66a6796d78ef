// The body of /notify is JSON, or what ntfy itself takes: a text or a file, with all else in headers or the query.
import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { type Ignored, LIMITS, readSending, type Sending } from "@belfry/protocol";
import { decoded } from "../alerts/ntfy-headers.ts";
import { notJson, parseJson, readBody } from "../http/body.ts";
import { invalidInput, Refusal } from "../http/refusal.ts";

/** Each field with ntfy's names for it. The first also works with `x-` in front. */
const NAMES = {
  message: ["message", "m"],
  title: ["title", "ti", "t"],
  priority: ["priority", "prio", "p"],
  tags: ["tags", "tag", "ta"],
  click: ["click"],
  topic: ["topic"],
  markdown: ["markdown", "md"],
  attach: ["attach", "a"],
  filename: ["filename", "file", "f"],
  icon: ["icon"],
  delay: ["delay", "x-at", "at", "x-in", "in"],
  actions: ["actions", "action"],
  sequence_id: ["sequence-id", "sequence_id", "sid"],
  email: ["email", "x-e-mail", "e-mail", "mail", "e"],
  call: ["call"],
  cache: ["cache"],
  firebase: ["firebase"],
  template: ["template", "tpl"],
  unifiedpush: ["unifiedpush", "up"],
};
/** Browsers and CDNs send a Priority of their own, such as `u=1, i`. */
const HTTP_PRIORITY = /^(u=\d|i$|i,)/;
/** An object, or a list of them or of lists. A text such as `[backup] done` is neither. */
const STARTS_AS_JSON = /^\s*(\{|\[\s*[[{])/;
const OVER_THE_LIMIT = "the request body is over the limit of 1 MiB, or of 15 MiB for a file";

function fieldsBesideBody(headers: Headers, query: URLSearchParams): Map<string, string> {
  const fields = new Map<string, string>();
  const unknown = new Map(query);
  for (const [field, shortNames] of Object.entries(NAMES)) {
    const names = [`x-${shortNames[0]}`, ...shortNames];
    const values = [
      ...names.map((name) => decoded(headers.get(name) ?? "")),
      ...names.map((name) => query.get(name)),
    ];
    const value = values.find((each) => each && !(field === "priority" && HTTP_PRIORITY.test(each)));
    if (value) fields.set(field, field === "message" ? value.replaceAll("\\n", "\n") : value);
    for (const name of names) unknown.delete(name);
  }
  return new Map([...unknown, ...fields]);
}

function requestIn(bytes: Buffer, { headers, url }: Request): { body: unknown; ignored: Ignored[] } {
  const fields = fieldsBesideBody(headers, new URL(url).searchParams);
  const type = headers.get("content-type")?.toLowerCase() ?? "";
  if (type.startsWith("text/markdown") && !fields.has("markdown")) fields.set("markdown", "true");
  const beside = Object.fromEntries(fields);
  if (fields.has("filename") && !fields.has("attach"))
    return { body: { ...beside, file: bytes }, ignored: [] };

  // JSON comes under any Content-Type, since `curl -d` calls everything a form.
  const start = bytes.toString("utf8", 0, LIMITS.requestBodyBytes);
  const isJson = STARTS_AS_JSON.test(start) || (/^application\/json/.test(type) && bytes.length > 0);
  if (!isJson && !isUtf8(bytes)) return { body: { ...beside, file: bytes }, ignored: [] };
  const json = isJson ? parseJson(bytes) : undefined;
  if (bytes.length > LIMITS.requestBodyBytes && !Object(json).file) throw new Refusal(413, OVER_THE_LIMIT);
  if (!isJson) {
    const isTwice = bytes.length > 0 && fields.has("message");
    return {
      body: bytes.length > 0 ? { ...beside, message: String(bytes) } : beside,
      ignored: isTwice ? [{ field: "message", reason: "the body is the message, and not the header" }] : [],
    };
  }
  if (json === undefined) throw notJson();
  const reason = "beside a JSON body, headers and the query are not read; make it a field of the body";
  return { body: json, ignored: [...fields.keys()].map((field) => ({ field, reason })) };
}

export async function readNotifyRequest(incoming: IncomingMessage, request: Request): Promise<Sending> {
  const bytes = await readBody(incoming, { bytes: LIMITS.requestWithFileBytes, refusal: OVER_THE_LIMIT });
  const { body, ignored } = requestIn(bytes, request);
  const read = readSending(body, Date.now());
  if ("sending" in read) return { ...read.sending, ignored: [...read.sending.ignored, ...ignored] };
  throw invalidInput(read.error);
}
