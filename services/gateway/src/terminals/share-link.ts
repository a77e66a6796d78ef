// Stands in for one share on the bus, as the worker of its run, and passes each call on to it.
import type { Bus } from "@belfry/bus";
import { CALLS, OUTPUT_WAIT_MS, type RunCall } from "@belfry/protocol";
import { type Deferred, deferred, within } from "@belfry/runtime";
import type { z } from "zod";
import { KEEP_ALIVE, sseEvent } from "../http/streams.ts";

const ANSWER_MS = OUTPUT_WAIT_MS + 2000;
const KEEP_ALIVE_MS = 5000;
/** A share reports every few seconds. */
const SILENCE_MS = 15_000;
const MOST_UNSENT = 1024 * 1024;

export type ShareLink = ReturnType<typeof openShareLink>;

/** It lasts until `end` is called, or the share falls silent. */
export function openShareLink({ calls }: Bus, instance: string) {
  const ending = new AbortController();
  const asked = new Map<number, Deferred<unknown>>();
  let unsent = "";
  let more = deferred<void>();
  const silence = setTimeout(() => ending.abort(), SILENCE_MS).unref();
  ending.signal.addEventListener("abort", () => clearTimeout(silence));

  const relay =
    <Reply>(name: RunCall, schema: z.ZodType<Reply>) =>
    async (ask: object): Promise<Reply | undefined> => {
      if (unsent.length > MOST_UNSENT) return undefined;
      // Not a count, so that a late answer to an earlier link is never taken for one to this.
      const id = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
      const reply = deferred<unknown>();
      asked.set(id, reply);
      unsent += sseEvent("call", { id, name, ask });
      more.resolve();
      const answer = await within(ANSWER_MS, reply.promise);
      asked.delete(id);
      return schema.safeParse(answer).data;
    };

  const as = { instance, signal: ending.signal };
  calls.cancel.answer(relay("cancel", CALLS.cancel.reply), as);
  calls.output.answer(relay("output", CALLS.output.reply), as);
  calls.screen.answer(relay("screen", CALLS.screen.reply), as);
  calls.type.answer(relay("type", CALLS.type.reply), as);
  calls.prompt.answer(relay("prompt", CALLS.prompt.reply), as);

  return {
    instance,
    ended: ending.signal,
    end: () => ending.abort(),
    noteHeard(): void {
      silence.refresh();
    },
    takeAnswer: (id: number, reply: unknown) => asked.get(id)?.resolve(reply),

    async *events(until: AbortSignal) {
      while (!until.aborted && !ending.signal.aborted) {
        const text = unsent || KEEP_ALIVE;
        [unsent, more] = ["", deferred()];
        yield text;
        await within(KEEP_ALIVE_MS, more.promise, [until, ending.signal]);
      }
    },
  };
}
