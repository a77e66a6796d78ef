import { expect, test } from "vitest";
import { simulatedNotifier } from "../../../../test/support/simulated-notifier.ts";

const aProblem = (key, fields = {}) => ({
  key,
  name: key,
  source: "queue",
  since: 0,
  message: `${key} is wrong`,
  fix: "mend it",
  ...fields,
});
const SILENCE = aProblem("pool:far");
const late = (task) => aProblem(`late:task:${task}`, { task });

/** Plays stretches of so many seconds, each with its problems, and says what was decided when. */
function playAll(stretches, settings = {}, mutes = []) {
  const notifier = simulatedNotifier(settings);
  const start = notifier.now;
  for (const [seconds, problems, muted = mutes] of stretches) {
    Object.assign(notifier, { problems, mutes: new Set(muted) });
    for (const end = notifier.now + seconds * 1000; notifier.now < end; notifier.now += 2000) notifier.look();
  }
  return {
    phone: notifier.phone,
    decided: notifier.phone.map(({ kind, at }) => `${kind} ${(at - start) / 1000}`),
  };
}

/** Stretches of the problem and of calm, in turn. */
const play = (stretches, problem = SILENCE, settings = {}) =>
  playAll(
    stretches.map((seconds, index) => [seconds, index % 2 === 0 ? [problem] : []]),
    settings,
  ).decided;

test("a silence raises one notification after 20 s, and one all-clear, whatever problem_after says", () => {
  expect(play([600, 600], SILENCE, { problem_after: 2 })).toEqual(["silence 20", "all_clear 610"]);
});

test("any other problem is told after problem_after, and its end too", () => {
  expect(play([600, 600], late("a"))).toEqual(["problem 60", "all_clear 610"]);
  expect(play([58, 600], late("a"))).toEqual([]);
});

test("short silences do not add up, and a short calm is no all-clear", () => {
  expect(play([18, 2, 18, 2, 18, 60])).toEqual([]);
  expect(play([30, 8, 30, 8, 30])).toEqual(["silence 20"]);
});

test("hours of flapping end as one long problem, with its all-clear at the end", () => {
  const decided = play([...Array(400).fill(60), 60, 3600]);
  expect(decided.map((line) => line.split(" ")[0]).join(" ")).toBe("silence all_clear ".repeat(3).trim());
  expect(decided.at(-1)).toBe(`all_clear ${401 * 60 + 90}`);
});

test("a task that is late in every run ends as one record, which says that it keeps coming back", () => {
  const { phone } = playAll(
    Array.from({ length: 72 }).flatMap(() => [
      [240, [late("a")]],
      [960, []],
    ]),
  );
  expect(phone).toHaveLength(11);
  expect(phone.at(-1).message).toContain("once it has stayed away for 30 minutes");
});

test("flapping is forgotten after a calm hour", () => {
  expect(play([30, 4000, 30, 60]).at(-1)).toBe("all_clear 4070");
});

test("tasks that fall behind together are one notification, and one that is part of a full pool is none", () => {
  const pool = aProblem("late:pool:p");
  const { phone } = playAll([
    [30, [late("a")]],
    [100, [late("a"), late("b")]],
    [100, []],
  ]);
  expect(phone.map(({ title }) => title)).toEqual(["LATE: 2 tasks", "ALL CLEAR: 2 tasks"]);
  const inPool = ["a", "b"].map((task) => ({ ...late(task), part_of: pool.key }));
  expect(playAll([[100, [pool, ...inPool]]]).phone.map(({ title }) => title)).toEqual(["LATE: late:pool:p"]);
});

test("a second error in the config is news while the first stands, and mending one is none", () => {
  const errors = (...causes) => [100, [aProblem("tasks", { causes })]];
  expect(playAll([errors("a"), errors("a", "b"), errors("b"), errors("a", "b"), [100, []]]).decided).toEqual([
    "problem 60",
    "problem 160",
    "problem 360",
    "all_clear 410",
  ]);
});

test("a mute holds a problem back until its summary, and a silence goes through", () => {
  const problems = [SILENCE, late("a"), late("b")];
  expect(
    playAll([
      [100, problems, [null]],
      [10, problems, ["a"]],
      [10, problems, []],
    ]).decided,
  ).toEqual(["silence 20", "summary 100", "summary 110"]);
});

test("past twenty notifications in a day, problems come in summaries", () => {
  const { phone } = playAll([
    ...Array.from({ length: 12 }).flatMap((_, n) => [
      [70, [late(`t${n}`)]],
      [20, []],
    ]),
    [1000, []],
  ]);
  expect(phone.filter(({ kind }) => kind !== "summary")).toHaveLength(20);
  expect(phone.slice(20).map(({ message }) => message.match(/^late.*/gm))).toEqual([
    [
      "late:task:t10: had a problem, and the problem is over",
      "late:task:t11: had a problem, and the problem is over",
    ],
  ]);
});
