import { BEAT_MS, LEASE_BEATS } from "@belfry/bus";
import { isOpen, type RunRow } from "@belfry/history";
import {
  finishRun,
  HOUR_MS,
  type RunEvent,
  type RunQueued,
  type RunStarted,
  silentOutcome,
  skipRun,
} from "@belfry/protocol";
import { sleep } from "@belfry/runtime";
import type { Gateway } from "../context.ts";
import { lossOfShare } from "../terminals/share-runs.ts";

const RECONCILE_EVERY_MS = 60_000;
const RECONCILE_BATCH = 100;
/** After this long out of sight, a run may have ended and been forgotten by the bus. */
const WITNESS_FOR_MS = HOUR_MS;

const RESULT_UNKNOWN =
  "its result is not known: the history was restored, or the gateway was away for longer than the bus remembers";

/**
 * Ends the runs that the history has open and the bus does not know. What is written to the ledger has
 * consequences: retries, follow-ups, strikes and alarms. So that is only for a run which this gateway has lately
 * seen unfinished. Any other may have ended long ago, as in a restored backup, and is closed in the history alone.
 */
export async function keepReconciling(gateway: Gateway): Promise<void> {
  const { bus, history, recorder, changes, signal } = gateway;
  /** When each run was last known to be unfinished, on the monotonic clock. */
  const seenAt = new Map<string, number>();
  const see = (runId: string) => {
    seenAt.set(runId, performance.now());
  };
  const wasSeen = (runId: string) => performance.now() - (seenAt.get(runId) ?? -Infinity) < WITNESS_FOR_MS;
  changes.emitter.on("run", (run: RunRow) => (isOpen(run) ? see(run.run_id) : seenAt.delete(run.run_id)));

  async function endQueued(runs: Map<number, RunQueued>, until: AbortSignal): Promise<void> {
    // A request that was moved to another pool is gone too, and news of that may be on its way.
    if (runs.size > 0) await bus.ledger.untilHistoryHasAll(until);
    for (const [id, { request, request_seq }] of runs) {
      const latest = history.runs.openEventOf(id);
      if (until.aborted || latest?.type !== "queued" || latest.request_seq !== request_seq) continue;
      const skip = skipRun(
        request,
        "missed",
        "the bus lost this run's request before it started",
        Date.now(),
      );
      await (wasSeen(request.run_id) ? bus.ledger.claim(skip) : recorder.run(skip));
    }
  }

  async function endStarted(started: RunStarted): Promise<void> {
    const { request, worker } = started;
    const diedWithIt = wasSeen(request.run_id) && !bus.roster.isLive(worker);
    // With its start back in the ledger, a scheduler watches it again.
    if (bus.roster.isRunning(request.run_id) || diedWithIt) await bus.ledger.claim(started);
    // A true result still replaces this one.
    else
      await recorder.run(
        finishRun(started, silentOutcome("failure", "worker_lost", RESULT_UNKNOWN), Date.now()),
      );
  }

  /**
   * Resolves to false if it is too early to tell. `missing` has the beat at which each run was first missed.
   * A waiting run whose request is gone is added to `unqueued`.
   */
  async function reconcile(
    { id, event }: { id: number; event: RunEvent },
    missing: Map<string, number>,
    unqueued: Map<number, RunQueued>,
  ): Promise<boolean> {
    const { run_id } = event.request;
    const { record, seq } = await bus.ledger.read(run_id);
    if (record) {
      see(run_id);
      await recorder.run(record);
    } else if (seq === 0 && event.type === "queued") {
      if (await bus.requests.find({ run_id, seq: event.request_seq })) see(run_id);
      else unqueued.set(id, event);
    } else if (seq === 0 && event.type === "started") {
      // Its worker gets a whole lease to come back and report.
      const since = missing.get(run_id) ?? bus.roster.beats();
      missing.set(run_id, since);
      const isTooEarly = bus.roster.beats() - since < LEASE_BEATS;
      if (event.terminal?.share) {
        // A share is never in the ledger. This is for one that died while the gateway was away.
        const isAlive = await bus.calls.prompt.ask(event.worker, { run_id });
        if (!isAlive && isTooEarly) return false;
        if (!isAlive) await recorder.run(lossOfShare(event, Date.now()));
      } else if (!bus.roster.isRunning(run_id) && isTooEarly) return false;
      else await endStarted(event);
    }
    missing.delete(run_id);
    return true;
  }

  /** Resolves to whether every run could be judged. */
  async function reconcileAll(missing: Map<string, number>, until: AbortSignal): Promise<boolean> {
    await bus.ledger.untilHistoryHasAll(until);
    let judged = true;
    for (let last = 0; !until.aborted; ) {
      const open = history.runs.open(last, RECONCILE_BATCH);
      const unqueued = new Map<number, RunQueued>();
      for (const run of open) {
        if (!until.aborted && !(await reconcile(run, missing, unqueued))) judged = false;
        last = run.id;
      }
      await endQueued(unqueued, until);
      if (open.length < RECONCILE_BATCH) break;
    }
    for (const runId of seenAt.keys()) if (!wasSeen(runId)) seenAt.delete(runId);
    return judged;
  }

  await bus.onEachConnection("check on unfinished runs", signal, async (until) => {
    const missing = new Map<string, number>();
    await sleep(1000, until);
    while (!until.aborted)
      await sleep((await reconcileAll(missing, until)) ? RECONCILE_EVERY_MS : BEAT_MS, until);
  });
}
