// What is true of a task, an alert or a problem, beside what the user was last told of it.
import { z } from "zod";

/** What has been kept from the user since they were last told. The counts can be added and subtracted. */
const withheldSchema = z.object({
  /** When the wait for a summary began. */
  since: z.number(),
  /** When the first of these things happened. */
  first_at: z.number(),
  failures: z.number(),
  /** Successes and outputs that were to be notified. */
  others: z.number(),
  /** Runs that ended with one of their task's `warning_codes`. */
  warnings: z.number(),
  /** Things that are worth telling even if the user knows how the subject stands. */
  news: z.number(),
  /** How many were held back by a mute or a window, and how many ntfy refused. */
  quiet: z.number(),
  refused: z.number(),
  /** It comes of a muted alert's flapping, so each change starts the wait again. */
  flapping: z.boolean(),
  /** The latest texts that would otherwise be lost. */
  notes: z.array(z.string()),
  /** The notification that was added last, so that adding it again changes nothing. */
  last_id: z.string(),
});
export type Withheld = z.infer<typeof withheldSchema>;

export const standingSchema = z.object({
  name: z.string(),
  topic: z.string().nullable(),
  priority: z.number(),
  /** A task's own, if it has any. */
  channels: z.array(z.string()).optional(),
  /** What is true: the stretch of failing that it is in, or null when it is well. `successes` are in a row. */
  incident: z
    .object({ id: z.string(), since: z.number(), failures: z.number(), successes: z.number() })
    .nullable(),
  /** Why it last failed, in a line. */
  cause: z.string().nullable(),
  /** The incident that the user believes it to be in. Null when they believe it to be well. */
  told: z.string().nullable(),
  /** Where in the outbox the notification lay that set `told`. */
  told_seq: z.number(),
  /** Null when there is nothing to tell. */
  withheld: withheldSchema.nullable(),
});
export type Standing = z.infer<typeof standingSchema>;

const SUBJECT_KINDS = ["task", "alert", "problem"] as const;
const subjectSchema = z.object({ kind: z.enum(SUBJECT_KINDS), key: z.string() });
/** A task, an alert or a problem. */
export type Subject = z.infer<typeof subjectSchema>;

/** What a notification tells of one subject, with all that is needed to take it back if ntfy refuses it. */
export const tellingSchema = subjectSchema.extend({
  /** The standing's `told`, after this notification and before it. */
  told: z.string().nullable(),
  before: z.string().nullable(),
  content: withheldSchema,
});
export type Telling = z.infer<typeof tellingSchema>;

/** Ends the reason of a notification that was not sent, and whose news will be. */
export const KEPT_FOR_SUMMARY = "; it is kept for a summary";
