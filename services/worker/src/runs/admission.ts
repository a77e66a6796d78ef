// Decides whether a delivered request starts now, waits, moves to another pool, or is skipped.
import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Bus, RequestDelivery } from "@belfry/bus";
import {
  awaitsLock,
  baseIdOf,
  hasInputs,
  NO_TURN,
  type RunRequest,
  runId,
  SUPERSEDED,
  skipRun,
  type Task,
  type TaskSecrets,
  turnKeyOf,
  willRetry,
} from "@belfry/protocol";
import { sleep } from "@belfry/runtime";
import { underCurrentSchedule } from "@belfry/schedule";
import { takeLock } from "../locks/take-lock.ts";
import { checkApproval } from "../questions/approval.ts";
import { screenBoot } from "../triggers/boot.ts";
import { takesTurns } from "../turns/rules.ts";
import { holdsOrAwaitsTurn, nextInLine, type TakeTurn } from "../turns/take-turn.ts";
import { holdMsOf, mayBeRepeat, type NotNow, screen, screenMissed } from "./screening.ts";

const MOVE_WITHIN_MS = 5000;
/** About how long the reads before a run take, so that they can end as its slot comes. */
const READ_MS = 3;

/** The worker that decides. */
interface Admitter {
  bus: Bus;
  /** Aborts when it is to take nothing new. */
  signal: AbortSignal;
  takeTurn: TakeTurn;
  bootId: string | undefined;
  /** Whether another of its seats is just now handing the turn of this request's task to the next in line. */
  isTurnPassing(request: RunRequest): boolean;
}

export interface Admitted {
  do: "start";
  request: RunRequest;
  task: Task;
  secrets: TaskSecrets | undefined;
  /** Runs of the task were waiting for their turn, so more may be when this one ends. */
  othersWaiting: boolean;
  /** Of its webhook's request. Null when the bus no longer has it. */
  body: Buffer | null | undefined;
}

/** Whether an earlier attempt, retried because it was thought lost, has since reported a result that stands. */
async function isSuperseded(bus: Bus, { run_id, attempt }: RunRequest): Promise<boolean> {
  const earlier = Array.from({ length: attempt - 1 }, (_, index) => runId(baseIdOf(run_id), index + 1));
  const records = await Promise.all(earlier.map(bus.ledger.read));
  return records.some(({ record }) => record?.type === "finished" && !willRetry(record));
}

/** Whether a later run with the same parameters has succeeded. Under `overlap: skip` that makes this retry needless. */
async function isOvertaken(bus: Bus, request: RunRequest, task: Task): Promise<boolean> {
  if (task.overlap !== "skip" || request.attempt === 1 || request.forced) return false;
  // No other run does the work of one that has inputs of its own, or takes its chain on.
  if (request.webhook || request.boot_id || hasInputs(request) || task.leads_to_join) return false;
  const holder = (await bus.turns.get(turnKeyOf(request)))?.holder;
  const last = holder ? await bus.ledger.readCached(holder.run_id) : undefined;
  if (last?.type !== "finished" || last.outcome.status !== "success" || last.request.draft_of) return false;
  const failed = await bus.ledger.readCached(runId(baseIdOf(request.run_id), request.attempt - 1));
  const isLater = failed?.type === "finished" && last.finished_at > failed.finished_at;
  // Secret parameters all read the same, whatever their values.
  const hasSameParams = !request.sealed_params && isDeepStrictEqual(last.request.params, request.params);
  const parentTask = request.chain?.parent?.task_key;
  return (
    isLater &&
    hasSameParams &&
    (parentTask === undefined || parentTask === last.request.chain?.parent?.task_key)
  );
}

/** Spins until the run is due, which is too soon for a timer. It gives up in case our clock is behind the scheduler's. */
async function untilDue({ due_at }: RunRequest): Promise<void> {
  const giveUp = performance.now() + 2 * READ_MS;
  while (Date.now() < due_at && performance.now() < giveUp) await setImmediate();
}

