// When the phone is next told of a room. News is delayed and merged, and never dropped.
import { HOUR_MS } from "@belfry/protocol";
import type { RoomTally } from "@belfry/protocol/rooms";
import { MINUTE_MS, waitFor } from "./limits.ts";
import type { Entry } from "./store.ts";

/** Time for an open page to show a message and say so, and for a few quick lines to share a notification. */
const GATHER_MS = 5000;
const MOST_AN_HOUR = { own: 30, visitors: 6 };

/** None for the first, then a minute, doubling up to an hour, until the owner looks. */
const gapAfter = (unheeded: number) =>
  unheeded === 0 ? 0 : Math.min(MINUTE_MS * 2 ** (unheeded - 1), HOUR_MS);

/** In milliseconds from now: 0 when it is due, and Infinity when there is nothing to tell. */
export function untilTelling({ room, state, last, newsAt }: Entry, tally: RoomTally, now: number): number {
  const { told, seen, unheeded } = state;
  if (told === null) return 0;
  if (last <= Math.max(seen, told.number)) return Infinity;
  const others = tally.notifications
    .filter(({ for_visitor }) => for_visitor === room.for_visitor)
    .map(({ at }) => at);
  return Math.max(
    waitFor([newsAt], 1, GATHER_MS, now),
    waitFor([told.at], 1, gapAfter(unheeded), now),
    waitFor(others, room.for_visitor ? MOST_AN_HOUR.visitors : MOST_AN_HOUR.own, HOUR_MS, now),
  );
}
