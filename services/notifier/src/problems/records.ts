// The stored records of problems, and the changes to them that need no judgement.
import type { Notification, ProblemRecord, ProblemRecords, Standing } from "@belfry/protocol";
import { markTold } from "../summaries/standing.ts";

/** A record that is over is kept in case it relapses, or the news of its end is refused. */
const ENDED_KEPT = 200;

export const NO_RECORDS: ProblemRecords = { records: [], sent_at: [], unsent: [] };

export const isOpen = (record: ProblemRecord) => record.standing.incident !== null;

export function withoutOldest(records: ProblemRecord[]): ProblemRecord[] {
  const ended = records.filter((record) => !isOpen(record) && record.standing.withheld === null);
  const oldest = new Set(ended.sort((a, b) => (b.cleared_at ?? 0) - (a.cleared_at ?? 0)).slice(ENDED_KEPT));
  return records.filter((record) => !oldest.has(record));
}

export function withStanding(
  before: ProblemRecords,
  key: string,
  change: (standing: Standing) => Standing,
): ProblemRecords {
  const records = before.records.map((record) =>
    record.key === key ? { ...record, standing: change(record.standing) } : record,
  );
  return { ...before, records };
}

/** `seq` is its place in the outbox, or undefined if it went straight out. */
export function afterSending(
  before: ProblemRecords,
  { id, tells }: Notification,
  seq: number | undefined,
  now: number,
): ProblemRecords {
  let state = { ...before, unsent: before.unsent.filter((other) => other.id !== id) };
  if (state.unsent.length === before.unsent.length) return before;
  for (const telling of tells) {
    state = withStanding(state, telling.key, (standing) => ({
      ...markTold(standing, { telling, seq: seq ?? Infinity, isSummary: false, now }),
      told_seq: Math.max(standing.told_seq, seq ?? 0),
    }));
  }
  return state;
}
