import { z } from "zod";
import { MOST_BUTTONS } from "./action.ts";
import { instantSchema } from "./run.ts";
import { placeSchema } from "./state.ts";
import { SKEW_MS } from "./time.ts";

export const APPROVE = "Approve";
export const DENY = "Deny";

/** How many the bus keeps, open or closed. */
export const MOST_QUESTIONS = 5000;

export const LONGEST_TIMEOUT_S = 7 * 86_400;
const LONGEST_QUESTION = 4000;
export const LONGEST_DETAILS = 60_000;
export const LONGEST_OPTION = 40;
/** For a question that has a page. Any other has as many as a notification has buttons. */
export const MOST_OPTIONS = 10;

const TOO_MANY_OPTIONS = `a question has at most ${MOST_BUTTONS} options, or ${MOST_OPTIONS} if it takes text or several`;

/** A question as a person or a script puts it. */
export const askingSchema = z
  .object({
    question: z
      .string()
      .trim()
      .min(1, "the question is empty")
      .max(LONGEST_QUESTION, `a question is at most ${LONGEST_QUESTION} characters`),
    title: z.string().max(200).nullish(),
    options: z
      .array(
        z
          .string()
          .trim()
          .min(1, "an option is empty")
          .max(LONGEST_OPTION, `an option is at most ${LONGEST_OPTION} characters`),
      )
      .refine((options) => new Set(options).size === options.length, "an option is given twice")
      .optional()
      .describe("Approve and Deny by default; with text, none"),
    timeout: z
      .number("use a number of seconds")
      .positive("use a number of seconds above 0")
      .max(LONGEST_TIMEOUT_S, `the timeout is at most ${LONGEST_TIMEOUT_S} seconds`)
      .default(120)
      .describe("Seconds"),
    text: z.boolean().optional().describe("Take a typed answer"),
    text_label: z.string().max(200).nullish().describe("What stands above the text box"),
    multiple: z.boolean().optional().describe("Take several options at once"),
    details: z
      .string()
      .max(LONGEST_DETAILS, `details are at most ${LONGEST_DETAILS} characters`)
      .nullish()
      .describe("Shown on the question's page, and not in its notification"),
    while_waiting: z
      .boolean()
      .optional()
      .describe("Close it soon after the last request that waits for it has ended"),
  })
  .superRefine(({ options, text, multiple }, context) => {
    const refuse = (message: string) => context.addIssue({ code: "custom", path: ["options"], message });
    if (options?.length === 0 && !text) refuse("a question needs an option, unless it takes text");
    if (options && options.length > (text || multiple ? MOST_OPTIONS : MOST_BUTTONS))
      refuse(TOO_MANY_OPTIONS);
    if (multiple && (options?.length ?? 0) < 2) refuse("to choose several, there must be at least two");
  })
  .transform((asking) => ({ ...asking, options: asking.options ?? (asking.text ? [] : [APPROVE, DENY]) }));
export type Asking = z.infer<typeof askingSchema>;

/** What buttons alone cannot show or take. A question that has it gets a page. */
const formSchema = z.object({
  text: z.boolean(),
  text_label: z.string().nullable(),
  multiple: z.boolean(),
  /** Dropped when the question closes. */
  details: z.string().nullable(),
});
export type Form = z.infer<typeof formSchema>;

export const questionSchema = z.object({
  /** For an approval, the run's id. */
  id: z.string().regex(/^[0-9a-z-]{1,64}$/),
  title: z.string().nullable(),
  text: z.string(),
  options: z.array(z.string()),
  asked_by: z.string(),
  asked_at: instantSchema,
  expires_at: instantSchema,
  task_key: z.string().nullable(),
  run_id: z.string().nullable(),
  /** For an approval: the run that waits for it. */
  holds: placeSchema.nullable(),
  /** Its notification has reached the outbox. */
  announced: z.boolean(),
  /** Null while it is open. `option` is null when it closed unanswered, and `by` then says why. */
  answer: z
    .object({
      option: z.string().nullable(),
      by: z.string(),
      at: instantSchema,
      /** For any answer but a single option, which `option` then only sums up. */
      chosen: z.array(z.string()).optional(),
      typed: z.string().nullable().optional(),
    })
    .nullable(),
  form: formSchema.optional(),
  /** The gateway closes it when its asker no longer waits. */
  while_waiting: z.boolean().optional(),
});
export type Question = z.infer<typeof questionSchema>;

/** Who closed a question that was withdrawn. No token can have this name, because of its space. */
export const ITS_ASKER = "its asker";

export function poseQuestion(
  asking: Asking,
  now: number,
  fields: Pick<Question, "id" | "asked_by"> & Partial<Question>,
): Question {
  const { question, title, options, timeout, while_waiting } = asking;
  const { text = false, text_label = null, multiple = false, details = null } = asking;
  const form = text || multiple || details ? { text, text_label, multiple, details } : undefined;
  const times = { asked_at: now, expires_at: now + Math.round(timeout * 1000) };
  const unattached = { task_key: null, run_id: null, holds: null, announced: false, answer: null };
  return {
    title: title ?? null,
    text: question,
    options,
    form,
    while_waiting,
    ...times,
    ...unattached,
    ...fields,
  };
}

export function hasExpired(question: Question, now: number): boolean {
  return now >= question.expires_at || now < question.asked_at - SKEW_MS;
}
