// What is said about a run's terminal. Its host is the run's worker, or the `belfry share` that it mirrors.

import { z } from "zod";
import { hashOf } from "./ids.ts";
import { TERMINAL_LIMITS } from "./limits.ts";

export const terminalSizeSchema = z.object({
  columns: z.number().int().min(2).max(TERMINAL_LIMITS.columns),
  rows: z.number().int().min(1).max(TERMINAL_LIMITS.rows),
});
export type TerminalSize = z.infer<typeof terminalSizeSchema>;

export const SHARE_TYPISTS = ["admin", "operator", "nobody"] as const;

/** In the start of a run that has a terminal. */
export const runTerminalSchema = z.object({
  /** What is typed is sealed for this key, since all workers share a login and could hear one another's calls. */
  public_key: z.string().max(100),
  /** Only for a share: the lowest role that may type. */
  share: z.object({ typists: z.enum(SHARE_TYPISTS) }).optional(),
});
export type RunTerminal = z.infer<typeof runTerminalSchema>;

export const screenUpdateSchema = z.object({
  /** To be written to a terminal. */
  text: z.string(),
  /** Set when `text` draws the whole screen, on a fresh terminal of this size. */
  size: z.object({ columns: z.number(), rows: z.number() }).nullable(),
  /** Where to ask from next. */
  next: z.number(),
});
export type ScreenUpdate = z.infer<typeof screenUpdateSchema>;

/** A terminal that has gone quiet at a prompt, as its host's beat tells of it. A beat holds nothing of the screen. */
export const waitSchema = z.object({
  id: z.string().max(64),
  run_id: z.string(),
  /** The instance that answers calls about it. */
  host: z.string(),
  /** Nobody is typing, and it does not come too soon after the last, so the phone may be told. */
  is_due: z.boolean(),
});
export type Wait = z.infer<typeof waitSchema>;

/** What a wait is about. */
export const promptSchema = z.object({
  wait_id: z.string(),
  task_key: z.string(),
  task_name: z.string(),
  lines: z.array(z.string()),
  /** The labels of the task's replies. */
  replies: z.array(z.string()),
});
export type Prompt = z.infer<typeof promptSchema>;

export const typingSchema = z.object({
  run_id: z.string(),
  /** One of the two: text that is sealed for the terminal's key, or the label of one of the wait's replies. */
  sealed: z.string().optional(),
  reply: z.string().optional(),
  /** It is typed only while this wait stands. */
  wait_id: z.string().optional(),
  /** What a sender has sent under this number, or under a higher one, is not typed again. */
  order: z.object({ sender: z.string(), seq: z.number() }).optional(),
});
export type Typing = z.infer<typeof typingSchema>;

/** `stale`: the wait is over. `full`: the program has yet to read what came before. */
export const TYPING_RESULTS = ["typed", "stale", "full", "refused", "ended"] as const;
export type TypingResult = (typeof TYPING_RESULTS)[number];

/** A share is in the history under this key, with this trigger. */
export const SHARE = { taskKey: "(share)", trigger: "share" } as const;

/** Everyone who sees a share knows its run's id, and only the share knows the key that it follows from. */
export const shareBaseId = (key: string) => hashOf(`share\0${key}`).slice(0, 24);
