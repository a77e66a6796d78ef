import { NOOP, startBelfry } from "../contenders/belfry.ts";
import { startBullMq } from "../contenders/bullmq.ts";
import { compare, inSequence, median, timed } from "../figures.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

export async function trigger(stage: Stage): Promise<void> {
  console.log("Trigger to result: the median of 100 runs, one after another");
  const belfry = await startBelfry(stage, { noop: NOOP });
  const contenders = {
    BullMQ: await (await startBullMq(stage)).listen(),
    "Belfry, over HTTP": () => belfry.runOne("noop"),
  };
  for (const run of Object.values(contenders)) await inSequence(size(300, 1), run);
  const samplers = Object.entries(contenders).map(([name, run]) => [
    name,
    async () => median(await inSequence(size(100, 3), () => timed(run))),
  ]);
  await compare(7, "ms", Object.fromEntries(samplers));
}
