import { HOUR_MS } from "@belfry/protocol";
import { openingSchema, parseRoom, visitSchema } from "@belfry/protocol/rooms";
import { expect, test } from "vitest";
import { brokenAskLimit, MINUTE_MS } from "./limits.ts";
import { untilTelling } from "./pace.ts";
import { NEW_STATE } from "./store.ts";
import { createRate, createStreamCount } from "./traffic.ts";

const NOW = 1_800_000_000_000;
const NO_TALLY = { asks: [], notifications: [] };
const asks = (count, agoMs, network = undefined) =>
  Array.from({ length: count }, (_, n) => ({ at: NOW - agoMs, network: network ?? `other ${n}` }));

test.each([
  [asks(2, 0, "mine"), undefined],
  [asks(3, 23 * HOUR_MS, "mine"), { limit: "3 new conversations a day from one address", waitMs: HOUR_MS }],
  [asks(3, 24 * HOUR_MS, "mine"), undefined],
  [asks(5, 0), { limit: "5 new conversations an hour from all visitors", waitMs: HOUR_MS }],
  [asks(19, HOUR_MS), undefined],
  [asks(20, HOUR_MS), { limit: "20 new conversations a day from all visitors", waitMs: 23 * HOUR_MS }],
  [asks(20, -1000 * HOUR_MS), undefined],
])("a visitor's ask is held to each limit: %#", (earlier, broken) => {
  expect(brokenAskLimit({ ...NO_TALLY, asks: earlier }, "mine", NOW)).toEqual(broken);
});

test("one address cannot use up the rate of all, however often it is refused", () => {
  const count = createRate("messages", "visitors", { address: 2, all: 3 });
  count("a", 0);
  count("a", 0);
  for (let n = 0; n < 9; n += 1) expect(() => count("a", 1)).toThrow("2 messages a minute from one address");
  count("b", 1);
  expect(() => count("c", 2)).toThrow("3 messages a minute from all visitors");
  expect(() => count("a", MINUTE_MS)).not.toThrow();
});

test("a stream counts until its connection is gone", () => {
  const count = createStreamCount("visitors", { address: 1, all: 2 });
  const [first, second, third] = [1, 2, 3].map(() => new AbortController());
  count("a", AbortSignal.abort());
  count("a", first.signal);
  expect(() => count("a", second.signal)).toThrow("1 open streams from one address");
  count("b", second.signal);
  expect(() => count("c", third.signal)).toThrow("2 open streams from all visitors");
  first.abort();
  expect(() => count("a", third.signal)).not.toThrow();
});

/** The minutes at which the phone is told, while someone writes in each room every 5 s and nobody looks. */
function flood(kinds, minutes) {
  const tally = { asks: [], notifications: [] };
  const entries = kinds.map((for_visitor) => ({
    room: { for_visitor },
    state: { ...NEW_STATE, told: { number: 0, at: NOW } },
    last: 0,
    newsAt: NOW,
  }));
  for (let now = NOW; now < NOW + minutes * MINUTE_MS; now += 5000) {
    for (const entry of entries) {
      entry.last += 1;
      if (untilTelling(entry, tally, now) > 0) continue;
      tally.notifications.push({ at: now, for_visitor: entry.room.for_visitor });
      entry.state = {
        ...entry.state,
        told: { number: entry.last, at: now },
        unheeded: entry.state.unheeded + 1,
      };
      entry.newsAt = now + 5000;
    }
  }
  return (isVisitors) =>
    tally.notifications
      .filter(({ for_visitor }) => for_visitor === isVisitors)
      .map(({ at }) => Math.floor((at - NOW) / MINUTE_MS));
}

test("a room that nobody looks at tells the phone ever more rarely, and never stops", () => {
  expect(flood([false], 190)(false)).toEqual([0, 1, 3, 7, 15, 31, 63, 123, 183]);
});

test("visitors share six notifications an hour, and take none from the owner's rooms", () => {
  const told = flood([...Array(20).fill(true), false], 60);
  expect(told(true)).toHaveLength(6);
  expect(told(false)).toEqual([0, 1, 3, 7, 15, 31]);
  expect(flood(Array(50).fill(false), 60)(false)).toHaveLength(30);
});

test("what the owner has seen is not told", () => {
  const state = { ...NEW_STATE, told: { number: 0, at: 0 }, seen: 4 };
  const waits = [4, 5].map((last) => untilTelling({ room: {}, state, last, newsAt: NOW }, NO_TALLY, NOW));
  expect(waits).toEqual([Infinity, 5000]);
});

test("names and texts lose what a terminal or a page would obey", () => {
  expect(
    visitSchema.parse({ name: " Ann\n\u202e\u001bB ", text: "a\r\n\tb\u0007\u009b 👩‍💻\ud800" }),
  ).toEqual({
    name: "Ann B",
    text: "a\n\tb 👩‍💻",
  });
  for (const name of ["", "\u200b\u3164", "x".repeat(41)])
    expect(visitSchema.safeParse({ name, text: "hi" }).success, name).toBe(false);
  for (const expires_in of [0, "31d", "soon"])
    expect(openingSchema.safeParse({ expires_in }).success).toBe(false);
});

test("a room is named by its id, its key or its link", () => {
  const [id, secret, ownerSecret] = ["a".repeat(24), "b".repeat(32), "c".repeat(32)];
  expect(
    [id, id + secret, `https://h/p/#/chat/${id}${secret}.${ownerSecret}\n`, `${id}b`].map(parseRoom),
  ).toEqual([{ id }, { id, secret }, { id, secret, ownerSecret }, undefined]);
});
