// A run's log: both streams as one sequence of bytes, in which every place is an offset from the start.
import { z } from "zod";
import { RUN_ID_PATTERN } from "./ids.ts";
import { FORMAT_VERSION } from "./subjects.ts";

const NEWLINE = 0x0a;

/** A block ends with the first line that takes it past `bytes`, and in the middle of one at `mostBytes`. */
export const LOG_BLOCK = { bytes: 256 * 1024, mostBytes: 272 * 1024, mostTurns: 8192 } as const;

export type LogStream = "stdout" | "stderr";

export interface LogChunk {
  stream: LogStream;
  data: Buffer;
}

/** A stretch of a log. */
export interface LogPiece {
  at: number;
  /** How many lines end before it. */
  line: number;
  text: Buffer;
  /** The lengths of the text's parts, which are of stdout and stderr by turns. The first is of stdout, and may be 0. */
  turns: number[];
}

const count = z.number().int().min(0);
const turnsSchema = z.array(count).max(LOG_BLOCK.mostTurns + 1);

/** The middle that a log has lost to `max_log_mb`. `to` only grows. */
const cutSchema = z.object({ from: count, to: count });
export type LogCut = z.infer<typeof cutSchema>;

export const logHeaderSchema = z.object({
  run_id: z.string().regex(RUN_ID_PATTERN),
  at: count,
  line: count,
  turns: turnsSchema,
  /** As it stood when the block was made. */
  cut: cutSchema.nullable(),
});

/** A piece as it is spooled, sent and stored, with its text compressed by Brotli. */
export type LogBlock = z.infer<typeof logHeaderSchema> & { data: Buffer };

/** What a result says of its log. A result without it has a log that `pieceOfFields` gives exactly, or an older worker. */
export const logSummarySchema = z.object({
  bytes: count,
  cut: cutSchema.nullable(),
  /** A small log's only block, with its data in base64. */
  whole: z.object({ turns: turnsSchema, data: z.string() }).optional(),
});
export type LogSummary = z.infer<typeof logSummarySchema>;

export const lengthOf = ({ turns }: Pick<LogPiece, "turns">) => turns.reduce((sum, each) => sum + each, 0);
export const endOf = (piece: Pick<LogPiece, "at" | "turns">) => piece.at + lengthOf(piece);
const streamOfTurn = (index: number): LogStream => (index % 2 === 0 ? "stdout" : "stderr");

export function countLines(text: Buffer): number {
  let lines = 0;
  for (let index = 0; index < text.length; index += 1) if (text[index] === NEWLINE) lines += 1;
  return lines;
}

/** Counts these bytes to the last turn, or to a new one. */
export function addTurn(turns: number[], stream: LogStream, bytes: number): void {
  while (turns.length === 0 || streamOfTurn(turns.length - 1) !== stream) turns.push(0);
  turns.push((turns.pop() ?? 0) + bytes);
}

export function pieceOfChunks(at: number, line: number, chunks: LogChunk[]): LogPiece {
  const turns: number[] = [];
  for (const { stream, data } of chunks) addTurn(turns, stream, data.length);
  return { at, line, turns, text: Buffer.concat(chunks.map(({ data }) => data)) };
}

export function chunksOf({ text, turns }: LogPiece): LogChunk[] {
  let end = 0;
  return turns.flatMap((bytes, index) => {
    end += bytes;
    return bytes > 0 ? [{ stream: streamOfTurn(index), data: text.subarray(end - bytes, end) }] : [];
  });
}

/** The part of a piece that lies between two offsets of the log. */
export function slicePiece(piece: LogPiece, from: number, to = Infinity): LogPiece {
  const clamped = (offset: number) => Math.min(Math.max(0, offset - piece.at), piece.text.length);
  const [start, end] = [clamped(from), clamped(to)];
  if (start === 0 && end === piece.text.length) return piece;
  const turns: number[] = [];
  let passed = 0;
  for (const [index, bytes] of piece.turns.entries()) {
    const kept = Math.min(passed + bytes, end) - Math.max(passed, start);
    if (kept > 0) addTurn(turns, streamOfTurn(index), kept);
    passed += bytes;
  }
  const line = piece.line + countLines(piece.text.subarray(0, start));
  return { at: piece.at + start, line, turns, text: piece.text.subarray(start, end) };
}

/** The log of a run of which only the two fields are known. They were trimmed, so each gets its line ended. */
export function pieceOfFields(fields: Record<LogStream, string | null>): LogPiece {
  const chunks = (["stdout", "stderr"] as const).flatMap((stream) =>
    fields[stream] ? [{ stream, data: Buffer.from(`${fields[stream]}\n`) }] : [],
  );
  return pieceOfChunks(0, 0, chunks);
}

/** On the bus and in the spool, a block is a line of JSON and then its data. */
export function encodeBlock({ data, ...header }: LogBlock): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ v: FORMAT_VERSION, ...header })}\n`), data]);
}

export function splitBlock(encoded: Uint8Array): { header: Buffer; data: Buffer } {
  const bytes = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length);
  const end = bytes.indexOf(NEWLINE) + 1;
  return { header: bytes.subarray(0, end), data: bytes.subarray(end) };
}

/** The line that stands in a log for what is not there. */
export const leftOutLine = (bytes: number) => `[... ${bytes} bytes left out ...]\n`;

/** The bytes that a disk can give to logs and still be well short of nearly full. Negative when it is past that. */
export function roomForLogs({
  bsize,
  blocks,
  bavail,
}: Record<"bsize" | "blocks" | "bavail", number>): number {
  return bavail * bsize - Math.min((blocks * bsize) / 8, 1280 * 1024 * 1024);
}
