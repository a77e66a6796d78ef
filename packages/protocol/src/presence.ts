import { z } from "zod";
import { problemSchema } from "./problem.ts";
import { waitSchema } from "./terminal.ts";

export const SERVICES = ["scheduler", "worker", "notifier", "gateway"] as const;
export type ServiceName = (typeof SERVICES)[number];

export const workerStateSchema = z.object({
  pools: z.array(z.string()),
  concurrency: z.number(),
  running: z.array(z.string()),
  /** Finishing its runs and taking no more. */
  draining: z.boolean(),
  /** What it can run beyond the first release's tasks. */
  features: z.array(z.string()).default([]),
  /** Changes when its machine boots. */
  boot_id: z.string().optional(),
});
export type WorkerState = z.infer<typeof workerStateSchema>;

/** What a worker may have to know of the others. */
export const peerQuestionSchema = z.object({
  worker: z.string().optional(),
  run_id: z.string().optional(),
  pool: z.string().optional(),
});
export type PeerQuestion = z.infer<typeof peerQuestionSchema>;

export const peerAnswerSchema = z.object({
  /** Of that worker. It is `silent` until its lease is over. */
  state: z.enum(["live", "silent", "gone"]),
  /** Whether a live worker had that run in hand at its last beat. */
  is_running: z.boolean(),
  /** The live workers of that pool. */
  workers: z.array(
    workerStateSchema
      .pick({ draining: true, features: true, boot_id: true })
      .extend({ in_touch_ms: z.number() }),
  ),
});
export type PeerAnswer = z.infer<typeof peerAnswerSchema>;

/** Every service instance says this about itself every few seconds. */
export const beatSchema = z.object({
  /** New at each start. */
  id: z.string(),
  service: z.string(),
  host: z.string(),
  version: z.string(),
  started_at: z.number(),
  /** How long it has been in touch with the bus without a break. */
  in_touch_ms: z.number(),
  /** `join` asks everyone to beat at once; `leave` is the last word of a clean stop. */
  phase: z.enum(["join", "stay", "leave"]),
  /** The bus keeps failing to store what this instance sends. */
  refused: z.boolean(),
  /** A gateway that has yet to put the config on the bus. What is there may be outdated. */
  publishing: z.boolean().default(false),
  /** What only this instance can see to be wrong. A beat needs no disk, so these are heard when it is full. */
  problems: z.array(problemSchema).default([]),
  /** The keys of problems that it has yet to look for, since its start or a change of the config. */
  unchecked: z.array(z.string()).default([]),
  /** Its terminals that wait for a person. The gateway speaks for shares. */
  waits: z.array(waitSchema).default([]),
  /** It hears so many workers that they should stop listening to one another, and it will answer their questions. */
  hears_crowd: z.boolean().default(false),
  /** It understands several `queued` events in one message, where the first release would see only the first. */
  reads_shared_events: z.boolean().default(false),
  /** It rides in a beat, since a worker's login may already send those. */
  question: peerQuestionSchema.optional(),
  worker: workerStateSchema.nullable(),
});
export type Beat = z.infer<typeof beatSchema>;
