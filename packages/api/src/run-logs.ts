// What a run has printed.
import { z } from "zod";
import type { Endpoints } from "./endpoint.ts";
import { limit, truth } from "./shared.ts";

const outputChunkSchema = z
  .object({
    stream: z.enum(["stdout", "stderr"]),
    text: z.string(),
    at: z.number().describe("Where it begins in the log, in bytes as they were printed"),
    next: z.number().describe("Where it ends"),
    line: z
      .number()
      .nullable()
      .describe("The line in which it begins. Null for the note of what is left out"),
  })
  .meta({ id: "OutputChunk" });

/** A piece of what a run has printed. */
export type OutputChunk = z.infer<typeof outputChunkSchema>;

const offset = z.coerce.number({ error: "use an offset in bytes, from 0 up" }).int().min(0);
const lines = z.coerce.number({ error: "use a number of lines from 1 to 5000" }).int().min(1).max(5000);

const logPageQuery = z.object({
  from: offset.optional().describe("The page that begins here. With none of the three, the first"),
  before: offset.optional().describe("The page that ends here, or at the log's end if that is sooner"),
  around: offset.optional().describe("The page that begins a few lines before here"),
  lines: lines.default(1000),
});

const logPage = z.object({
  chunks: z.array(outputChunkSchema),
  from: z.number().describe("Where the page begins"),
  next: z.number().describe("Where it ends"),
  size: z.number().describe("The log's length so far, with what is left out"),
});

const logSearchQuery = z.object({
  q: z.string("give the text to look for").max(500).describe("Text within one line, in any case"),
  from: offset.default(0),
  limit,
});

const logMatches = z.object({
  matches: z.array(
    z.object({
      at: z.number().describe("Where the text begins in the log"),
      line: z.number(),
      text: z.string().describe("The line, or of a long one the part around the match"),
    }),
  ),
  next: z.number().nullable().describe("Where to go on from. Null at the log's end"),
});

export const runLogEndpoints = {
  "GET /runs/{id}/output": {
    summary: "A run's output so far, and as it comes (SSE)",
    role: "viewer",
    scope: "run",
    query: z.object({
      follow: truth(true),
      from: offset.default(0).describe("The next of the last event, to go on after a break"),
      tail: lines.optional().describe("Begin this many lines before the end, and skip ahead in a flood"),
    }),
    reply: "text/event-stream",
  },
  "GET /runs/{id}/log": {
    summary: "A run's whole output so far, in the order in which it was written",
    role: "viewer",
    scope: "run",
    reply: "text/plain",
  },
  "GET /runs/{id}/log/page": {
    summary: "A page of a run's log",
    role: "viewer",
    scope: "run",
    query: logPageQuery,
    reply: logPage,
  },
  "GET /runs/{id}/log/search": {
    summary: "The lines of a run's log that hold a text",
    role: "viewer",
    scope: "run",
    query: logSearchQuery,
    reply: logMatches,
  },
  "POST /runs/{id}/log/ticket": {
    summary: "A ticket with which a browser can download a run's log, for a minute",
    role: "viewer",
    scope: "run",
    reply: z.object({ ticket: z.string() }),
  },
  "GET /runs/{id}/log/download": {
    summary: "A run's log as a file, for the holder of a ticket",
    role: "public",
    query: z.object({ ticket: z.string().max(100).default("") }),
    reply: "text/plain",
  },
} satisfies Endpoints;
