// A lock is taken last, just before its run is claimed, so nothing that holds one waits for anything else.
import type { Bus } from "@belfry/bus";
import {
  FREE_LOCK,
  hasFeatures,
  LIMITS,
  type Lock,
  type Place,
  type RunRequest,
  type Task,
} from "@belfry/protocol";
import type { NotNow } from "../runs/screening.ts";
import { takesTurns } from "../turns/rules.ts";
import { statusOfHolder } from "../turns/status.ts";

type Waiter = Lock["waiting"][number];

/** Runs that come due together reach the line in any order. One that is this prompt counts as having come when due. */
const PROMPT_MS = 2000;
const LONGEST_WAIT_MS = 15_000;

/** A fallback, as for a turn: the worker that frees the lock requeues the next run at once. */
const askAgain = (ahead: number): NotNow => ({
  do: "wait",
  ms: Math.min(2000 + 500 * ahead, LONGEST_WAIT_MS),
});

/** A run that took the lock and was never claimed holds it only while the worker that took it lives. */
async function stillHolds(bus: Bus, holder: Lock["holders"][number]): Promise<boolean> {
  if (typeof (await statusOfHolder(bus, holder)) !== "string") return false;
  return (
    (await bus.peers.stateOf(holder.worker)) !== "gone" || (await bus.ledger.read(holder.run_id)).seq !== 0
  );
}

async function holdersLeft(bus: Bus, { holders }: Lock): Promise<Lock["holders"]> {
  const hold = await Promise.all(holders.map((holder) => stillHolds(bus, holder)));
  return holders.filter((_, index) => hold[index]);
}

/** A run whose pool has no worker for it keeps its place, and holds nobody up. */
async function stateOf(bus: Bus, name: string, waiter: Waiter): Promise<"ready" | "stranded" | "gone"> {
  const [request, { seq }] = await Promise.all([bus.requests.find(waiter), bus.ledger.read(waiter.run_id)]);
  const entry = request && seq === 0 ? await bus.tasks.get(request.task_key) : undefined;
  if (!request || entry?.task.lock !== name) return "gone";
  const canRun = (await bus.peers.inPool(request.pool)).some(
    ({ draining, features, boot_id }) =>
      !draining && hasFeatures(features, entry.needs) && (request.boot_id ?? boot_id) === boot_id,
  );
  return canRun ? "ready" : "stranded";
}

/** The runs whose turn it is, of which there are up to `room`, and the line without those before them that have gone. */
async function frontOf(bus: Bus, name: string, line: Waiter[], room: number, own?: Waiter) {
  const front: Waiter[] = [];
  const gone = new Set<Waiter>();
  for (const waiter of line) {
    if (front.length >= room) break;
    const state = waiter === own ? "ready" : await stateOf(bus, name, waiter);
    if (state === "ready") front.push(waiter);
    if (state === "gone") gone.add(waiter);
  }
  return { front, waiting: line.filter((waiter) => !gone.has(waiter)) };
}

/** Tasks that take turns have few runs in the line. Of any other task, slots would pile up without end. */
function whenLineIsFull(task: Task, { trigger }: RunRequest): NotNow {
  if (takesTurns(task) || trigger !== "schedule") return askAgain(LIMITS.backlog);
  return {
    do: "skip",
    reason: "overlap",
    detail: `${LIMITS.backlog} runs are waiting for the lock '${task.lock}', which is the limit`,
  };
}

/** Resolves to undefined once the run holds its task's lock, or if that has none. A run that must wait gives its seat back. */
export async function takeLock(
  bus: Bus,
  task: Task,
  request: RunRequest,
  seq: number,
): Promise<NotNow | undefined> {
  const { lock: name, lock_limit } = task;
  if (name === null) return undefined;
  const { run_id, due_at } = request;
  const came_at = Math.abs(Date.now() - due_at) < PROMPT_MS ? due_at : Date.now();
  for (;;) {
    const { value: lock = FREE_LOCK, revision } = await bus.locks.read(name);
    const going = await holdersLeft(bus, lock);
    const holders = going.filter((holder) => holder.run_id !== run_id);
    // Another worker took the lock for this run. The ledger lets only one start it, so the hold can pass to us.
    if (holders.length < going.length) {
      const passed = going.map((holder) =>
        holder.run_id === run_id ? { ...holder, worker: bus.id } : holder,
      );
      if (await bus.locks.replace(name, { ...lock, holders: passed }, revision)) return undefined;
      continue;
    }

    // A requeued copy uses the place of the original request, as long as that is still in the queue.
    const listed = lock.waiting.find((waiter) => waiter.run_id === run_id);
    const isCopy =
      listed !== undefined && listed.seq !== seq && (await bus.requests.find(listed)) !== undefined;
    const own =
      listed && (isCopy || listed.seq === seq)
        ? listed
        : { run_id, seq, due_at, came_at: listed?.came_at ?? came_at };
    const line = [...lock.waiting.filter((waiter) => waiter !== listed), own].sort(
      (a, b) => a.came_at - b.came_at || a.seq - b.seq,
    );
    const { front, waiting } = await frontOf(bus, name, line, lock_limit - holders.length, own);

    if (front.includes(own)) {
      const holder = { run_id, seq: own.seq, due_at, worker: bus.id };
      const taken = { holders: [...holders, holder], waiting: waiting.filter((waiter) => waiter !== own) };
      if (await bus.locks.replace(name, taken, revision)) return undefined;
    } else if (own === listed) {
      for (const next of front) await bus.requests.requeue(next);
      return isCopy ? { do: "drop" } : askAgain(waiting.indexOf(own));
    } else if (!listed && waiting.length > LIMITS.backlog) return whenLineIsFull(task, request);
    // After joining, look again: the holder may have finished without seeing us.
    else await bus.locks.replace(name, { holders, waiting }, revision);
  }
}

/** The waiting runs for which the task's lock now has room. */
export async function nextForLock(bus: Bus, { lock: name, lock_limit }: Task): Promise<Place[]> {
  const lock = name === null ? undefined : await bus.locks.get(name);
  if (name === null || !lock?.waiting.length) return [];
  const room = lock_limit - (await holdersLeft(bus, lock)).length;
  return (await frontOf(bus, name, lock.waiting, room)).front;
}
