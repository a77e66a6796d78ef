import { randomBytes } from "node:crypto";
import { createRecent } from "@belfry/runtime";
import { sha256Of } from "../access/callers.ts";
import type { Gateway } from "../context.ts";
import { Refusal } from "../http/refusal.ts";
import type { Call, Route } from "../http/route.ts";
import { streamReply } from "../http/streams.ts";
import { runOf } from "../runs/view.ts";
import { createGapNotes } from "./chunks.ts";
import { readPage } from "./pages.ts";
import { type LogReader, openLogReader } from "./reader.ts";
import { searchLog } from "./search.ts";

const TICKET_MS = 60_000;
const MOST_TICKETS = 1000;

/** The bytes as they were printed, so that a name in another encoding than UTF-8 survives. */
async function* bytesOf(reader: LogReader): AsyncGenerator<Uint8Array> {
  const noteBefore = createGapNotes(0);
  for await (const piece of reader.between(0, await reader.size())) {
    const note = noteBefore(piece);
    if (note) yield Buffer.from(note.text);
    if (piece.text.length > 0) yield piece.text;
  }
}

function logReply(reader: LogReader, headers: Record<string, string> = {}): Response {
  return streamReply(bytesOf(reader), { "Content-Type": "text/plain; charset=utf-8", ...headers });
}

export function wholeLogRoutes(route: Route, gateway: Gateway): void {
  const runIdOf = ({ param }: Call) => runOf(gateway.history, param("id")).run_id;
  const readerFor = (call: Call) => openLogReader(gateway, runIdOf(call), call.gone);
  /** By hash. A browser streams to its disk only what it fetches by a link, and a link cannot send a token. */
  const tickets = createRecent<{ runId: string; until: number }>(MOST_TICKETS);

  route("GET /runs/{id}/log", (call) => logReply(readerFor(call)));
  route("GET /runs/{id}/log/page", (call) => readPage(readerFor(call), call.query));
  route("GET /runs/{id}/log/search", (call) => searchLog(readerFor(call), call.query));

  route("POST /runs/{id}/log/ticket", (call) => {
    const ticket = randomBytes(24).toString("base64url");
    tickets.set(sha256Of(ticket), { runId: runIdOf(call), until: performance.now() + TICKET_MS });
    return { ticket };
  });

  route("GET /runs/{id}/log/download", (call) => {
    const held = tickets.get(sha256Of(call.query.ticket));
    if (held?.runId !== call.param("id") || performance.now() > held.until)
      throw call.wrongSecret(new Refusal(403, "the ticket is not for this run, or is over a minute old"));
    return logReply(readerFor(call), { "Content-Disposition": `attachment; filename="${held.runId}.log"` });
  });
}
