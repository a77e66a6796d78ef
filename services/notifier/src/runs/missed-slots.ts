// Tells of slots that were missed and that nothing makes up for, in one notification for an outage.
import type { Bus } from "@belfry/bus";
import {
  type CatalogEntry,
  hasLapsed,
  isNotifying,
  MISSED_AFTER_MS,
  type MissedSlots,
  type MissedTask,
  type Notification,
  type NotifierSettings,
  type RunFinished,
  randomId,
} from "@belfry/protocol";
import { formatLocal, lastSlots, quietAt } from "@belfry/schedule";
import { counted, HIGH, PLAIN, shortLine } from "../notifications/wording.ts";
import { countOnce, type MessageRef } from "../strikes/count-once.ts";

/** An outage's records come together, when Belfry or a worker is back. They are told once none has come for this long. */
const LONGEST_GATHER_MS = 10_000;
const SHORTEST_GATHER_MS = 2000;
const MOST_TASKS = 500;
const TASKS_NAMED = 20;

const NONE: MissedSlots = { tasks: [], more: 0, at: 0, unsent: null, last: {} };

/** Whether the user wants to hear of this record of missed slots. */
export function isWorthTelling(
  { request, missed, finished_at }: RunFinished,
  entry: CatalogEntry | undefined,
): boolean {
  if (request.forced || !entry?.task.enabled || !entry.task.notify_on_failure) return false;
  if (request.since !== null && request.since !== entry.since) return false;
  const { catch_up, catch_up_window, schedule, timezone } = entry.task;
  const last = missed?.last_slot ?? request.slot;
  if (catch_up !== "latest" || last === null || request.attempt > 1) return true;
  // Under `latest`, a newer missed slot that lies in the window runs for them all.
  const from = Math.max(last, finished_at - catch_up_window * 1000 - 1);
  const to = finished_at - MISSED_AFTER_MS;
  return from >= to || lastSlots(schedule, timezone, from, to, 1).length === 0;
}

function withMissed(stored: MissedSlots, { request, missed }: RunFinished, now: number): MissedSlots {
  const first = request.slot ?? request.due_at;
  const last = missed?.last_slot ?? first;
  const before = stored.tasks.find(({ key }) => key === request.task_key);
  if (!before && stored.tasks.length >= MOST_TASKS) return { ...stored, more: stored.more + 1, at: now };
  const task = {
    key: request.task_key,
    name: shortLine(request.task_name, 100),
    count: (before?.count ?? 0) + (missed?.count ?? 1),
    first: Math.min(before?.first ?? first, first),
    last: Math.max(before?.last ?? last, last),
  };
  return { ...stored, tasks: [...stored.tasks.filter((other) => other !== before), task], at: now };
}

export async function noteMissed(
  bus: Bus,
  run: RunFinished,
  messageRef: MessageRef,
  settings: NotifierSettings,
): Promise<void> {
  if (!isNotifying(settings) || !isWorthTelling(run, await bus.tasks.get(run.request.task_key))) return;
  await countOnce(bus, bus.notifierState.missedSlots, messageRef, (stored = NONE) => ({
    state: withMissed(stored, run, Date.now()),
    verdict: null,
  }));
}

function missedNotification(tasks: MissedTask[], more: number, timezone: string, now: number): Notification {
  const time = (at: number) => formatLocal(at, timezone, now);
  const hasDate = (at: number) => !/^\d/.test(time(at));
  const lineOf = ({ name, count, first, last }: MissedTask) =>
    count === 1
      ? `${name} did not run at ${time(first)}.`
      : `${name} missed ${counted(count, "run")}, from ${time(first)} to ${time(last)}${hasDate(first) && !hasDate(last) ? " today" : ""}.`;
  // A task that seldom runs will not soon make up for itself.
  const named = tasks.toSorted((a, b) => a.count - b.count).slice(0, TASKS_NAMED);
  const total = tasks.length + more;
  const only = total === 1 ? named[0] : undefined;
  return {
    ...PLAIN,
    id: `missed:${randomId()}`,
    kind: "missed",
    at: now,
    task_key: only?.key ?? null,
    title: only ? `MISSED: Task '${only.name}'` : `MISSED: ${total} tasks`,
    message: [
      ...named.map(lineOf),
      ...(total > named.length ? [`And ${total - named.length} more; see the dashboard.`] : []),
      "Belfry or a worker was down at the time, and catch_up does not make up for it.",
    ].join("\n"),
    priority: HIGH,
    buttons: only
      ? [{ label: "Run now", action: { do: "run", task: only.key, params: {}, confirm: false } }]
      : [],
  };
}

/** A task that is muted keeps its line until the mute ends. Any step may be repeated. */
export async function tellOfMissedSlots(bus: Bus, settings: NotifierSettings): Promise<void> {
  const store = bus.notifierState.missedSlots;
  const gatherMs = Math.max(SHORTEST_GATHER_MS, Math.min(LONGEST_GATHER_MS, settings.problem_after * 1000));
  const seen = await store.get();
  if (!seen?.tasks.length && !seen?.unsent) return;

  const now = Date.now();
  const isQuiet = quietAt(await bus.mutes.list(now), settings.quiet, now);
  const decided = await store.update((stored) => {
    if (!stored || stored.unsent || !hasLapsed(stored.at, gatherMs, { at: now, now })) return undefined;
    const told = stored.tasks.filter(({ key }) => !isQuiet(key));
    if (told.length === 0) return undefined;
    const unsent = missedNotification(told, stored.more, settings.timezone, now);
    return { ...stored, tasks: stored.tasks.filter(({ key }) => isQuiet(key)), more: 0, unsent };
  });
  if (!decided?.unsent) return;
  const { id } = decided.unsent;
  await bus.outbox.add(decided.unsent);
  await store.update((stored) => (stored?.unsent?.id === id ? { ...stored, unsent: null } : undefined));
}
