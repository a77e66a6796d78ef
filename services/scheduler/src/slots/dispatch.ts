// Carries out a task's plan: records its missed slots, requests the rest, and then saves its cursor.
import type { Bus } from "@belfry/bus";
import {
  type CatalogEntry,
  type Cursor,
  jitterOf,
  MISSED_AFTER_MS,
  missedBaseId,
  type RunFinished,
  type RunQueued,
  type RunRequest,
  requestRun,
  runId,
  skipRun,
  slotBaseId,
} from "@belfry/protocol";
import { formatInstant } from "@belfry/schedule";
import { advance, merge, position, skipTo } from "./cursor.ts";
import { type Missed, missedBetween, type Plan, plan } from "./plan.ts";

/** A scheduled task, and how far this scheduler has come through its slots. */
export interface TaskProgress {
  entry: CatalogEntry;
  cursor: Cursor;
}

function missedRecord(
  { task, since }: CatalogEntry,
  missed: Missed,
  bounds: number[],
  now: number,
): RunFinished {
  const { first, last, count } = missed;
  const request = requestRun(task, missedBaseId(task.key, bounds), now, {
    trigger: "schedule",
    slot: first,
    since,
  });
  const detail =
    count === 1
      ? `missed the slot at ${formatInstant(first)}`
      : `missed ${count} slots, from ${formatInstant(first)} to ${formatInstant(last)}`;
  return { ...skipRun(request, "missed", detail, now), missed: { count, last_slot: last } };
}

/**
 * Records missed slots. Resolves instead to a slot up to which the ledger already accounts for them, as it does
 * when a scheduler got there first, or stopped between publishing and saving its cursor.
 */
async function recordMissed(bus: Bus, entry: CatalogEntry, missed: Missed, now: number) {
  const ownRecord = await bus.ledger.read(runId(slotBaseId(entry.task.key, missed.first), 1));
  if (ownRecord.seq !== 0) return missed.first;

  const { record } = await bus.ledger.claim(missedRecord(entry, missed, [missed.first], Date.now()));
  const recordedUntil = record?.type === "finished" ? record.missed?.last_slot : undefined;
  if (recordedUntil === missed.last) return undefined;
  if (recordedUntil !== undefined && recordedUntil <= now - MISSED_AFTER_MS) return recordedUntil;
  // The existing record was written while the clock was wrong, and says nothing about these slots.
  await bus.ledger.claim(missedRecord(entry, missed, [missed.first, missed.last], Date.now()));
  return undefined;
}

function requestsOf({ task, since }: CatalogEntry, { catchUp, due }: Plan, now: number) {
  const slots = [...catchUp, ...due];
  return slots.map((slot, index): [number, RunRequest] => {
    const before = slots[index - 1];
    const request = requestRun(task, slotBaseId(task.key, slot), now, {
      trigger: index < catchUp.length ? "catch_up" : "schedule",
      slot,
      since,
      due_at: slot + jitterOf(task.key, slot, task.jitter),
      // Slots that are requested together only because we were late wait for each other, even under `overlap: skip`.
      waits: slots.length > 1 || catchUp.length > 0,
      follows: before === undefined ? null : runId(slotBaseId(task.key, before), 1),
    });
    return [slot, request];
  });
}

/**
 * Deals with every slot that the task is owed up to that instant, each published before the cursor passes it.
 * Resolves to the number of runs requested.
 */
export async function dispatch(bus: Bus, progress: TaskProgress, owedUntil: number): Promise<number> {
  const { entry } = progress;
  const now = Date.now();
  const replan = () => plan(entry.task, progress.cursor, owedUntil);
  let owed = replan();
  if (owed.missed || owed.catchUp.length > 0 || owed.due.length > 1) {
    // We are behind, but another scheduler, or this one before a restart, may not be.
    progress.cursor = merge(progress.cursor, await bus.cursors.get(entry.task.key));
    owed = replan();
  }
  const before = progress.cursor;

  while (owed.missed) {
    const accountedUntil = await recordMissed(bus, entry, owed.missed, owedUntil);
    if (accountedUntil === undefined) {
      progress.cursor = skipTo(progress.cursor, owed.resumeAt);
      break;
    }
    progress.cursor = advance(progress.cursor, Math.max(accountedUntil, owed.missed.first));
    owed = replan();
  }
  const requests = requestsOf(entry, owed, now);
  const queued: RunQueued[] = [];
  for (const [, request] of requests) queued.push(await bus.requests.enqueue(request));
  await Promise.all(queued.map(bus.requests.announce));
  for (const [slot] of requests) progress.cursor = advance(progress.cursor, slot);
  if (progress.cursor !== before) await bus.cursors.put(entry.task.key, progress.cursor);
  return owed.catchUp.length + owed.due.length;
}

/** Records as missed the slots that were held back for lack of a worker, when their schedule ends. */
export async function recordHeldAsMissed(
  bus: Bus,
  { entry, cursor }: TaskProgress,
  now: number,
): Promise<void> {
  const missed = missedBetween(entry.task, position(cursor, now), now);
  if (missed) await bus.ledger.claim(missedRecord(entry, missed, [missed.first], now));
}
