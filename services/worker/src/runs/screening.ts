// The checks of admission that need no I/O.
import {
  type CatalogEntry,
  FEATURES,
  hasFeatures,
  LEAD_MS,
  LONGEST_LEAD_MS,
  MISSED_AFTER_MS,
  type Place,
  type RunRequest,
  type Task,
  whyWithdrawn,
} from "@belfry/protocol";
import { formatInstant, nextSlot } from "@belfry/schedule";

/** What to do with a request that is not to start now. */
export type NotNow =
  | { do: "skip"; reason: "cancelled" | "missed" | "overlap" | "denied"; detail: string }
  /** `next` is another run of the task, whose turn has come. */
  | { do: "wait"; ms: number; next?: Place }
  | { do: "move" }
  /** It is a copy, or its run has been dealt with. */
  | { do: "drop" };

/** A long delay is cut into several naks, so that a change to the task is noticed meanwhile. */
const LONGEST_WAIT_MS = 60_000;
const CLOCK_SKEW_MS = 5000;
/** Well within the 30 s in which the queue drops a repeated id. */
const PROMPT_MS = 10_000;
/** How soon a request that this release cannot run is offered again, perhaps to a newer worker. */
const OFFER_AGAIN_MS = 2000;

/** Whether it is meant to wait, as for a retry or jitter, and was not merely requested ahead of its slot. */
function isDelayed({ due_at, requested_at, slot }: RunRequest): boolean {
  return due_at - requested_at > (due_at === slot ? LONGEST_LEAD_MS : LEAD_MS);
}

/** How long to keep a request in hand before looking at it. A delay is the bus's job. */
export function holdMsOf(request: RunRequest, now: number): number {
  const { due_at, requested_at } = request;
  return isDelayed(request) ? 0 : Math.max(0, Math.min(due_at - requested_at, due_at - now));
}

/** Whether its run may have been requested before, longer ago than the queue remembers ids. */
export function mayBeRepeat({ trigger, due_at, requested_at }: RunRequest): boolean {
  return trigger === "schedule" ? requested_at - due_at > PROMPT_MS : trigger !== "manual";
}

/** What can be told from the request and its task alone. */
export function screen(
  request: RunRequest,
  entry: CatalogEntry | undefined,
  now: number,
): NotNow | undefined {
  const withdrawn = whyWithdrawn(request, entry);
  if (withdrawn) return { do: "skip", reason: "cancelled", detail: withdrawn };
  if (entry && entry.task.pool !== request.pool) return { do: "move" };
  if (!hasFeatures(FEATURES, entry?.needs)) return { do: "wait", ms: OFFER_AGAIN_MS };

  const delay = request.due_at - request.requested_at;
  const left = request.due_at - now;
  // More time left than there ever was means that the clock went back, which must not stretch a delay.
  if (isDelayed(request) && left > 0 && left <= delay + CLOCK_SKEW_MS)
    return { do: "wait", ms: Math.min(left, LONGEST_WAIT_MS) };
  return undefined;
}

/**
 * Applies `catch_up` to a slot whose request lay in the queue while its pool had no worker.
 * One that waited behind other runs is only late, however long that took.
 */
export function screenMissed(
  request: RunRequest,
  task: Task,
  poolUpMs: number,
  now: number,
): NotNow | undefined {
  const { slot } = request;
  const waited = now - Math.max(request.due_at, request.requested_at);
  if (
    slot === null ||
    request.forced ||
    request.attempt > 1 ||
    waited < MISSED_AFTER_MS ||
    poolUpMs >= waited
  )
    return undefined;

  const laterMissed = (nextSlot(task.schedule, task.timezone, slot) ?? Infinity) <= now - MISSED_AFTER_MS;
  const wanted = task.catch_up === "all" || (task.catch_up === "latest" && !laterMissed);
  if (wanted && now - slot <= task.catch_up_window * 1000) return undefined;
  const detail = `missed the slot at ${formatInstant(slot)}: pool '${request.pool}' had no worker`;
  return { do: "skip", reason: "missed", detail };
}
