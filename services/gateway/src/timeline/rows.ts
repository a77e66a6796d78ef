// One line of the timeline for each task. What is too frequent to list is counted, and drawn as a band.

import type { TimelineRow } from "@belfry/api";
import { describeTask } from "@belfry/config";
import type { History } from "@belfry/history";
import { hasSlots, type Task } from "@belfry/protocol";
import { nextSlot } from "@belfry/schedule";
import { iso } from "../http/iso.ts";
import type { Pacer } from "./pacer.ts";
import { dueAt, type Period, piecesOf, slotCount, slotsIn } from "./slots.ts";
import { usualDuration } from "./usual-duration.ts";

/** On each side of now. It is a run every half hour for a day, or every three hours for a week. */
const MOST_LISTED = 60;
/** Fewer than that, so that each piece of a steady band has a run in it. */
const PIECES = 48;

export interface Frame {
  past: Period;
  coming: Period;
}

/** The tasks that have anything in the frame: by their next slot, then the frequent ones, then those with runs only. */
export async function orderTasks(
  history: History,
  tasks: Task[],
  { past, coming }: Frame,
  pace: Pacer,
): Promise<Task[]> {
  const single: { task: Task; next: number }[] = [];
  const frequent: Task[] = [];
  const ranOnly: Task[] = [];
  const hasRun = (task_key: string) =>
    history.runs.latest({ task_key, from: past.from }, 1).length > 0 ||
    history.runs.count(task_key, "running") > 0;
  for (const task of tasks) {
    const next = hasSlots(task) ? nextSlot(task.schedule, task.timezone, coming.from) : null;
    if (next === null || next > coming.to) {
      if (hasRun(task.key)) ranOnly.push(task);
    } else if (slotCount(task, coming) > MOST_LISTED) frequent.push(task);
    else single.push({ task, next });
    await pace();
  }
  return [...single.sort((a, b) => a.next - b.next).map(({ task }) => task), ...frequent, ...ranOnly];
}

const piecesIn = (period: Period) => piecesOf(period, (period.to - period.from) / PIECES);

async function runBand({ statistics }: History, key: string, past: Period, pace: Pacer) {
  const band: TimelineRow["run_band"] = [];
  const kindOf = ({ runs, failed, skipped }: (typeof band)[number]) => `${failed > 0} ${skipped === runs}`;
  for (const { from, to } of piecesIn(past)) {
    const { success, failure, timeout, skipped } = statistics.between(from, to, { task_key: key });
    const failed = failure + timeout;
    const piece = { from: iso(from), to: iso(to), runs: success + failed + skipped, failed, skipped };
    const last = band.at(-1);
    if (piece.runs > 0 && last?.to === piece.from && kindOf(last) === kindOf(piece)) {
      last.to = piece.to;
      for (const count of ["runs", "failed", "skipped"] as const) last[count] += piece[count];
    } else if (piece.runs > 0) band.push(piece);
    await pace();
  }
  return band;
}

function slotBand(task: Task, coming: Period) {
  const band: TimelineRow["slot_band"] = [];
  for (const piece of piecesIn(coming)) {
    const slots = slotCount(task, piece);
    const last = band.at(-1);
    if (slots > 0 && last?.to === iso(piece.from)) {
      last.to = iso(piece.to);
      last.slots += slots;
    } else if (slots > 0) band.push({ from: iso(piece.from), to: iso(piece.to), slots });
  }
  return band;
}

export async function rowOf(
  history: History,
  task: Task,
  { past, coming }: Frame,
  pace: Pacer,
): Promise<TimelineRow> {
  const { key, name, enabled, lock } = task;
  const recent = history.runs.latest({ task_key: key, from: past.from }, MOST_LISTED + 1);
  const ranOften = recent.length > MOST_LISTED;
  // A band counts finished runs only, and a run that is still going may have begun before the frame.
  const going = history.runs.latest(
    { task_key: key, statuses: ["running"], before: ranOften ? undefined : past.from },
    MOST_LISTED,
  );
  const isDueOften = slotCount(task, coming) > MOST_LISTED;
  return {
    key,
    name,
    enabled,
    lock,
    schedule_text: describeTask(task, coming.from).schedule_text,
    usual_s: usualDuration(history, key),
    runs: [...(ranOften ? [] : recent), ...going]
      .reverse()
      .map(({ run_id, ts, duration_s, status, reason }) => ({
        run_id,
        ts: iso(ts),
        duration_s,
        status,
        reason,
      })),
    run_band: ranOften ? await runBand(history, key, past, pace) : [],
    slots: isDueOften ? [] : slotsIn(task, coming).map((slot) => iso(dueAt(task, slot))),
    slot_band: isDueOften ? slotBand(task, coming) : [],
  };
}
