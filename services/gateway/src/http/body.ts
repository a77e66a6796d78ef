import type { IncomingMessage } from "node:http";
import { createKeptOutput, LIMITS } from "@belfry/protocol";
import { Refusal } from "./refusal.ts";

const DEEPEST = 32;

const USUAL_LIMIT = {
  bytes: LIMITS.requestBodyBytes,
  refusal: "the request body is over the limit of 1 MiB",
};

/** Whether reading the body needs no wait for its sender. Node hands over the last bytes a moment before it sets `complete`. */
export const hasWholeBody = ({ complete, readableLength, headers }: IncomingMessage) =>
  complete || readableLength >= Number(headers["content-length"]);

export async function readBody(incoming: IncomingMessage, limit = USUAL_LIMIT): Promise<Buffer> {
  const tooLarge = () => new Refusal(413, limit.refusal, { Connection: "close" });
  if (Number(incoming.headers["content-length"]) > limit.bytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > limit.bytes) break;
      chunks.push(chunk);
    }
  } catch {
    throw new Refusal(400, "the request ended before its body did");
  }
  if (size > limit.bytes) throw tooLarge();
  return Buffer.concat(chunks);
}

/** A body of any size, of which the start and the end are kept, as of a run's output. */
export async function readKeptText(incoming: IncomingMessage): Promise<string | null> {
  const kept = createKeptOutput();
  try {
    for await (const chunk of incoming.iterator({ destroyOnReturn: false })) kept.write(chunk);
  } catch {
    throw new Refusal(400, "the request ended before its body did");
  }
  return kept.text();
}

function isTooDeep(value: unknown, room: number): boolean {
  return (
    typeof value === "object" &&
    value !== null &&
    (room === 0 || Object.values(value).some((inner) => isTooDeep(inner, room - 1)))
  );
}

/** Undefined for anything but JSON of a sane depth. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isTooDeep(value, DEEPEST) ? undefined : value;
  } catch {
    return undefined;
  }
}

export const notJson = () =>
  new Refusal(422, `the request body is not JSON, or is nested past the limit of ${DEEPEST}`);

/** Whatever its Content-Type, since `curl -d` calls everything a form. No body at all reads as `{}`. */
export async function readJson(incoming: IncomingMessage, most?: number): Promise<unknown> {
  const limit = most
    ? { bytes: most, refusal: `the request body is over the limit of ${most / 1024} KiB` }
    : undefined;
  const bytes = await readBody(incoming, limit);
  const value = bytes.length === 0 ? {} : parseJson(bytes);
  if (value === undefined) throw notJson();
  return value ?? {};
}
