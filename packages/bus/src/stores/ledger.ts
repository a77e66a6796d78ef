import {
  baseIdOf,
  hasFailed,
  runId as idOf,
  isLost,
  isWithdrawnRetry,
  type RunEvent,
  type RunFinished,
  type RunRecord,
  runEventsSchema,
  runRecordSchema,
  STREAMS,
  SUBJECTS,
} from "@belfry/protocol";
import { createRecent, sleep, within } from "@belfry/runtime";
import { consume, type Handler } from "../transport/consumer.ts";
import type { Link } from "../transport/link.ts";
import { readStored, writeAfter } from "../transport/stream-messages.ts";

export const NOTIFIER_CONSUMER = "notifier";
const HISTORY_CONSUMER = "history";
const RESULTS_KEPT = 1000;
/** Less than a worker waits before it spools a result. */
const GIVE_WAY_MS = 50;

/**
 * The ledger says what became of each run. A run's records share a subject, and each is written on condition
 * that the one before is still the last. So one write is both the claim and the news of it, and a run has
 * one start and one result, however many processes try.
 */
export function openLedger(link: Link) {
  const writing = new Set<Promise<unknown>>();

  function append(record: RunRecord, lastSeq: number): Promise<number | undefined> {
    const write = writeAfter(link, SUBJECTS.run(record.request.run_id), record, lastSeq).finally(() =>
      writing.delete(write),
    );
    writing.add(write);
    return write;
  }

  /**
   * The server flushes writes one by one, and confirms none until it has done all that it holds. So a result
   * waits for a gap between the claims, on which starts depend, and is then stored while the scripts run.
   */
  async function appendInGap(record: RunRecord, lastSeq: number): Promise<number | undefined> {
    const until = performance.now() + GIVE_WAY_MS;
    while (writing.size > 0 && performance.now() < until)
      await within(until - performance.now(), Promise.allSettled(writing));
    return append(record, lastSeq);
  }

  /** The last results that this process recorded. They are final, so they are safe to cache. */
  const recentResults = createRecent<RunFinished>(RESULTS_KEPT);

  /** `seq` is 0 when the run has no record. `record` is also undefined when it cannot be read. */
  async function read(runId: string): Promise<{ record: RunRecord | undefined; seq: number }> {
    const stored = await readStored(link, STREAMS.runs, { last_by_subj: SUBJECTS.run(runId) });
    return { record: stored && link.read(stored, runRecordSchema), seq: stored?.seq ?? 0 };
  }

  /** `lag` is how many events a consumer has yet to deal with. It has dealt with all up to `doneUntil`. */
  async function progressOf(consumer: string): Promise<{ lag: number; doneUntil: number }> {
    const info = await link.use(({ manager }) => manager.consumers.info(STREAMS.runs, consumer));
    return { lag: info.num_pending + info.num_ack_pending, doneUntil: info.ack_floor.stream_seq };
  }
  const streamInfo = () => link.use(({ manager }) => manager.streams.info(STREAMS.runs));

  return {
    read,
    append,

    /** A run's last record. For a run that ended in this process it comes from the cache, without its output. */
    readCached: async (runId: string) => recentResults.get(runId) ?? (await read(runId)).record,

    /** The result that counts: this one or, for a retry that was withdrawn, the failure before it as the last attempt. */
    async resultThatCounts(run: RunFinished): Promise<RunFinished> {
      if (!isWithdrawnRetry(run)) return run;
      const { record } = await read(idOf(baseIdOf(run.request.run_id), run.request.attempt - 1));
      if (record?.type !== "finished" || !record.policy || !hasFailed(record)) return run;
      return { ...record, replaces_lost: false, policy: { ...record.policy, retries: 0 } };
    },

    /** Writes a run's first record, a start or a skip. If the run has a record already, resolves to that one. */
    async claim(first: RunRecord): Promise<{ won: boolean; record: RunRecord | undefined; seq: number }> {
      for (;;) {
        const seq = await append(first, 0);
        if (seq !== undefined) return { won: true, record: first, seq };
        const existing = await read(first.request.run_id);
        if (existing.seq !== 0) return { won: false, ...existing };
      }
    },

    /** Records a result that a worker saw. It replaces `worker_lost`, and never another result. */
    async recordResult(result: RunFinished, startedSeq?: number): Promise<void> {
      if (startedSeq !== undefined && (await appendInGap(result, startedSeq)) !== undefined) {
        const outcome = { ...result.outcome, stdout: null, stderr: null, log: undefined };
        return recentResults.set(result.request.run_id, { ...result, outcome });
      }
      for (;;) {
        const { record, seq } = await read(result.request.run_id);
        const replaces_lost = record?.type === "finished" && isLost(record);
        // A skip is replaced too: after a wipe, the history may give up on a run that it never saw start.
        if (record?.type === "finished" && record.worker !== null && !replaces_lost) return;
        if ((await append({ ...result, replaces_lost }, seq)) !== undefined) return;
      }
    },

    /** Starts and results, shared among the instances that use this name. Many at once unless `ordered`. */
    consume(plan: { name: string; ordered?: boolean }, signal: AbortSignal, handler: Handler<RunRecord>) {
      const subject = SUBJECTS.run("*");
      return consume(link, { ...plan, stream: STREAMS.runs, subject }, runRecordSchema, signal, handler);
    },

    /** Every event, `queued` included, many at once. A run's events may come again, and in any order. */
    consumeForHistory(signal: AbortSignal, handler: (event: RunEvent) => Promise<void>) {
      const plan = { stream: STREAMS.runs, name: HISTORY_CONSUMER };
      return consume(link, plan, runEventsSchema, signal, async (events) => {
        await Promise.all(events.map((event) => handler(event)));
      });
    },

    /** How many events the history has yet to take in. */
    historyLag: async () => (await progressOf(HISTORY_CONSUMER)).lag,
    notifierLag: async () => (await progressOf(NOTIFIER_CONSUMER)).lag,

    /** Resolves once the history has every event that is on the bus now, however many come meanwhile. */
    async untilHistoryHasAll(signal: AbortSignal): Promise<void> {
      const { last_seq } = (await streamInfo()).state;
      while (!signal.aborted) {
        const { lag, doneUntil } = await progressOf(HISTORY_CONSUMER);
        if (doneUntil >= last_seq || lag === 0) return;
        await sleep(200, signal);
      }
    },

    /** The stream's size and its limit, in bytes. */
    async size(): Promise<{ bytes: number; bound: number }> {
      const { state, config } = await streamInfo();
      return { bytes: state.bytes, bound: config.max_bytes };
    },

    /** The oldest events go at once if they no longer fit. */
    async setBound(max_bytes: number): Promise<void> {
      await link.use(({ manager }) => manager.streams.update(STREAMS.runs, { max_bytes }));
    },
  };
}
