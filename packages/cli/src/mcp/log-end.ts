import { continuesCharacter } from "@belfry/protocol";
import type { Api } from "../client/api.ts";

/** More would crowd out the rest of what an agent knows. */
const MOST_BYTES = 20_000;

/** The last lines of a log before an offset, with a first line that says how to read what comes before them. */
export async function logEnd(api: Api, id: string, lines: number, before = Number.MAX_SAFE_INTEGER) {
  const page = await api.call("GET /runs/{id}/log/page", {
    params: { id },
    query: { before, lines },
    needs: ["chunks", "from"],
  });
  let [text, room, from] = ["", MOST_BYTES, page.from];
  for (const chunk of page.chunks.toReversed()) {
    const bytes = Buffer.from(chunk.text);
    let start = Math.max(0, bytes.length - room);
    while (start > 0 && continuesCharacter(bytes[start])) start += 1;
    text = bytes.subarray(start).toString() + text;
    room -= bytes.length;
    if (start === 0) continue;
    from = Math.min(chunk.at + start, chunk.next);
    break;
  }
  if (from > 0) return `[For earlier output, call read_log with before=${from}]\n${text}`;
  return text || "[No output]";
}
