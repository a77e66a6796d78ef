import type { RunView } from "@belfry/api";
import { RUN_STATUSES } from "@belfry/protocol";
import { messageOf, sleep } from "@belfry/runtime";
import { z } from "zod";
import { type Api, Unreachable } from "../client/api.ts";
import { findRun, suggestingKeys } from "../client/names.ts";
import { isOpen } from "../runs/status.ts";
import { logEnd } from "./log-end.ts";
import { defineTool } from "./tool.ts";

const MOST_TASKS = 200;
const LOOK_MS = 500;
const LINES_AFTER_RUN = 50;

/** One line of JSON, without the fields that say nothing. */
const lineOf = (fields: object) =>
  JSON.stringify(fields, (_, value) => (value === null || value === "" ? undefined : value));

function runLine({ run_id, task_key, ts, status, reason, exit_code, duration_s, detail }: Partial<RunView>) {
  return lineOf({ run_id, task_key, ts, status, reason, exit_code, duration_s, detail });
}

const readRun = (api: Api, id: string) => api.call("GET /runs/{id}", { params: { id }, needs: ["status"] });

export const listTasks = defineTool({
  name: "list_tasks",
  description:
    "List Belfry's tasks, one JSON object a line, with their parameters and their last and next runs.",
  role: "viewer",
  input: z.strictObject({
    tag: z.string().optional().describe("Only those with this tag"),
    search: z.string().default("").describe("Only those with this text in their key, name or description"),
  }),
  async run({ tag, search }, { api }) {
    const { tasks } = await api.call("GET /tasks", { query: { tag }, needs: ["tasks"] });
    const found = Object.values(tasks).filter(({ key, name, description }) =>
      [key, name, description].join("\n").toLowerCase().includes(search.toLowerCase()),
    );
    const lines = found.slice(0, MOST_TASKS).map((task) => {
      const { key, name, description, tags, params, enabled, schedule_text, next_run, running } = task;
      const last_run = task.last_run && { run_id: task.last_run.run_id, status: task.last_run.status };
      return lineOf({
        key,
        name,
        description,
        tags,
        params,
        enabled,
        schedule_text,
        next_run,
        running,
        last_run,
      });
    });
    if (found.length > MOST_TASKS)
      lines.push(`[${found.length - MOST_TASKS} more; narrow it by tag or search]`);
    return lines.join("\n") || "[No tasks]";
  },
});

export const listRuns = defineTool({
  name: "list_runs",
  description: "List runs, newest first, one JSON object a line.",
  role: "viewer",
  input: z.strictObject({
    task: z.string().optional().describe("A task's key"),
    status: z.enum(RUN_STATUSES).optional(),
    limit: z.number().int().min(1).max(100).default(20),
  }),
  async run({ task, status, limit }, { api }) {
    const query = { task_key: task, status, limit, output: false };
    const { runs } = await api.call("GET /runs", { query, needs: ["runs"] });
    return runs.map(runLine).join("\n") || "[No runs]";
  },
});

export const runTask = defineTool({
  name: "run_task",
  description:
    "Run a task now, and return how it ended and the end of its log. A run that outlasts the wait, or a " +
    "cancelled call, goes on: do not start it again, but look at it with read_log.",
  role: "operator",
  input: z.strictObject({
    task: z.string().min(1).describe("The task's key"),
    params: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
    // Many clients give up on a call after a minute.
    wait: z.number().min(0).max(86_400).default(45).describe("Seconds to wait for it to end"),
  }),
  async run({ task: key, params, wait }, { api, stop }) {
    const query = { wait: false, require_worker: true };
    const asked = api.call("POST /tasks/{key}/run", {
      params: { key },
      query,
      body: { params },
      needs: ["run_id"],
    });
    const { run_id } = await suggestingKeys(api, key, asked);
    for (const giveUp = performance.now() + wait * 1000; ; await sleep(LOOK_MS, stop)) {
      const isLast = stop.aborted || performance.now() >= giveUp;
      try {
        const run = await readRun(api, run_id);
        if (isLast || !isOpen(run)) return `${runLine(run)}\n${await logEnd(api, run_id, LINES_AFTER_RUN)}`;
      } catch (error) {
        // The run has started, and an error without its id would tempt the agent to start it again.
        if (isLast || !(error instanceof Unreachable))
          return `${lineOf({ run_id, task_key: key })}\n[It was started, but cannot be followed: ${messageOf(error)}]`;
      }
    }
  },
});

export const readLog = defineTool({
  name: "read_log",
  description: "Return a run's state as a line of JSON, and then the last lines of its log, up to 20 KB.",
  role: "viewer",
  input: z.strictObject({
    run: z.string().min(1).describe("A run's id, or a task's key for its last run"),
    lines: z.number().int().min(1).max(5000).default(200),
    before: z.number().int().min(0).optional().describe("End at this offset, to read further back"),
  }),
  async run({ run, lines, before }, { api }) {
    const id = await findRun(api, run, ["running,success,failure,timeout", "queued,skipped"]);
    return `${runLine(await readRun(api, id))}\n${await logEnd(api, id, lines, before)}`;
  },
});
