// Answers "why was I not told?" for one run.
import type { RunNotification } from "@belfry/api";
import { isOpen, type NotificationRow, type RunRow } from "@belfry/history";
import { baseIdOf, KEPT_FOR_SUMMARY, runId } from "@belfry/protocol";
import type { Gateway } from "../context.ts";

const KINDS = ["failure", "muted", "reminder", "recovery", "success", "output", "correction"];

/** A summary is not stored with the runs that it tells of, but the task's standing shows whether it is still to come. */
async function whereKept({ bus }: Gateway, { task_key, at }: NotificationRow): Promise<string> {
  const state =
    task_key === null ? undefined : await bus.notifierState.strikes.get(task_key).catch(() => undefined);
  if (!state?.standing) return "It was kept for a summary.";
  const { withheld } = state.standing;
  return withheld && withheld.first_at <= at
    ? "It will be in the next summary."
    : "A later summary or notification told of it.";
}

async function fateOf(gateway: Gateway, row: NotificationRow): Promise<RunNotification> {
  const { state, title } = row;
  const kept = row.why?.endsWith(KEPT_FOR_SUMMARY);
  const why = row.why?.replace(KEPT_FOR_SUMMARY, "");
  const { tasks, notifier } = gateway.config.current();
  const hasOwnTopic =
    row.topic !== notifier.topic && row.topic !== null && row.topic === tasks.get(row.task_key ?? "")?.topic;
  // The topic is not named, since viewers read this.
  const where = hasOwnTopic
    ? " It went to the task's own topic, to which the phone must also subscribe."
    : "";
  const head = {
    sent: `Sent as "${title}"${why ? `, ${why}` : ""}.${where}`,
    queued: `Waiting to be delivered${why ? `: ${why}` : ""}.`,
    suppressed: `Not sent: ${why}.`,
    undeliverable: `Not delivered: ${why}.`,
  }[state];
  return { state, message: kept ? `${head} ${await whereKept(gateway, row)}` : head };
}

function whyNone({ history, config, bus }: Gateway, run: RunRow): string {
  if (run.forced && run.trigger !== "button") return "None: runs that are started by hand do not notify.";
  if (run.reason === "missed")
    return "None of its own: missed slots that nothing makes up for are told in one message for the outage.";
  if (run.reason === "warning")
    return "None of its own: a task's warnings are in a summary, once a day at most.";
  if (run.reason === "declined") return "None: its exit code says that there was nothing to do.";
  if (run.reason === "upstream")
    return "None of its own: the run that did not succeed is the one that notifies.";
  if (run.reason === "overlap")
    return "None: a skipped slot is told only once the task is late by late_after.";
  if (run.status === "skipped" || run.reason === "cancelled")
    return `None: a run that is ${run.reason} does not notify.`;
  if (history.runs.get(runId(baseIdOf(run.run_id), run.attempt + 1)))
    return "None: it was to be retried, and only the last attempt notifies.";
  if (run.status === "success" && !config.current().tasks.get(run.task_key)?.notify_on_success)
    return "None: a success notifies only as a recovery, or with notify_on_success or notify_on_output.";
  if (bus.roster.live("notifier").length === 0) return "None yet: no notifier is running.";
  return "None is on record. A run that has just ended gets its own in a moment.";
}

export async function notificationOfRun(gateway: Gateway, run: RunRow): Promise<RunNotification | null> {
  if (isOpen(run)) return null;
  const ids = [
    ...KINDS.map((kind) => `${kind}:${run.run_id}`),
    `outcome:${run.run_id}:${run.reason ?? run.status}`,
  ];
  const [row] = gateway.history.journal.notificationsWithIds(ids);
  return row ? fateOf(gateway, row) : { state: "none", message: whyNone(gateway, run) };
}
