import type { Body } from "@belfry/api";
import { resolveParams } from "@belfry/config";
import { isOpen, type RunRow } from "@belfry/history";
import { type RunRequest, randomId, requestRun, skipRun, type Task } from "@belfry/protocol";
import { howToStartWorker } from "@belfry/runtime";
import { acceptAlert } from "../alerts/accept.ts";
import type { Gateway } from "../context.ts";
import type { Pace } from "../history/recorder.ts";
import { Refusal } from "../http/refusal.ts";
import { withParamsSealed } from "../secrets/params.ts";
import { prepareToQueue, queueRun } from "./queue-run.ts";

/** A worker that restarts is back within this. */
const NO_WORKER_MS = 3000;
const LOOK_MS = 500;

type GivenParams = Body<"POST /tasks/{key}/run">["params"];

export const textsOf = (given: GivenParams) =>
  Object.fromEntries(Object.entries(given ?? {}).map(([name, value]) => [name, String(value)]));

/** Queues a run, which the history has once `recorded` resolves. A run that is refused here does not run later. */
export async function startManualRun(
  gateway: Gateway,
  task: Task,
  given: GivenParams,
  actor: string,
  pace: Pace,
): Promise<{ request: RunRequest; recorded: Promise<unknown> }> {
  await prepareToQueue(gateway, task);
  const params = resolveParams(task, textsOf(given));
  const request = await withParamsSealed(
    gateway.secrets,
    task,
    requestRun(task, randomId(), Date.now(), { trigger: "manual", forced: true, params }),
  );
  return { request, ...(await queueRun(gateway, request, { actor, action: "run.start", pace })) };
}

/**
 * Waits until a run has finished or, with `until: "worker"`, until its pool has a worker. If the pool stays
 * empty while the run is queued, the run is skipped and the request refused. It goes on if the caller hangs up.
 */
export async function awaitRun(
  gateway: Gateway,
  request: RunRequest,
  until: "finished" | "worker",
): Promise<RunRow | undefined> {
  const { bus, history, changes, ownProblems, signal } = gateway;
  const { run_id } = request;
  for (let mannedAt = performance.now(); ; await changes.nextOfRun(run_id, LOOK_MS, [signal])) {
    const run = history.runs.get(run_id);
    const pool = run?.pool ?? request.pool;
    const manned = (run && run.status !== "queued") || bus.roster.serving(pool).length > 0;
    if ((run && !isOpen(run)) || (manned && until === "worker")) return run;
    if (signal.aborted)
      throw new Refusal(503, `the gateway is stopping; look for run ${run_id} when it is back`);
    if (ownProblems.has("history"))
      throw new Refusal(507, `the history cannot be written; look for run ${run_id} when it can`);

    if (manned || !bus.isConnected()) mannedAt = performance.now();
    if (performance.now() - mannedAt < NO_WORKER_MS) continue;
    const reason = `pool '${pool}' has no live worker`;
    const skip = skipRun(request, "missed", reason, Date.now());
    const { won } = await bus.ledger.claim(skip).catch(() => ({ won: false }));
    if (!won) continue;
    await gateway.recorder.run(skip).catch(() => {});
    throw new Refusal(503, `${reason}, so the run was not started; ${howToStartWorker(pool)}`);
  }
}

/** A manual run does not notify, because its caller is told. For one whose caller hung up, an alert takes that place. */
export async function tellOfUnheardFailure(gateway: Gateway, run: RunRow): Promise<void> {
  const task = gateway.config.current().tasks.get(run.task_key);
  const failed = (run.status === "failure" || run.status === "timeout") && run.reason !== "cancelled";
  if (!failed || !task?.notify_on_failure) return;
  const { stdout, stderr } = gateway.history.runs.outputOf(run);
  const lastLines = (stderr ?? stdout ?? "").split("\n").slice(-3).join("\n").slice(-1000);
  const remark = `It was started by hand, and whoever did so did not wait for the result.${task.retries > 0 ? " It is being retried." : ""}`;
  await acceptAlert(gateway, "manual runs", {
    status: "firing",
    key: task.key,
    title: `ERROR: Task '${task.name}' (started by hand)`,
    message: [lastLines, run.detail, remark].filter(Boolean).join("\n"),
    topic: task.topic,
    priority: task.priority,
  });
}
