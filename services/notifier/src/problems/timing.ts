// How long a problem must stand before it is told, and stay away before its all-clear.
import {
  HOUR_MS,
  hasLapsed,
  kindOfProblem,
  type NotifierSettings,
  type ProblemRecord,
} from "@belfry/protocol";

const SILENCE_AFTER_MS = 20_000;
const CLEAR_AFTER_MS = 10_000;
const LONGEST_CLEAR_AFTER_MS = 30 * 60_000;
/** A problem that comes back sooner than this after its end is flapping. */
const RELAPSE_MS = HOUR_MS;

/** These have fixed times, whatever `problem_after` says. */
const hasFixedTimes = (key: string) => ["scheduler", "pool"].includes(kindOfProblem(key));
/** A part of Belfry is not there. That is told at once, through any mute and however much else has been. */
export const isSilence = (key: string) => hasFixedTimes(key) || ["gateway", "bus"].includes(key);

export const raiseAfter = (key: string, settings: NotifierSettings) =>
  hasFixedTimes(key) ? SILENCE_AFTER_MS : settings.problem_after * 1000;

/** How long a problem must stay away before its all-clear. Each relapse triples it, so flapping is one long problem. */
export function clearAfter(
  { key, relapses }: Pick<ProblemRecord, "key" | "relapses">,
  settings: NotifierSettings,
): number {
  const growth = 3 ** relapses;
  if (hasFixedTimes(key)) return Math.min(CLEAR_AFTER_MS * growth, LONGEST_CLEAR_AFTER_MS);
  const first = Math.min(CLEAR_AFTER_MS, Math.max(1, settings.problem_after) * 1000);
  // Two intervals, because a task that is late again and again is on time for at least one in between.
  const longest = Math.min(2 * settings.summary_interval * 1000 || Infinity, LONGEST_CLEAR_AFTER_MS);
  return Math.max(first, Math.min(first * growth, longest));
}

export function relapsesAfter(earlier: ProblemRecord | undefined, now: number): number {
  if (!earlier || earlier.cleared_at === null) return earlier?.relapses ?? 0;
  return hasLapsed(earlier.cleared_at, RELAPSE_MS, { at: now, now }) ? 0 : earlier.relapses + 1;
}
