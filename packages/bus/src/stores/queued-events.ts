// The ledger flushes its writes one after another, and a start must not wait behind the news of two hundred requests.
import { type RunQueued, SUBJECTS } from "@belfry/protocol";
import { sleep } from "@belfry/runtime";
import type { Roster } from "../presence/roster.ts";
import { encode } from "../transport/codec.ts";
import type { Link } from "../transport/link.ts";

const GATHER_MS = 100;
/** Far below what one message may hold. */
const MOST_CHARACTERS = 64 * 1024;

/** Gives a function that resolves once the bus has the event. The first goes at once, and those close behind it share a write. */
export function queuedEventWriter(link: Link, roster: Roster): (event: RunQueued) => Promise<void> {
  let gathering: { others: RunQueued[]; characters: number; written: Promise<void> } | undefined;
  let lastAt = -Infinity;

  async function write(first: RunQueued, others: RunQueued[]): Promise<void> {
    lastAt = performance.now();
    await link.use(({ stream }) => stream.publish(SUBJECTS.queued, encode({ ...first, others })));
  }

  return (event) => {
    if (!roster.live("gateway").some((beat) => beat.reads_shared_events)) return write(event, []);
    const characters = JSON.stringify(event).length;
    if (gathering && gathering.characters + characters <= MOST_CHARACTERS) {
      gathering.others.push(event);
      gathering.characters += characters;
      return gathering.written;
    }
    const waitMs = lastAt + GATHER_MS - performance.now();
    if (waitMs <= 0) return write(event, []);
    const others: RunQueued[] = [];
    const written = sleep(waitMs, link.closed).then(() => {
      if (gathering?.others === others) gathering = undefined;
      return write(event, others);
    });
    gathering = { others, characters, written };
    return written;
  };
}
