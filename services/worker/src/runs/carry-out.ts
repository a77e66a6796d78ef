import type { Bus, RequestDelivery } from "@belfry/bus";
import { finishRun, type Outcome, policyOf, type RunStarted, silentOutcome } from "@belfry/protocol";
import { type Logger, messageOf, persist } from "@belfry/runtime";
import type { Executor } from "../execution/executor.ts";
import type { Job } from "../execution/job.ts";
import type { Stop } from "../execution/outcome.ts";
import type { Logs } from "../logs/logs.ts";
import { maskOutcome } from "../secrets/mask-outcome.ts";
import type { RunSecrets } from "../secrets/run-secrets.ts";
import { withPermissionFix } from "../status/tasks-folder.ts";
import type { Terminal } from "../terminal/terminal.ts";
import type { Terminals } from "../terminal/terminals.ts";
import type { Admitted } from "./admission.ts";
import type { Results } from "./results.ts";

export interface RunParts {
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
}

/** Gives a function that claims an admitted run, runs it and reports its result. `onClaimed` is called whoever has won. */
export function runCarrier(
  { bus, executor, results, logs, secrets, terminals, log, signal, secretVariables }: RunParts,
  onClaimed: (runId: string) => void,
) {
  /** Resolves to the ledger sequence number of the `started` record, if this worker won the claim. */
  async function claim(started: RunStarted, delivery: RequestDelivery): Promise<number | undefined> {
    // A claim that got no answer may have landed, and then nobody else can run it: ask until we know.
    const answer = await persist({ what: "claim a run", log, signal }, () => bus.ledger.claim(started));
    if (!answer) {
      delivery.nak(0);
      return;
    }
    onClaimed(started.request.run_id);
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

  return async function carryOut(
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
  };
}
