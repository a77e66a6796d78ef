// py-scheduler's view of the history: finished runs, by local day.
import { z } from "zod";
import type { Endpoints } from "./endpoint.ts";
import { runViewSchema } from "./runs.ts";
import { day } from "./shared.ts";

const ofTask = z.object({ task_key: z.string().optional() });
const entries = z.object({ count: z.number(), entries: z.array(runViewSchema) });
const range = { start: z.string(), end: z.string() };
const taskSummary = z.object({
  total: z.number(),
  success: z.number(),
  warning: z.number().describe("Those of the successes whose exit code was a warning"),
  failure: z.number(),
  timeout: z.number(),
  error_rate: z.number(),
});

export const dailyLogEndpoints = {
  "GET /logs/{date}": {
    summary: "A day's finished runs",
    role: "viewer",
    scope: "handler",
    query: ofTask,
    reply: entries.extend({ date: z.string() }),
  },
  "GET /logs/range/query": {
    summary: "The finished runs of several days",
    role: "viewer",
    scope: "handler",
    query: ofTask.extend({ start: day, end: day }),
    reply: entries.extend({ ...range, task_key: z.string().nullable() }),
  },
  "GET /logs/stats/summary": {
    summary: "Counts per task, over the last days",
    role: "viewer",
    scope: "handler",
    query: z.object({
      days: z.coerce.number({ error: "use a number from 1 to 90" }).int().min(1).max(90).default(7),
    }),
    reply: z.object({ days: z.number(), ...range, tasks: z.record(z.string(), taskSummary) }),
  },
} satisfies Endpoints;
