import type { RunView } from "@belfry/api";
import type { History, RunRow } from "@belfry/history";
import { formatInstant } from "@belfry/schedule";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";

export function briefRun({ id, chain_id, ...row }: RunRow): RunView {
  const scheduled_for = row.scheduled_for === null ? null : formatInstant(row.scheduled_for);
  return {
    ...row,
    ts: iso(row.ts),
    forced: row.forced === 1,
    scheduled_for,
    params: JSON.parse(row.params),
    stdout: null,
    stderr: null,
  };
}

export function fullRun(history: History, row: RunRow): RunView {
  return { ...briefRun(row), ...history.runs.outputOf(row) };
}

export const noSuchRun = (id: string) => new Refusal(404, `Run '${id.slice(0, 100)}' not found`);

export function runOf(history: History, id: string): RunRow {
  const run = history.runs.get(id);
  if (!run) throw noSuchRun(id);
  return run;
}
