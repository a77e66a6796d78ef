import { sleep } from "@belfry/runtime";
import { NOOP, startBelfry } from "../contenders/belfry.ts";
import { inSequence, report } from "../figures.ts";
import { ownProcessorTimeOf, processorTimeOf } from "../footprint.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

const REST_S = size(25, 0.1);
const RUNS = size(1000, 10);

export async function cost(stage: Stage): Promise<void> {
  const belfry = await startBelfry(stage, { noop: { ...NOOP, overlap: "allow" } });
  function look() {
    const [services = 0, bus = 0] = [...belfry.pids, belfry.busPid()].map(ownProcessorTimeOf);
    return [services, bus, processorTimeOf(belfry.pids) - services - bus, ownProcessorTimeOf(process.pid)];
  }
  async function profile(parts: string[], scale: number, unit: string, work: () => Promise<unknown>) {
    const [, ...rounds] = await inSequence(size(4, 2), async () => {
      const before = look();
      await work();
      return look().map((seconds, part) => scale * (seconds - (before[part] ?? 0)));
    });
    for (const [part, name] of parts.entries())
      report(
        name,
        rounds.map((round) => round[part] ?? 0),
        unit,
      );
  }

  const own = ["the four services", "nats-server"];
  console.log("Processor time at rest, of one core");
  await profile(own, 100 / REST_S, "%", () => sleep(REST_S * 1000));
  console.log("Processor time for a run, flat out");
  await profile([...own, "the launcher and the script", "the benchmark's client"], 1000 / RUNS, "ms", () =>
    belfry.runMany(RUNS, () => "noop"),
  );
}
