import { z } from "zod";
import { chainLinkSchema } from "./chain.ts";
import { poolSchema } from "./field-schemas.ts";
import { RUN_ID_PATTERN } from "./ids.ts";
import { logSummarySchema } from "./log.ts";
import { sealedValuesSchema } from "./secrets.ts";
import { type Task, taskSchema } from "./task.ts";
import { runTerminalSchema } from "./terminal.ts";

/** Milliseconds since 1970, within what a Date can print. */
export const instantSchema = z.number().min(0).max(253_402_300_799_999);

/** Asks for one run. Publishing it twice is harmless, because a run id can be claimed only once. */
export const runRequestSchema = z.object({
  run_id: z.string().regex(RUN_ID_PATTERN),
  task_key: z.string(),
  task_name: z.string(),
  pool: poolSchema,
  /** docs/runs.md lists them. Open, so that a newer release can add one. */
  trigger: z.string(),
  attempt: z.number().int().min(1),
  /** Started by hand, or a retry of a run that was. Never notifies, and runs even when the task is disabled. */
  forced: z.boolean(),
  /** Started by a button, so its outcome goes back to the phone. */
  reports: z.boolean(),
  /** Needs a yes from the phone, whatever its task says. */
  confirm: z.boolean(),
  slot: instantSchema.nullable(),
  /**
   * Identifies the task's schedule: its catalog entry's `since` when the slot came due. Null when the run is not
   * for a slot.
   */
  since: z.number().nullable(),
  requested_at: instantSchema,
  /** When the run may start: later than `requested_at` under jitter and retry delays. */
  due_at: instantSchema,
  /** Under `overlap: skip`, waits for its turn where an on-time slot would be skipped. */
  waits: z.boolean(),
  /** The run requested just before this one in the same batch, which should go first. */
  follows: z.string().regex(RUN_ID_PATTERN).nullable(),
  /** A secret one reads `***` here, and has its value in `sealed_params`. */
  params: z.record(z.string(), z.string()),
  sealed_params: sealedValuesSchema.optional(),
  /** For a follow-up: how many runs it and its own follow-ups may still come to. */
  chain_room: z.number().optional(),
  chain: chainLinkSchema.optional(),
  /** For a webhook: the key under which the bus holds the request's body, and the sender's name for the event. */
  webhook: z.object({ body: z.string(), event: z.string() }).optional(),
  /** For a `startup` task: only a worker on the machine that has this boot may run it. */
  boot_id: z.string().optional(),
  /** For a test of an unsaved draft, which has a key of its own: the key of the task that is being edited. */
  draft_of: z.string().optional(),
});
export type RunRequest = z.infer<typeof runRequestSchema>;

/** What happens after a run, fixed when it starts so that an edit of the task cannot lose a notification. */
const policySchema = taskSchema
  .pick({
    retries: true,
    retry_delay: true,
    on_success: true,
    on_failure: true,
    joins: true,
    leads_to_join: true,
    notify_on_success: true,
    notify_on_failure: true,
    notify_on_recovery: true,
    notify_on_output: true,
    notify_after: true,
    notify_repeat: true,
    attach_log: true,
    topic: true,
    channels: true,
    priority: true,
  })
  .extend({ once: z.boolean() });
export type Policy = z.infer<typeof policySchema>;

export function policyOf(task: Task): Policy {
  return policySchema.parse({ ...task, once: task.schedule.frequency === "once" });
}

export const FINISHED_STATUSES = ["success", "failure", "timeout", "skipped"] as const;
export const RUN_STATUSES = ["queued", "running", ...FINISHED_STATUSES] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export const outcomeSchema = z.object({
  status: z.enum(FINISHED_STATUSES),
  /** docs/runs.md lists them. Open, like `trigger`. */
  reason: z.string().nullable(),
  exit_code: z.number().int().nullable(),
  duration_s: z.number(),
  stdout: z.string().nullable(),
  stderr: z.string().nullable(),
  detail: z.string(),
  /** What a successful run wrote to BELFRY_OUTPUT. */
  outputs: z.record(z.string(), z.string()).optional(),
  /** Processor time and peak memory, where they could be measured. */
  cpu_s: z.number().optional(),
  max_rss_kb: z.number().optional(),
  log: logSummarySchema.optional(),
});
export type Outcome = z.infer<typeof outcomeSchema>;

const runQueuedSchema = z.object({
  type: z.literal("queued"),
  request: runRequestSchema,
  /** Where the request lies in its stream. */
  request_seq: z.number(),
});
export type RunQueued = z.infer<typeof runQueuedSchema>;

const runStartedSchema = z.object({
  type: z.literal("started"),
  request: runRequestSchema,
  worker: z.string(),
  started_at: instantSchema,
  policy: policySchema,
  terminal: runTerminalSchema.optional(),
});
export type RunStarted = z.infer<typeof runStartedSchema>;

export const runFinishedSchema = z.object({
  type: z.literal("finished"),
  request: runRequestSchema,
  /** `worker`, `started_at` and `policy` are null when the run was skipped. */
  worker: z.string().nullable(),
  started_at: instantSchema.nullable(),
  policy: policySchema.nullable(),
  finished_at: instantSchema,
  outcome: outcomeSchema,
  /** Set when this record stands for the missed slots from `request.slot` to `last_slot`. */
  missed: z.object({ count: z.number(), last_slot: instantSchema }).nullable(),
  /** True for a result that arrived after the run had been recorded as `worker_lost`. */
  replaces_lost: z.boolean(),
});
export type RunFinished = z.infer<typeof runFinishedSchema>;

/** A run's entry in the ledger. The newest one is the truth about the run. */
export const runRecordSchema = z.discriminatedUnion("type", [runStartedSchema, runFinishedSchema]);
export type RunRecord = z.infer<typeof runRecordSchema>;

export const runEventSchema = z.discriminatedUnion("type", [
  runQueuedSchema,
  runStartedSchema,
  runFinishedSchema,
]);
export type RunEvent = z.infer<typeof runEventSchema>;

/** As the bus holds it. Runs that were queued at about the same time share one write. */
export const runEventsSchema = z
  .discriminatedUnion("type", [
    runQueuedSchema.extend({ others: z.array(runQueuedSchema).default([]) }),
    runStartedSchema,
    runFinishedSchema,
  ])
  .transform((event): RunEvent[] => {
    if (event.type !== "queued") return [event];
    const { others, ...first } = event;
    return [first, ...others];
  });
