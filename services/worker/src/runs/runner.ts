import type { Bus, RequestDelivery } from "@belfry/bus";
import {
  baseIdOf,
  finishRun,
  type Outcome,
  policyOf,
  type RunRequest,
  type RunStarted,
  silentOutcome,
  type Task,
  turnKeyOf,
} from "@belfry/protocol";
import { createRecent, type Logger, messageOf, persist } from "@belfry/runtime";
import type { Executor } from "../execution/executor.ts";
import type { Job } from "../execution/job.ts";
import type { Stop } from "../execution/outcome.ts";
import { nextForLock } from "../locks/take-lock.ts";
import type { Logs } from "../logs/logs.ts";
import { maskOutcome } from "../secrets/mask-outcome.ts";
import type { RunSecrets } from "../secrets/run-secrets.ts";
import { withPermissionFix } from "../status/tasks-folder.ts";
import type { Terminal } from "../terminal/terminal.ts";
import type { Terminals } from "../terminal/terminals.ts";
import { takesTurns } from "../turns/rules.ts";
import { nextInLine, turnTaker } from "../turns/take-turn.ts";
import { type Admitted, admit } from "./admission.ts";
import type { Results } from "./results.ts";
import type { Seat } from "./seats.ts";

const BRIEF_S = 0.05;
const TAKEN_OVER_KEPT = 1000;

export interface RunnerOptions {
  bus: Bus;
  executor: Executor;
  results: Results;
  logs: Logs;
  secrets: RunSecrets;
  terminals: Terminals;
  log: Logger;
  /** Aborts when the worker is to take nothing new. */
  signal: AbortSignal;
  secretVariables(): string[];
  /** Whether a finished run's seat may go straight to the next run that waits for the same task's turn. */
  passesSeatOn: boolean;
  bootId: string | undefined;
}

/** Takes one request from delivery to result: admit, claim, run, report. */
export function createRunner({
  bus,
  executor,
  results,
  logs,
  secrets,
  terminals,
  log,
  signal,
  secretVariables,
  passesSeatOn,
  bootId,
}: RunnerOptions) {
  const admitter = { bus, takeTurn: turnTaker(bus), bootId };
  /** Where the requests lie of runs that were claimed without them. */
  const takenOver = createRecent<number>(TAKEN_OVER_KEPT);
  const handling = new Set<string>();
  const claimed = new Set<string>();
  const running = new Map<string, AbortController>();
  let interruption: Stop | undefined;

  /** Resolves to the ledger sequence number of the `started` record, if this worker won the claim. */
  async function claim(started: RunStarted, delivery: RequestDelivery): Promise<number | undefined> {
    // A claim that got no answer may have landed, and then nobody else can run it: ask until we know.
    const answer = await persist({ what: "claim a run", log, signal }, () => bus.ledger.claim(started));
    if (!answer) {
      delivery.nak(0);
      return;
    }
    claimed.add(started.request.run_id);
    delivery.ack();
    const { record, seq } = answer;
    const ours =
      record?.type === "started" && record.worker === bus.id && record.started_at === started.started_at;
    return ours ? seq : undefined;
  }

  /** Never rejects. */
  async function execute(
    admitted: Admitted,
    cancel: AbortSignal,
    onOutput: Job["onOutput"],
    terminal: Terminal | Error | undefined,
  ): Promise<Outcome> {
    const { task, request, body } = admitted;
    try {
      if (body === null)
        throw new Error("newer webhooks' bodies have taken the place of this one on the bus; send it again");
      if (terminal instanceof Error) throw terminal;
      const opened = await secrets.open(admitted, cancel);
      const outcome = await executor.run({
        task,
        ...opened,
        body,
        secretVariables: secretVariables(),
        cancel,
        onOutput,
        terminal,
      });
      return opened.mask ? maskOutcome(outcome, opened.mask) : outcome;
    } catch (error) {
      const stop: Stop | undefined = cancel.reason;
      return silentOutcome("failure", stop?.reason ?? "spawn_error", stop?.detail ?? messageOf(error));
    } finally {
      secrets.close(request.run_id);
    }
  }

  async function run(
    admitted: Admitted,
    delivery: RequestDelivery,
    cancel: AbortSignal,
    onEnd: (outcome: Outcome) => void,
  ) {
    const { task, request } = admitted;
    const terminal = task.tty ? await terminals.open(task, request) : undefined;
    const started: RunStarted = {
      type: "started",
      request,
      worker: bus.id,
      started_at: Date.now(),
      policy: policyOf(task),
      ...(terminal && !(terminal instanceof Error) && { terminal: { public_key: terminal.publicKey } }),
    };
    // Opened first, since a viewer asks as soon as it hears of the claim.
    const output = logs.open(request.run_id, task);
    const seq = await claim(started, delivery);
    if (seq === undefined) {
      terminals.close(request.run_id);
      return output.discard();
    }
    const about = { task: task.key, run_id: request.run_id };
    log.debug(about, "run started");
    const outcome = output.finish(await execute(admitted, cancel, output.write, terminal));
    terminals.close(request.run_id);
    onEnd(outcome);
    await results.report(finishRun(started, withPermissionFix(outcome), Date.now()), seq);
    const { status, reason, exit_code, duration_s } = outcome;
    log.info({ ...about, status, reason: reason ?? undefined, exit_code, duration_s }, "run finished");
  }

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
    const { task, othersWaiting } = admitted;
    // Free the seat early after a brief run with none waiting, to fetch the next request while the result is sent.
    const onEnd = ({ duration_s }: Outcome) => {
      if (!othersWaiting && duration_s <= BRIEF_S) seat.release();
    };

    const cancel = new AbortController();
    if (interruption) cancel.abort(interruption);
    running.set(run_id, cancel);
    await run(admitted, delivery, cancel.signal, onEnd).finally(() => running.delete(run_id));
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
    const ack = () => takenOver.set(place.run_id, place.seq);
    return { value: request, seq: place.seq, isNew: false, ack, nak: requeue };
  }

  async function passLockOn(task: Task): Promise<void> {
    for (const place of await nextForLock(bus, task)) await bus.requests.requeue(place);
  }

  return {
    running: () => [...running.keys()],

    async handle(first: RequestDelivery, seat: Seat): Promise<void> {
      for (let delivery: typeof first | undefined = first; delivery; ) {
        const task = await handleOnce(delivery, seat);
        if (!task) return;
        // A waiting request is redelivered anyway, so a failure here only delays it.
        if (task.lock !== null) await passLockOn(task).catch(() => {});
        if (!takesTurns(task)) return;
        delivery = await takeOverNext(delivery.value, seat).catch(() => undefined);
      }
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
