import type { UnderlyingSource } from "node:stream/web";
import type { EventData } from "@belfry/api";
import { sleep, withSignals } from "@belfry/runtime";
import type { Gateway } from "../context.ts";
import type { Call } from "./route.ts";

const CHUNK_CHARACTERS = 32 * 1024;

/** Asks for more only as the client takes it. */
export function streamReply(
  parts: AsyncGenerator<string | Uint8Array, unknown>,
  headers: Record<string, string>,
): Response {
  const source: UnderlyingSource<Uint8Array> = {
    async pull(controller) {
      const next = await parts.next();
      if (next.done) controller.close();
      else controller.enqueue(typeof next.value === "string" ? Buffer.from(next.value) : next.value);
    },
    cancel(): void {
      parts.return(undefined).catch(() => {});
    },
  };
  // Nothing is read ahead, so a HEAD request, which drops the body unread, starts no work.
  return new Response(new ReadableStream(source, { highWaterMark: 0 }), {
    headers: { "Transfer-Encoding": "chunked", ...headers },
  });
}

/** Joins small texts into chunks worth sending. */
export async function* gathered(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = "";
  for await (const text of texts) {
    chunk += text;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}

/** A JSON object with one list in it that may be too long to hold in memory. `rest` is given the list's length. */
export function jsonListReply<Item>(
  name: string,
  items: AsyncIterable<Item> | Item[],
  view: (item: Item) => unknown,
  rest: (count: number) => object,
) {
  async function* parts() {
    let count = 0;
    yield `{${JSON.stringify(name)}:[`;
    for await (const item of items) yield (count++ > 0 ? "," : "") + JSON.stringify(view(item));
    yield `],${JSON.stringify(rest(count)).slice(1)}`;
  }
  return streamReply(gathered(parts()), { "Content-Type": "application/json" });
}

export const KEEP_ALIVE = ":\n\n";
export const sseEvent = <Name extends keyof EventData>(name: Name, data: EventData[Name]) =>
  `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;

/** The stream ends when the caller hangs up, the gateway stops, or the caller's rights end or change. */
export function sseReply(
  gateway: Gateway,
  { caller, isStillAdmitted, gone }: Call,
  events: (until: AbortSignal) => AsyncGenerator<string, unknown>,
): Response {
  const over = new AbortController();
  const checkCaller = (topic: string) =>
    (topic === "access" || topic === "tasks") && !isStillAdmitted() && over.abort();
  gateway.changes.emitter.on("change", checkCaller);
  void withSignals([gone, gateway.signal, over.signal], (any) => sleep(Infinity, any)).then(() => {
    gateway.changes.emitter.off("change", checkCaller);
    over.abort();
  });

  async function* untilOver() {
    yield KEEP_ALIVE;
    for await (const text of events(over.signal)) {
      if (Date.now() >= (caller.expires_at ?? Infinity)) over.abort();
      if (over.signal.aborted) return;
      yield text;
    }
  }
  return streamReply(untilOver(), { "Content-Type": "text/event-stream", "X-Accel-Buffering": "no" });
}
