// Applies `overlap` and `max_parallel`: whether a run takes its task's turn, waits in line, or is skipped. No I/O.
import { LIMITS, type Place, type RunRequest, runsAtOnce, type Task, type Turn } from "@belfry/protocol";
import type { NotNow } from "../runs/screening.ts";

/** What has become of the runs that took a task's turn. */
export type TurnStatus =
  | { state: "busy" }
  /** A worker has gone quiet, and its lease is not yet over. */
  | { state: "unknown" }
  | {
      state: "free";
      freedAt: number;
      /** The start and end that the last run would have had, had it started when due. */
      ifOnTime: [number, number];
      /** The `since` of a `once` schedule that the last completed. */
      spent: number | null;
      /** Runs that are still going, fewer than the limit. */
      going: Place[];
      /** A retry that is waiting out its delay. */
      retry: Turn["retry"];
    };

export const FREE = {
  state: "free",
  freedAt: 0,
  ifOnTime: [0, 0],
  spent: null,
  going: [],
  retry: null,
} satisfies TurnStatus;

export const takesTurns = (task: Task) => runsAtOnce(task) < Infinity;

/**
 * Whether a slot is skipped in favour of a pending retry. Nobody is notified of that, so it lasts only for
 * `late_after`.
 */
function givesWayTo(retry: Turn["retry"], { retries, late_after }: Task, { due_at }: RunRequest): boolean {
  return retry !== null && retries > 0 && (late_after === 0 || due_at < retry.since + late_after * 1000);
}

/** The nak delay for a waiting run. It is a fallback: the worker that frees the turn normally requeues the run at once. */
function askAgainAfter(ahead: number): number {
  return Math.min(2000 + 1000 * ahead, 120_000);
}

export type TurnDecision = NotNow | { do: "take" | "join"; turn: Turn };

export function decideTurn(
  { task, request, place }: { task: Task; request: RunRequest; place: Place },
  turn: Turn,
  status: TurnStatus,
  now: number,
): TurnDecision {
  const spent_since = (status.state === "free" ? status.spent : null) ?? turn.spent_since;
  if (request.since !== null && request.since === spent_since) {
    return { do: "skip", reason: "cancelled", detail: "the task runs once, and has already succeeded" };
  }

  const limit = runsAtOnce(task);
  const overlap = {
    do: "skip",
    reason: "overlap",
    detail:
      limit > 1
        ? `${limit} runs of this task had not finished, which is its max_parallel`
        : "an earlier run of this task had not finished",
  } as const;
  const isBehindTest = turn.holder?.is_test === true;
  // Slots that were requested late wait their turn, but lateness must not run one that would have been skipped.
  if (task.overlap === "skip" && request.trigger === "schedule" && status.state === "free") {
    const [from, to] = status.ifOnTime;
    if (!isBehindTest && from <= request.due_at && request.due_at < to) return overlap;
    if (request.due_at >= from && givesWayTo(status.retry, task, request))
      return { ...overlap, detail: "an earlier run of this task was waiting to be retried" };
  }

  const others = turn.waiting.filter(({ run_id }) => run_id !== place.run_id);
  const inLine = others.length < turn.waiting.length;
  const skips = task.overlap === "skip" || (task.overlap === "allow" && task.max_parallel !== null);
  if (skips && !request.waits && !inLine) {
    if (status.state === "unknown") return { do: "wait", ms: askAgainAfter(0) };
    // A busy pool hands a request over late, when the run that it overlapped may be over.
    // An end that lies in the future was written by a wrong clock.
    const overlapped = status.state === "busy" || (request.due_at < status.freedAt && status.freedAt <= now);
    if (overlapped && !isBehindTest) {
      const wasOvertaken = status.state === "free" && request.due_at < status.ifOnTime[0];
      return wasOvertaken
        ? { ...overlap, detail: "it was held up, and a later run of this task went first" }
        : overlap;
    }
    if (others.some(({ is_test }) => !is_test)) return overlap;
  }

  const waiting = [...others, place].sort((a, b) => a.due_at - b.due_at || a.seq - b.seq);
  const ahead = waiting.indexOf(place);
  if (status.state === "free" && ahead === 0) {
    const { going: beside, retry } = status;
    return { do: "take", turn: { holder: place, beside, limit, retry, waiting: others, spent_since } };
  }
  if (turn.waiting.some(({ run_id, seq }) => run_id === place.run_id && seq === place.seq)) {
    return { do: "wait", ms: askAgainAfter(ahead) };
  }
  if (others.length >= LIMITS.backlog && !request.forced && request.attempt === 1) {
    return {
      do: "skip",
      reason: "overlap",
      detail: `${LIMITS.backlog} runs of this task are waiting, which is the limit`,
    };
  }
  return { do: "join", turn: { ...turn, waiting } };
}
