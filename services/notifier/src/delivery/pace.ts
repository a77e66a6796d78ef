// How long to wait between tries, and when a backlog is merged.
import type { Attempt } from "./state.ts";

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
/** ntfy's default limit gives one more request in this time. It sends no Retry-After, and bans those who keep asking. */
const RATE_LIMIT_MS = 5000;
const LONGEST_RATE_PAUSE_MS = 60_000;
const QUOTA_PAUSE_MS = 600_000;

/** A backlog longer than this is merged: past a limit, where each message costs seconds, and after an outage. */
const MERGE_ABOVE = { limited: 10, down: 30 };

export interface Pace {
  /** What last held delivery up. It stands until the outbox is empty. */
  heldUp: keyof typeof MERGE_ABOVE | undefined;
  /** Tries that have failed in a row. */
  failures: number;
  /** Before the next try. */
  pauseMs: number;
}

export const FULL_SPEED: Pace = { heldUp: undefined, failures: 0, pauseMs: 0 };

export function paceAfter({ heldUp, failures }: Pace, attempt: Attempt): Pace {
  if (attempt.result !== "failed")
    return { heldUp, failures: 0, pauseMs: heldUp === "limited" ? RATE_LIMIT_MS : 0 };
  if (!attempt.limit) {
    const pauseMs = Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS);
    return { heldUp: "down", failures: failures + 1, pauseMs };
  }
  const inARow = heldUp === "limited" ? failures : 0;
  const pauseMs =
    attempt.limit === "quota" ? QUOTA_PAUSE_MS : Math.min(RATE_LIMIT_MS * 2 ** inARow, LONGEST_RATE_PAUSE_MS);
  return { heldUp: "limited", failures: inARow + 1, pauseMs: Math.max(pauseMs, attempt.waitMs ?? 0) };
}

export function shouldMerge({ heldUp }: Pace, waiting: number): boolean {
  return heldUp !== undefined && waiting > MERGE_ABOVE[heldUp];
}

/** Keeps the pace of one queue. */
export function createPacer() {
  const startedAt = Date.now();
  let pace = FULL_SPEED;
  let lastTry = { at: 0, destination: "" };

  return {
    pace: () => pace,

    /** A notifier that has just started knows of an outage only by finding something older than itself. */
    noteHead(decidedAt: number): void {
      if (decidedAt < startedAt) pace = { ...pace, heldUp: pace.heldUp ?? "down" };
    },

    noteAttempt(attempt: Attempt, destination: string): void {
      lastTry = { at: performance.now(), destination };
      pace = paceAfter(pace, attempt);
    },

    noteEmptyQueue(): void {
      pace = { ...pace, heldUp: undefined };
    },

    /** Milliseconds until the next try. New settings deserve one at once. */
    pauseBeforeTry(destination: string): number {
      if (destination !== lastTry.destination) pace = { ...FULL_SPEED, heldUp: pace.heldUp && "down" };
      return lastTry.at + pace.pauseMs - performance.now();
    },
  };
}