/** A slot that was missed for want of a worker. One that has been waiting for its turn, a lock or an approval was not. */
async function checkMissed(bus: Bus, request: RunRequest, task: Task): Promise<NotNow | undefined> {
  const { run_id, pool } = request;
  // The others are asked only if it would be missed with no worker at all.
  if (!screenMissed(request, task, 0, Date.now())) return undefined;
  const serving = (await bus.peers.inPool(pool)).filter(({ draining }) => !draining);
  const poolUpMs = Math.max(0, ...serving.map(({ in_touch_ms }) => in_touch_ms));
  const missed = screenMissed(request, task, poolUpMs, Date.now());
  if (!missed) return undefined;
  const turn = await bus.turns.get(turnKeyOf(request));
  const lock = task.lock === null ? undefined : await bus.locks.get(task.lock);
  const isInLine = holdsOrAwaitsTurn(turn ?? NO_TURN, run_id) || awaitsLock(lock, run_id);
  return isInLine || (await bus.questions.get(run_id)) ? undefined : missed;
}

async function examine(
  { bus, signal, takeTurn, bootId }: Admitter,
  delivery: RequestDelivery,
): Promise<NotNow | Admitted> {
  const { value: queued, seq } = delivery;
  const isNew = delivery.isNew && !mayBeRepeat(queued);
  const holdMs = holdMsOf(queued, Date.now());
  if (holdMs > READ_MS) await sleep(holdMs - READ_MS, signal);
  if (signal.aborted) return { do: "wait", ms: 0 };
  // A read of the ledger waits for its flushes, and holds up all else on this connection. So for a new request it is
  // left to the claim to find that the run was cancelled.
  const hasRecord = async () => (await bus.ledger.read(queued.run_id)).seq !== 0;
  const [entry, isDealtWith] = await Promise.all([bus.tasks.get(queued.task_key), !isNew && hasRecord()]);
  if (isDealtWith) return { do: "drop" };
  if (holdMs > 0) await untilDue(queued);
  const request = underCurrentSchedule(queued, entry);
  const notNow = screen(request, entry, Date.now()) ?? (await screenBoot(bus, request, bootId));
  if (notNow) return notNow;
  if (!entry) return { do: "drop" };
  const { task, secrets } = entry;
  const troublesOthers = task.approval || request.confirm || task.lock !== null;
  if (isNew && troublesOthers && (await hasRecord())) return { do: "drop" };

  const missed = await checkMissed(bus, request, task);
  if (missed) return missed;
  if (await isSuperseded(bus, request)) return { do: "skip", reason: "cancelled", detail: SUPERSEDED };
  if (await isOvertaken(bus, request, task))
    return {
      do: "skip",
      reason: "cancelled",
      detail: "a later run of this task has succeeded, so it needs no retry",
    };
  // The turn comes before approval, so that the user is asked about one run of a task at a time.
  const notItsTurn = takesTurns(task) ? await takeTurn(task, request, seq) : undefined;
  if (notItsTurn) return notItsTurn;
  const notApproved = await checkApproval(bus, task, request, seq);
  if (notApproved) return notApproved;
  const body = request.webhook && (await bus.bodies.get(request.webhook.body));
  const locked = await takeLock(bus, task, request, seq);
  if (locked) return locked;
  const othersWaiting = Boolean(bus.turns.lastSeen(turnKeyOf(request))?.value?.waiting.length);
  return { do: "start", request, task, secrets, body, othersWaiting };
}

/** Resolves to the task if the run may start now. Otherwise the request has been dealt with. */
export async function admit(admitter: Admitter, delivery: RequestDelivery): Promise<Admitted | undefined> {
  const { bus, isTurnPassing } = admitter;
  const request = delivery.value;
  const decision = await examine(admitter, delivery);
  if (decision.do === "start") return decision;
  if (decision.do === "wait") {
    if (decision.next && !isTurnPassing(request)) await bus.requests.requeue(decision.next);
    delivery.nak(decision.ms);
    return;
  }

  if (decision.do === "move") {
    await bus.requests.requeue({ run_id: request.run_id, seq: delivery.seq, due_at: request.due_at });
    delivery.nak(MOVE_WITHIN_MS);
    return;
  }
  if (decision.do === "skip")
    await bus.ledger.claim(skipRun(request, decision.reason, decision.detail, Date.now()));
  // This run may have been the one whose turn it was.
  const next = isTurnPassing(request) ? undefined : await nextInLine(bus, turnKeyOf(request));
  if (next) await bus.requests.requeue(next.place);
  delivery.ack();
  return undefined;
}
