// Queues the runs that a request to the gateway starts.
import { BusUnavailable } from "@belfry/bus";
import { LIMITS, type RunRequest, skipRun, type Task } from "@belfry/protocol";
import { messageOf, persist } from "@belfry/runtime";
import type { Gateway } from "../context.ts";
import type { Pace } from "../history/recorder.ts";
import { Refusal } from "../http/refusal.ts";

/** Resolves once a run of this task can be queued. */
export async function prepareToQueue({ bus, history, catalog }: Gateway, task: Task): Promise<void> {
  if (task.schedule.frequency === "heartbeat")
    throw new Refusal(409, "a heartbeat runs elsewhere, so Belfry cannot start it");
  if (history.runs.count(task.key, "queued") >= LIMITS.backlog) {
    throw new Refusal(429, `${LIMITS.backlog} runs of this task are waiting, which is the limit`);
  }
  await catalog.published();
  if (!bus.isConnected()) throw new BusUnavailable("the bus cannot be reached, so no run can start");
}

interface Queueing {
  actor: string;
  action: string;
  pace?: Pace;
  /** Asking again gives the same run id. Any other run that the bus may or may not have taken is withdrawn. */
  isRepeatable?: boolean;
}

/** The history has the run once `recorded` resolves. */
export async function queueRun(
  { bus, recorder, log, signal }: Gateway,
  request: RunRequest,
  { actor, action, pace = "now", isRepeatable }: Queueing,
): Promise<{ recorded: Promise<unknown> }> {
  const { run_id } = request;
  const queued = await bus.requests.enqueue(request).catch((error) => {
    if (isRepeatable) throw error;
    const withdrawal = skipRun(
      request,
      "cancelled",
      "the bus failed while this run was being queued",
      Date.now(),
    );
    void persist({ what: "withdraw a run", log, signal }, () => bus.ledger.claim(withdrawal));
    throw new BusUnavailable(
      `${messageOf(error)}; run ${run_id} is withdrawn, unless it has already started`,
    );
  });
  const recorded = Promise.all([
    // If the history cannot take it now, it waits on the bus. Failing that too, the run has a row once it starts.
    recorder.run(queued, pace).catch(() => bus.requests.announce(queued).catch(() => {})),
    recorder.audit(actor, action, { task_key: request.draft_of ?? request.task_key, run_id }, pace),
  ]);
  return { recorded };
}
