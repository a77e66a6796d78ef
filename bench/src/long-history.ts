import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { HISTORY_FILE, openHistory } from "@belfry/history";
import { type RunFinished, randomId, runId } from "@belfry/protocol";

const TASKS = 100;
const SPAN_MS = 29 * 86_400_000;
const BATCH = 20_000;

export function runAt(index: number, at: number, task = `task-${index % TASKS}`): RunFinished {
  const failed = index % 47 === 0;
  const stdout = `copied ${index} files, and all is as it should be`;
  return {
    type: "finished",
    request: {
      run_id: runId(randomId(), 1),
      task_key: task,
      task_name: task,
      pool: "default",
      trigger: "schedule",
      attempt: 1,
      forced: false,
      reports: false,
      confirm: false,
      slot: at,
      since: 0,
      requested_at: at,
      due_at: at,
      waits: false,
      follows: null,
      params: {},
    },
    worker: "bench",
    started_at: at,
    policy: null,
    finished_at: at + 100,
    outcome: {
      status: failed ? "failure" : "success",
      reason: null,
      exit_code: Number(failed),
      duration_s: 0.1,
      stdout,
      stderr: failed ? "no space left on device" : null,
      detail: `exited ${Number(failed)} in 0.10s`,
    },
    missed: null,
    replaces_lost: false,
  };
}

/** Of 100 tasks, over the last 30 days. */
export function* monthOfRuns(count: number): Generator<RunFinished> {
  const start = Date.now() - SPAN_MS;
  for (let index = 0; index < count; index += 1)
    yield runAt(index, start + Math.floor((index / count) * SPAN_MS));
}

/** Gives a project a history, written as the gateway writes it. */
export function writeHistory(folder: string, runs: Iterator<RunFinished>): void {
  mkdirSync(join(folder, "data"));
  const history = openHistory(join(folder, "data", HISTORY_FILE));
  void history.useTimezone("UTC");
  for (let next = runs.next(); !next.done; ) {
    history.transaction(() => {
      for (let count = 0; count < BATCH && !next.done; count += 1, next = runs.next())
        history.recordRun(next.value, { toLog: false });
    });
  }
  history.close();
}
