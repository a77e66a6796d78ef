import { BUCKETS, type Turn, turnSchema } from "@belfry/protocol";
import { createRecent } from "@belfry/runtime";
import { openBucket, type Revised } from "../transport/bucket.ts";
import type { Link } from "../transport/link.ts";

const TURNS_KEPT = 1000;

/** Each task's turn. `read` and `write` remember what they last saw, so that a worker can often write without reading. */
export function openTurns(link: Link) {
  const bucket = openBucket(link, BUCKETS.turns, turnSchema);
  const seen = createRecent<Revised<Turn>>(TURNS_KEPT);
  // A bus that was wiped counts its revisions from 1 again.
  void link.eachSession("forget the turns", link.closed, async () => seen.clear());

  function remember(key: string, turn: Revised<Turn>): Revised<Turn> {
    seen.set(key, turn);
    return turn;
  }

  return {
    get: bucket.get,
    update: bucket.update,
    remove: bucket.remove,

    /** It may be outdated, and a write that rests on it is then refused. */
    lastSeen: (key: string) => seen.get(key),
    read: async (key: string) => remember(key, await bucket.read(key, seen.get(key))),

    /** Resolves to undefined when the turn has changed since that revision. */
    async write(key: string, value: Turn, after: number): Promise<Revised<Turn> | undefined> {
      const revision = await bucket.write(key, value, after);
      return revision === undefined ? undefined : remember(key, { value, revision });
    },
  };
}
