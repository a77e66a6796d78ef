import { sleep } from "@belfry/runtime";
import { NOOP, startBelfry } from "../contenders/belfry.ts";
import { startBullMq } from "../contenders/bullmq.ts";
import { compare, inSequence, report } from "../figures.ts";
import { memoryOf } from "../footprint.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

/** V8 gives back what the start took some 20 to 30 s later. */
const SETTLE_MS = size(45_000, 100);
const BATCH = size(1000, 5);

export async function idle(stage: Stage): Promise<void> {
  console.log(`Idle memory of all processes (PSS), each alone, ${SETTLE_MS / 1000} s after its start`);
  const atRest = (start: () => Promise<{ pids: number[] }>) => async () => {
    const { pids } = await start();
    await sleep(SETTLE_MS);
    const memory = memoryOf(pids);
    await stage.clear();
    return memory;
  };
  await compare(3, "MB", {
    "BullMQ's worker and Redis": atRest(() => startBullMq(stage)),
    "Belfry, with its bus": atRest(() => startBelfry(stage, { noop: NOOP })),
  });
  const belfry = await startBelfry(stage, { noop: { ...NOOP, overlap: "allow" } });
  await belfry.runMany(BATCH, () => "noop");
  await sleep(size(60_000, 100));
  report("Belfry, a minute after 1,000 runs", [memoryOf(belfry.pids)], "MB");
}

export async function soak(stage: Stage): Promise<void> {
  console.log("Memory over 100,000 runs (PSS), looked at after each 1,000");
  const belfry = await startBelfry(stage, { noop: { ...NOOP, overlap: "allow" } });
  for (let done = 0; done < size(100_000, 1); done += 20_000) {
    const samples = await inSequence(size(20, 1), async () => {
      await belfry.runMany(BATCH, () => "noop");
      return { all: memoryOf(belfry.pids), bus: memoryOf([belfry.busPid()]) };
    });
    report(
      `runs ${done} to ${done + 20_000}, Belfry`,
      samples.map(({ all, bus }) => all - bus),
      "MB",
    );
    report(
      `runs ${done} to ${done + 20_000}, its bus`,
      samples.map(({ bus }) => bus),
      "MB",
    );
  }
}
