import { EventEmitter } from "node:events";
import type { RunRow } from "@belfry/history";
import { deferred, within } from "@belfry/runtime";

/** What has changed, for those who look again rather than be told how. */
export type Topic = "tasks" | "strikes" | "notification" | "audit" | "access" | "question" | "alert" | "room";

export type Changes = ReturnType<typeof createChanges>;

/** Tells open requests of changes in the gateway. */
export function createChanges() {
  const emitter = new EventEmitter<{ run: [RunRow]; change: [Topic] }>().setMaxListeners(0);

  /** Resolves at the next matching change, or after `ms`, or when a signal aborts. */
  async function next(
    matches: (change: RunRow | Topic) => boolean,
    ms: number,
    signals: AbortSignal[],
  ): Promise<void> {
    const heard = deferred<void>();
    const listener = (change: RunRow | Topic) => matches(change) && heard.resolve();
    emitter.on("run", listener).on("change", listener);
    await within(ms, heard.promise, signals);
    emitter.off("run", listener).off("change", listener);
  }

  return {
    emitter,
    announce(topic: Topic): void {
      emitter.emit("change", topic);
    },
    nextOn: (topic: Topic, ms: number, signals: AbortSignal[]) =>
      next((change) => change === topic, ms, signals),
    nextOfRun: (runId: string, ms: number, signals: AbortSignal[]) =>
      next((change) => typeof change !== "string" && change.run_id === runId, ms, signals),
  };
}
