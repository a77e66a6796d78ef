import { manyTasks, stampEvery, startBelfry } from "../contenders/belfry.ts";
import { startBullMq } from "../contenders/bullmq.ts";
import { stampWithXargs } from "../contenders/xargs.ts";
import { inSequence, percentile, report } from "../figures.ts";
import { size } from "../size.ts";
import { readStamps, type Stage, until } from "../stage.ts";

/**
 * Runs `tasks` schedules on each contender, every `period` seconds and half a period apart, so that neither is
 * in the other's way. Reports a percentile of each slot's lateness, leaving out a first slot to warm up.
 */
async function compareSlots(
  stage: Stage,
  { tasks, period, slots, percent }: Record<"tasks" | "period" | "slots" | "percent", number>,
) {
  const belfry = await startBelfry(
    stage,
    manyTasks(tasks, () => stampEvery(period)),
  );
  const bullMq = await startBullMq(stage);
  await bullMq.schedule(tasks, `${period / 2}-59/${period} * * * * *`);
  const from = Date.now() + period * 1000;

  for (const [name, { folder }] of Object.entries({ BullMQ: bullMq, Belfry: belfry })) {
    const stamps = () => readStamps(folder).filter(({ slot }) => slot > from);
    await until(`${name}'s slots`, () => stamps().length >= tasks * slots, 1300);
    const all = stamps();
    const each = [...new Set(all.map(({ slot }) => slot))]
      .slice(0, slots)
      .map((slot) => all.filter((stamp) => stamp.slot === slot).map(({ late }) => late));
    if (each.some(({ length }) => length !== tasks))
      throw new Error(`${name} did not run every task once in each slot`);
    report(
      name,
      each.map((late) => percentile(late, percent)),
      "ms",
    );
  }
}

export function lateness(stage: Stage): Promise<void> {
  console.log("Lateness of one task, from its slot to the script's own clock");
  return compareSlots(stage, { tasks: 1, period: 2, slots: size(21, 1), percent: 50 });
}

/** Each burst is followed by xargs starting as many, before the next is due. */
async function burstOn(stage: Stage, flushMs: number): Promise<void> {
  const [tasks, period, slots] = size([200, flushMs > 0 ? 20 : 12, 5] as const, [4, 3, 1] as const);
  const belfry = await startBelfry(
    stage,
    manyTasks(tasks, () => stampEvery(period)),
    stage.folder(),
    { flushMs },
  );
  const from = Date.now() + period * 1000;
  const lateness = (stamps: { late: number }[]) =>
    percentile(
      stamps.map(({ late }) => late),
      99,
    );
  const rounds = await inSequence(slots, async (round) => {
    const stamps = () =>
      readStamps(belfry.folder)
        .filter(({ slot }) => slot > from)
        .slice(round * tasks);
    await until("a burst", () => stamps().length >= tasks, 500);
    if (new Set(stamps().map(({ slot }) => slot)).size > 1)
      throw new Error("Belfry did not run every task once in each slot");
    await until("its results", async () => !(await belfry.isBusy()), 200);
    const own = lateness(stamps());
    const byXargs = async (ms: number) => {
      const folder = stage.folder();
      await stampWithXargs(folder, tasks, ms);
      return lateness(readStamps(folder));
    };
    return { own, floor: await byXargs(0), traced: flushMs > 0 ? [await byXargs(flushMs)] : [] };
  });
  report(
    "xargs -P4",
    rounds.map(({ floor }) => floor),
    "ms",
  );
  // It flushes nothing, so this shows what strace itself costs.
  if (flushMs > 0)
    report(
      "xargs -P4, under the same strace",
      rounds.flatMap(({ traced }) => traced),
      "ms",
    );
  report(
    "Belfry",
    rounds.map(({ own }) => own),
    "ms",
  );
  report(
    "Belfry, against xargs",
    rounds.map(({ own, floor }) => own / floor),
    "times",
  );
}

export function burst(stage: Stage): Promise<void> {
  console.log("200 tasks due at once: the 99th percentile of lateness");
  return burstOn(stage, 0);
}

export function slowDisk(stage: Stage): Promise<void> {
  console.log("The same burst on a disk that takes 5 ms to flush");
  return burstOn(stage, 5);
}
