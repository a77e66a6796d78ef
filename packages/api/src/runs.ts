import { NOTIFICATION_STATES, RUN_STATUSES } from "@belfry/protocol";
import { isCalendarDate } from "@belfry/schedule";
import { z } from "zod";
import type { Endpoints } from "./endpoint.ts";
import { limit, success, truth } from "./shared.ts";
import { terminalViewSchema, waitViewSchema } from "./terminals.ts";

export const runViewSchema = z
  .object({
    ts: z.string().describe("When it started; or, if it has not, when it was queued or skipped"),
    task_key: z.string(),
    task_name: z.string(),
    status: z.enum(RUN_STATUSES),
    exit_code: z.number().nullable(),
    duration_s: z.number().nullable(),
    forced: z.boolean(),
    detail: z.string().nullable(),
    stdout: z.string().nullable(),
    stderr: z.string().nullable(),
    run_id: z.string(),
    scheduled_for: z.string().nullable(),
    attempt: z.number(),
    worker: z.string().nullable(),
    trigger: z.string(),
    reason: z.string().nullable(),
    pool: z.string(),
    params: z.record(z.string(), z.string()),
    missed_count: z
      .number()
      .nullable()
      .describe("Set when this one record stands for that many missed slots"),
    parent_run_id: z.string().nullable().describe("The run that started it"),
    cpu_s: z.number().nullable().describe("Processor time, of a run on its worker"),
    max_rss_kb: z.number().nullable().describe("The peak memory of its largest process, where it is known"),
  })
  .meta({ id: "Run" });

export type RunView = z.infer<typeof runViewSchema>;

const runNotificationSchema = z
  .object({
    state: z.enum([...NOTIFICATION_STATES, "none"]).describe("none: the run called for no notification"),
    message: z.string(),
  })
  .nullable()
  .describe("What became of the run's notification, and why. Null until the run has finished");

export type RunNotification = NonNullable<z.infer<typeof runNotificationSchema>>;

const STATUSES = RUN_STATUSES.join("|");
const when = z
  .string()
  .refine(
    (text) =>
      isCalendarDate(text.slice(0, 10)) &&
      (text.length === 10 || (/(Z|[+-]\d\d:\d\d)$/.test(text) && !Number.isNaN(Date.parse(text)))),
    "use a day such as 2027-03-14, or an instant such as 2027-03-14T07:00:00Z",
  );

const filters = z.object({
  task_key: z.string().optional(),
  status: z
    .string()
    .regex(
      new RegExp(`^(${STATUSES})(,(${STATUSES}))*$`),
      `use ${RUN_STATUSES.join(", ")}, with commas between several`,
    )
    .optional(),
  q: z.string().max(500).optional().describe("Text in the log or the detail"),
  from: when.optional(),
  to: when.optional().describe("Included"),
});

export type RunFilters = z.infer<typeof filters>;

const listQuery = filters.extend({
  id_prefix: z
    .string()
    .regex(/^[0-9a-f-]{1,30}$/, "use the start of a run's id")
    .optional()
    .describe("In place of the other filters"),
  limit,
  cursor: z
    .string()
    .regex(/^\d{1,15}_\d{1,15}$/, "use the next_cursor of the page before")
    .optional(),
  output: truth(true).describe("false leaves stdout and stderr null"),
});

const exportQuery = filters.extend({
  format: z.enum(["csv", "jsonl"], "use csv or jsonl").default("jsonl"),
});

const waitingSchema = z
  .object({
    for: z.enum(["time", "worker", "seat", "turn", "approval", "lock", "input"]),
    message: z.string(),
    run_ids: z.array(z.string()).describe("The runs that hold it up"),
    question_id: z.string().nullable().describe("The approval to answer"),
    wait: waitViewSchema.optional().describe("The prompt at which its terminal has stopped"),
  })
  .meta({ id: "Waiting" });

export type Waiting = z.infer<typeof waitingSchema>;

export const waiting = waitingSchema
  .nullish()
  .describe("What a queued run, or one in a terminal, waits for. Its detail says the same");
const texts = z.record(z.string(), z.string());
const page = z.object({
  runs: z.array(runViewSchema.extend({ waiting })),
  next_cursor: z.string().nullable(),
});
const oneRun = runViewSchema.extend({
  notification: runNotificationSchema,
  waiting,
  inputs: texts.describe("The outputs of the runs before it in its chain"),
  outputs: texts.describe("What it wrote to BELFRY_OUTPUT"),
  terminal: terminalViewSchema,
  can_rerun: z.boolean(),
  rerun_id: z.string().nullable().describe("The run that was started to make this one good"),
});

export const runEndpoints = {
  "GET /runs": {
    summary: "Runs, newest first",
    role: "viewer",
    scope: "handler",
    query: listQuery,
    reply: page,
  },
  "GET /runs/export": {
    summary: "Every matching run, as CSV or JSONL",
    role: "viewer",
    scope: "handler",
    query: exportQuery,
    reply: "text/csv",
  },
  "GET /runs/{id}": {
    summary: "One run",
    role: "viewer",
    scope: "run",
    reply: oneRun,
  },
  "POST /runs/{id}/cancel": {
    summary: "Cancel a waiting or running run",
    role: "operator",
    scope: "run",
    reply: success.extend({ run_id: z.string() }),
  },
} satisfies Endpoints;
