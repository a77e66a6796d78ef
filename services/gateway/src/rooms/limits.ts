// Every bound on conversations. Together they keep the stream under 100 of its 128 MiB, so a visitor can never fill it.
import { HOUR_MS } from "@belfry/protocol";
import type { RoomTally } from "@belfry/protocol/rooms";

export const MINUTE_MS = 60_000;
const DAY_MS = 24 * HOUR_MS;

/** Visitors' rooms are not counted here. Their number follows from `ASKS` and their life. */
export const MOST_OWN_ROOMS = 50;
export const VISITOR_ROOM_LIFE_MS = DAY_MS;

/** Whose limits apply. A visitor is a guest in a room that a visitor asked for. */
export type Party = "owner" | "guest" | "visitor";

/** A guest's stop short of the owner's, so that a guest cannot leave the owner without a word. */
export const SIZES: Record<Party, { characters: number; messages: number; roomKib: number }> = {
  owner: { characters: 4000, messages: 1000, roomKib: 1024 },
  guest: { characters: 4000, messages: 800, roomKib: 768 },
  visitor: { characters: 1000, messages: 100, roomKib: 64 },
};

export interface Share {
  address: number;
  all: number;
}

/** Writes and reads are by the minute, and streams at once. Each party has counts of its own. */
export const TRAFFIC: Record<Exclude<Party, "owner">, Record<"writes" | "reads" | "streams", Share>> = {
  guest: {
    writes: { address: 30, all: 120 },
    reads: { address: 120, all: 600 },
    streams: { address: 10, all: 100 },
  },
  visitor: {
    writes: { address: 10, all: 30 },
    reads: { address: 60, all: 240 },
    streams: { address: 4, all: 40 },
  },
};

const ASKS = [
  { most: 3, ms: DAY_MS, byAddress: true, words: "a day from one address" },
  { most: 5, ms: HOUR_MS, byAddress: false, words: "an hour from all visitors" },
  { most: 20, ms: DAY_MS, byAddress: false, words: "a day from all visitors" },
];

/** How long until fewer than `most` of these times, oldest first, lie within the last `ms`. */
export function waitFor(times: number[], most: number, ms: number, now: number): number {
  // A time that lies ahead was noted by a clock since corrected, and must not hold anything up for longer.
  const oldest = times.filter((at) => at <= now + ms).at(-most);
  return oldest === undefined ? 0 : Math.max(0, oldest + ms - now);
}

/** The limit that one more visitor's room would break, if any. */
export function brokenAskLimit({ asks }: RoomTally, network: string, now: number) {
  for (const { most, ms, byAddress, words } of ASKS) {
    const times = asks.filter((ask) => !byAddress || ask.network === network).map(({ at }) => at);
    const waitMs = waitFor(times, most, ms, now);
    if (waitMs > 0) return { limit: `${most} new conversations ${words}`, waitMs };
  }
  return undefined;
}

/** Without what no limit looks at any more. */
export function prunedTally({ asks, notifications }: RoomTally, now: number): RoomTally {
  return {
    asks: asks.filter(({ at }) => Math.abs(now - at) < DAY_MS),
    notifications: notifications.filter(({ at }) => Math.abs(now - at) < HOUR_MS),
  };
}
