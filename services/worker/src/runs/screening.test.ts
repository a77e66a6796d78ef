import { expect, test } from "vitest";
import { aRequest, aTask } from "../../../../test/support/tasks.ts";
import { holdMsOf, mayBeRepeat, screen, screenMissed } from "./screening.ts";

const HOUR = 3_600_000;
const T0 = Date.parse("2027-01-04T00:00:00Z");
const slotRequest = (fields = {}) =>
  aRequest(aTask(), { slot: T0, since: 1, requested_at: T0, due_at: T0, ...fields });
const entry = (fields = {}, since = 1) => ({ task: aTask(fields), since });

test.each([
  ["a slot of an unchanged task runs", slotRequest(), entry(), undefined],
  ["a slot of a deleted task is cancelled", slotRequest(), undefined, "skip"],
  ["a slot of a disabled task is cancelled", slotRequest(), entry({ enabled: false }), "skip"],
  ["a slot from before the task was re-enabled is cancelled", slotRequest(), entry({}, 2), "skip"],
  ["a retry outlives a change of schedule", slotRequest({ attempt: 2 }), entry({}, 2), undefined],
  [
    "a manual run of a disabled task runs",
    slotRequest({ forced: true, since: null }),
    entry({ enabled: false }),
    undefined,
  ],
  ["a request follows its task to another pool", slotRequest(), entry({ pool: "gpu" }), "move"],
])("%s", (_, request, found, action) => {
  expect(screen(request, found, T0)?.do).toBe(action);
});

test.each([
  ["what is left of its lead", -20, -15, 15],
  ["no longer than its lead where the worker's clock is behind", -20, -3000, 20],
  ["the longer lead of a slot that many share", -900, -850, 850],
  ["no time once it is due", -20, 5, 0],
  ["no time when it was requested late", 300, -3000, 0],
])("a slot's request is kept in hand for %s, and is not put off", (_, requested, now, lead) => {
  const request = slotRequest({ requested_at: T0 + requested });
  expect([holdMsOf(request, T0 + now), screen(request, entry(), T0 + now)]).toEqual([lead, undefined]);
});

test("a delayed request waits out what is left of its delay, and no more when the clock goes back", () => {
  const request = slotRequest({ due_at: T0 + 10_000 });
  expect(screen(request, entry(), T0 + 4000)).toEqual({ do: "wait", ms: 6000 });
  expect(screen(request, entry(), T0 + 10_000)).toBeUndefined();
  expect(screen(request, entry(), T0 - HOUR)).toBeUndefined();
});

test.each([
  ["none", 59_000, 0, undefined],
  ["none", 60_000, 0, "missed"],
  ["none", 5 * HOUR, 6 * HOUR, undefined],
  ["latest", 0.5 * HOUR, 0, undefined],
  ["latest", 1.5 * HOUR, 0, "missed"],
  ["all", 5 * HOUR, 0, undefined],
  ["all", 25 * HOUR, 0, "missed"],
])("catch_up %s, %i ms late, with the pool up for %i ms: %s", (catch_up, late, poolUp, reason) => {
  const task = aTask({
    catch_up,
    schedule: { frequency: "interval", interval_unit: "hours", interval_value: 1 },
  });
  expect(screenMissed(slotRequest(), task, poolUp, T0 + late)?.reason).toBe(reason);
});

test.each([
  ["schedule", 0, false],
  ["schedule", 31_000, true],
  ["manual", 0, false],
  ["webhook", 0, true],
  ["follow_up", 0, true],
])("a request by %s that is %i ms late may repeat a run that is over: %s", (trigger, late, expected) => {
  expect(mayBeRepeat(slotRequest({ trigger, requested_at: T0 + late }))).toBe(expected);
});
