// Reads from the ledger and the roster what has become of the runs that took a task's turn.
import type { Bus } from "@belfry/bus";
import {
  baseIdOf,
  holdersOf,
  isLost,
  MISSED_AFTER_MS,
  type Place,
  type RunFinished,
  retryDelayMs,
  runId,
  type Turn,
  willRetry,
} from "@belfry/protocol";
import { FREE, type TurnStatus } from "./rules.ts";

/** Resolves to the run's result if it is over, or to undefined if it is over and left none. */
export async function statusOfHolder(
  bus: Bus,
  holder: Place,
): Promise<"busy" | "unknown" | RunFinished | undefined> {
  let record = await bus.ledger.readCached(holder.run_id);
  if (!record) {
    // A run that the gateway handed over has started, and has no place in the queue.
    if (holder.seq > 0 && (await bus.requests.find(holder))) return "busy";
    // A request is removed only after its run is claimed, so the claim may have landed since the first read.
    record = await bus.ledger.readCached(holder.run_id);
  }
  if (record?.type === "started") {
    const worker = await bus.peers.stateOf(record.worker);
    if (worker === "live") return "busy";
    return worker === "gone" ? undefined : "unknown";
  }
  const mayStillRun = !record || isLost(record);
  if (mayStillRun && (await bus.peers.isRunning(holder.run_id))) return "busy";
  return record;
}

/** The retry of a manual run holds no slot up, since nobody would be told how it ends. */
function retryAfter(run: RunFinished | undefined): Turn["retry"] {
  if (!run?.policy || run.request.forced || !willRetry(run)) return null;
  const { request, policy, finished_at } = run;
  const until = Math.min(finished_at, Date.now()) + retryDelayMs(request, policy) + MISSED_AFTER_MS;
  return { run_id: runId(baseIdOf(request.run_id), request.attempt + 1), since: finished_at, until };
}

async function ifStillToCome(bus: Bus, retry: Turn["retry"]): Promise<Turn["retry"]> {
  return retry && Date.now() < retry.until && (await bus.ledger.read(retry.run_id)).seq === 0 ? retry : null;
}

/** `limit` is how many runs of the task may go at once. */
export async function readTurnStatus(bus: Bus, turn: Turn, limit: number): Promise<TurnStatus> {
  const holders = holdersOf(turn);
  const fates = await Promise.all(holders.map((holder) => statusOfHolder(bus, holder)));
  const going = holders.filter((_, index) => typeof fates[index] === "string");
  if (fates.filter((fate) => fate === "busy").length >= limit) return { state: "busy" };
  if (going.length >= limit) return { state: "unknown" };

  const last = fates.at(-1);
  if (limit > 1 || typeof last === "string") return { ...FREE, going };
  const retry = await ifStillToCome(bus, retryAfter(last) ?? turn.retry);
  // A run may take the turn after it has been cancelled, and then it was in no slot's way.
  const neverRan = last?.worker === null && last.outcome.reason === "cancelled";
  if (!last || isLost(last) || neverRan) return { ...FREE, retry };
  const { due_at, since } = last.request;
  return {
    ...FREE,
    freedAt: last.finished_at,
    ifOnTime: [due_at, due_at + last.outcome.duration_s * 1000],
    spent: last.policy?.once && last.outcome.status === "success" ? since : null,
    retry,
  };
}
