// Closes a `while_waiting` question whose asker has gone without a word, as one that is killed does.
import { ITS_ASKER, type Question } from "@belfry/protocol";
import { persist, sleep } from "@belfry/runtime";
import type { Gateway } from "../context.ts";

/** How long an asker has to come back after it hung up, which may have been a proxy's doing. */
const AFTER_HANG_UP_MS = 5000;
/** How long it has after a reply, or a start of the gateway. */
const AFTER_REPLY_MS = 15_000;

interface Waiters {
  count: number;
  /** Set while nobody waits. */
  countdown?: AbortController;
}

export function watchWaiters({ bus, changes, questions, log, signal }: Gateway) {
  /** By question: those that are watched, and any other for as long as a request waits for it. */
  const all = new Map<string, Waiters>();
  const watched = new Set<string>();

  async function closeAfter(id: string, ms: number): Promise<void> {
    const countdown = new AbortController();
    all.set(id, { count: 0, countdown });
    await sleep(ms, countdown.signal);
    if (countdown.signal.aborted) return;
    await persist({ what: "close an abandoned question", log, signal: countdown.signal }, async () => {
      if (!countdown.signal.aborted) await bus.questions.close(id, null, ITS_ASKER, Date.now());
    });
    if (countdown.signal.aborted) return;
    all.delete(id);
    watched.delete(id);
  }

  function expect({ id, while_waiting, answer, run_id }: Question): void {
    // A script waits at its worker, which sees for itself when it goes.
    if (!while_waiting || answer || run_id !== null || watched.has(id) || signal.aborted) return;
    watched.add(id);
    if (!all.has(id)) void closeAfter(id, AFTER_REPLY_MS);
  }

  /** Finds those that were asked before this gateway started. */
  function expectAll(): void {
    for (const question of questions.values()) expect(question);
  }
  expectAll();
  changes.emitter.on("change", (topic) => topic === "question" && expectAll());
  signal.addEventListener("abort", () => {
    for (const { countdown } of all.values()) countdown?.abort();
  });

  return {
    expect,

    /** For a request that begins to wait. Returns what it calls when it ends. */
    join(id: string): (hasHungUp: boolean) => void {
      const before = all.get(id);
      before?.countdown?.abort();
      const waiters = before && before.count > 0 ? before : { count: 0 };
      waiters.count += 1;
      all.set(id, waiters);
      return (hasHungUp) => {
        waiters.count -= 1;
        if (waiters.count > 0) return;
        all.delete(id);
        if (watched.has(id) && !signal.aborted)
          void closeAfter(id, hasHungUp ? AFTER_HANG_UP_MS : AFTER_REPLY_MS);
      };
    },
  };
}
