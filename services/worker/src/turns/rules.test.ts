import { NO_TURN } from "@belfry/protocol";
import { expect, test } from "vitest";
import { aRequest, aTask } from "../../../../test/support/tasks.ts";
import { decideTurn, FREE } from "./rules.ts";

const NOW = 10_000;
const BUSY = { state: "busy" };
const place = { run_id: "me", seq: 50, due_at: 5000 };
const other = (due_at, seq = 1) => ({ run_id: `other-${seq}`, seq, due_at });

function decide(overlap, status, { waiting = [], ...fields } = {}) {
  const request = aRequest(aTask(), { due_at: place.due_at, waits: false, since: 1, ...fields });
  return decideTurn({ task: aTask({ overlap }), request, place }, { ...NO_TURN, waiting }, status, NOW);
}

test.each([
  ["a free turn is taken", FREE, "take"],
  ["a busy one skips the slot", BUSY, "skip"],
  ["a run that ended after the slot came due skips it", { ...FREE, freedAt: 6000 }, "skip"],
  ["one that ended before does not", { ...FREE, freedAt: 4000 }, "take"],
  ["nor does one that a wrong clock dated in the future", { ...FREE, freedAt: 99_000 }, "take"],
  ["a holder that may be dead skips nothing yet", { state: "unknown" }, "wait"],
])("under skip, %s", (_, status, action) => {
  expect(decide("skip", status).do).toBe(action);
});

test("under skip, a run that waits joins the line", () => {
  expect(decide("skip", BUSY, { waits: true })).toMatchObject({ do: "join", turn: { waiting: [place] } });
});

test.each([
  ["schedule", [4000, 5300], "skip"],
  ["schedule", [4000, 4100], "take"],
  ["catch_up", [4000, 5300], "take"],
])("under skip, a late %s slot behind a run that would have lasted %j: %s", (trigger, ifOnTime, action) => {
  expect(decide("skip", { ...FREE, ifOnTime }, { waits: true, trigger, waiting: [place] }).do).toBe(action);
});

test("the line is in the order that runs came due, and only its front takes a free turn", () => {
  const [before, after] = [other(1000, 1), other(9000, 2)];
  expect(decide("queue", FREE, { waiting: [before, after] }).turn.waiting).toEqual([before, place, after]);
  expect(decide("queue", FREE, { waiting: [before, place] }).do).toBe("wait");
  expect(decide("queue", FREE, { waiting: [place, after] })).toMatchObject({
    do: "take",
    turn: { holder: place, waiting: [after] },
  });
});

test("a full line turns a slot away by naming the limit, and never a manual run or a retry", () => {
  const waiting = Array.from({ length: 1000 }, (_, index) => other(1, 100 + index));
  expect(decide("queue", BUSY, { waiting })).toMatchObject({
    do: "skip",
    detail: expect.stringContaining("1000"),
  });
  expect(decide("queue", BUSY, { waiting, forced: true }).do).toBe("join");
  expect(decide("queue", BUSY, { waiting, attempt: 2 }).do).toBe("join");
});

test("a once task that has succeeded runs no more slots of that schedule, but still runs by hand", () => {
  const spent = { ...FREE, spent: 1 };
  expect(decide("skip", spent)).toMatchObject({ do: "skip", reason: "cancelled" });
  expect(decide("skip", spent, { since: 2 }).do).toBe("take");
  expect(decide("skip", spent, { since: null, waits: true })).toMatchObject({
    do: "take",
    turn: { spent_since: 1 },
  });
});

test("under skip, one slot waits for a test of a draft, and is not skipped for it", () => {
  const draft = { ...other(1000), is_test: true };
  const request = aRequest(aTask(), { due_at: place.due_at, waits: false });
  const decideAt = (turn, status) =>
    decideTurn({ task: aTask(), request, place }, { ...NO_TURN, ...turn }, status, NOW).do;
  expect(decideAt({ holder: draft }, BUSY)).toBe("join");
  expect(decideAt({ holder: draft }, { ...FREE, freedAt: 6000, ifOnTime: [1000, 6000] })).toBe("take");
  expect(decideAt({ waiting: [draft] }, FREE)).toBe("join");
  expect(decideAt({ holder: draft, waiting: [other(2000, 2)] }, BUSY)).toBe("skip");
});

test("a slot that comes back from a dead worker after a later one has run says so", () => {
  const later = place.due_at + 100;
  expect(decide("skip", { ...FREE, freedAt: later + 10, ifOnTime: [later, later + 10] })).toMatchObject({
    reason: "overlap",
    detail: "it was held up, and a later run of this task went first",
  });
});
