import type { RequestDelivery } from "@belfry/bus";
import { baseIdOf, type Outcome, type RunRequest, type Task, turnKeyOf } from "@belfry/protocol";
import { createRecent, messageOf } from "@belfry/runtime";
import type { Stop } from "../execution/outcome.ts";
import { nextForLock } from "../locks/take-lock.ts";
import { takesTurns } from "../turns/rules.ts";
import { nextInLine, turnTaker } from "../turns/take-turn.ts";
import { type Admitted, admit } from "./admission.ts";
import { type RunParts, runCarrier } from "./carry-out.ts";
import type { Seat } from "./seats.ts";

const BRIEF_S = 0.05;
const TAKEN_OVER_KEPT = 1000;

export interface RunnerOptions extends RunParts {
  /** Whether a finished run's seat may go straight to the next run that waits for the same task's turn. */
  passesSeatOn: boolean;
  bootId: string | undefined;
}

/** Takes a request from its delivery to its run, and then passes its task's turn and lock on. */
export function createRunner(options: RunnerOptions) {
  const { bus, results, log, signal, passesSeatOn, bootId } = options;
  /** By turn, the run that has just ended or is being taken over. Copies of the next request would only be in the way. */
  const passing = new Map<string, string>();
  const isTurnPassing = (request: RunRequest) =>
    (passing.get(turnKeyOf(request)) ?? request.run_id) !== request.run_id;
  const admitter = { bus, signal, takeTurn: turnTaker(bus), bootId, isTurnPassing };
  /** Where the requests lie of runs that were claimed without them. */
  const takenOver = createRecent<number>(TAKEN_OVER_KEPT);
  const handling = new Set<string>();
  const claimed = new Set<string>();
  const running = new Map<string, AbortController>();
  const carryOut = runCarrier(options, (runId) => claimed.add(runId));
  let interruption: Stop | undefined;

  /** Resolves to the task, if the request was admitted. */
  async function admitAndRun(delivery: RequestDelivery, seat: Seat): Promise<Task | undefined> {
    const { run_id, task_key } = delivery.value;
    let admitted: Admitted | undefined;
    try {
      admitted = await admit(admitter, delivery);
    } catch (error) {
      log.warn(
        { task: task_key, run_id },
        `could not look at a request: ${messageOf(error)}; putting it back`,
      );
      delivery.nak(1000);
    }
    if (!admitted) return undefined;
    passing.delete(turnKeyOf(delivery.value));
    const { task, othersWaiting } = admitted;
    // Free the seat early after a brief run with none waiting, to fetch the next request while the result is sent.
    const onEnd = ({ duration_s }: Outcome) => {
      if (othersWaiting) passing.set(turnKeyOf(delivery.value), run_id);
      else if (duration_s <= BRIEF_S) seat.release();
    };

    const cancel = new AbortController();
    if (interruption) cancel.abort(interruption);
    running.set(run_id, cancel);
    await carryOut(admitted, delivery, cancel.signal, onEnd).finally(() => running.delete(run_id));
    return task;
  }

  async function handleOnce(delivery: RequestDelivery, seat: Seat): Promise<Task | undefined> {
    const { run_id } = delivery.value;
    if (claimed.has(run_id) || takenOver.get(run_id) === delivery.seq) {
      delivery.ack();
      return;
    }
    // A second copy waits to see what becomes of the first.
    if (handling.has(run_id)) {
      delivery.nak(100);
      return;
    }
    // A retry of a run that was thought lost must not overtake that run's result, which may call it off.
    const isEarlier = (other: string) => baseIdOf(other) === baseIdOf(run_id);
    if (delivery.value.attempt > 1 && [...running.keys(), ...results.unsent()].some(isEarlier)) {
      delivery.nak(250);
      return;
    }
    handling.add(run_id);
    const task = await admitAndRun(delivery, seat);
    handling.delete(run_id);
    claimed.delete(run_id);
    return task;
  }

  /**
   * The next run of a task has waited longer than any request that is still in the queue, so it gets this seat
   * if it can. Its own request stays on the bus, and is dropped when it next comes round.
   */
  async function takeOverNext(finished: RunRequest, seat: Seat): Promise<RequestDelivery | undefined> {
    const next = await nextInLine(bus, turnKeyOf(finished));
    if (!next) return undefined;
    const { place, request } = next;
    const requeue = () => void bus.requests.requeue(place).catch(() => {});
    if (!passesSeatOn || request.pool !== finished.pool || !seat.isHeld() || signal.aborted) {
      requeue();
      return;
    }
    passing.set(turnKeyOf(request), request.run_id);
    const ack = () => takenOver.set(place.run_id, place.seq);
    return { value: request, seq: place.seq, isNew: true, ack, nak: requeue };
  }

  async function passLockOn(task: Task): Promise<void> {
    for (const place of await nextForLock(bus, task)) await bus.requests.requeue(place);
  }

  return {
    running: () => [...running.keys()],

    async handle(first: RequestDelivery, seat: Seat): Promise<void> {
      const key = turnKeyOf(first.value);
      let last = first;
      for (let delivery: RequestDelivery | undefined = first; delivery; ) {
        last = delivery;
        const task = await handleOnce(delivery, seat);
        // A waiting request is redelivered anyway, so a failure here only delays it.
        if (task && task.lock !== null) await passLockOn(task).catch(() => {});
        delivery =
          task && takesTurns(task)
            ? await takeOverNext(delivery.value, seat).catch(() => undefined)
            : undefined;
      }
      if (passing.get(key) === last.value.run_id) passing.delete(key);
    },

    cancel(runId: string): boolean {
      running.get(runId)?.abort({ reason: "cancelled", detail: "cancelled on request" } satisfies Stop);
      return running.has(runId);
    },

    interruptAll(detail: string): void {
      interruption = { reason: "interrupted", detail };
      for (const cancel of running.values()) cancel.abort(interruption);
    },
  };
}
