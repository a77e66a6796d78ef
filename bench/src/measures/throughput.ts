import { manyTasks, NOOP, startBelfry } from "../contenders/belfry.ts";
import { startBullMq } from "../contenders/bullmq.ts";
import { runWithXargs } from "../contenders/xargs.ts";
import { compare } from "../figures.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

const RUNS = size(1000, 10);

export async function throughput(stage: Stage): Promise<void> {
  console.log(`Recorded runs a second: ${RUNS} no-op scripts, four at a time`);
  const belfry = await startBelfry(stage, {
    ...manyTasks(RUNS, () => NOOP),
    free: { ...NOOP, overlap: "allow" },
    line: NOOP,
  });
  const bullMq = await startBullMq(stage);
  await belfry.runMany(RUNS, () => "free");
  await bullMq.runMany(RUNS);
  await compare(5, "/s", {
    "xargs -P4": () => runWithXargs(belfry.folder, RUNS),
    BullMQ: () => bullMq.runMany(RUNS),
    "Belfry, one task that may overlap": () => belfry.runMany(RUNS, () => "free"),
    "Belfry, a task for each run, none of which may": () => belfry.runMany(RUNS, (index) => `task-${index}`),
    "Belfry, 200 runs of one task taking turns": () => belfry.runMany(size(200, 5), () => "line"),
  });
}
