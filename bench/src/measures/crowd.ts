import { openBus } from "@belfry/bus";
import { createLogger, sleep } from "@belfry/runtime";
import { z } from "zod";
import { NOOP, startBelfry } from "../contenders/belfry.ts";
import { inSequence, report } from "../figures.ts";
import { ownProcessorTimeOf } from "../footprint.ts";
import { size } from "../size.ts";
import { type Stage, until } from "../stage.ts";

const WATCH_S = size(10, 2);

/** Each simulated worker has a worker's connection, beats and roster, and takes no runs. */
export async function crowd(stage: Stage): Promise<void> {
  console.log("Idle workers, simulated in the benchmark's own process");
  const belfry = await startBelfry(stage, { noop: NOOP });
  const log = (await createLogger()).child({}, { level: "warn" });
  const state = { pools: ["crowd"], concurrency: 4, running: [], draining: false, features: [] };
  let [workers, heard] = [0, 0];

  for (const count of size([10, 50, 100, 200], [20])) {
    for (; workers < count; workers += 1) {
      const bus = openBus({ service: "worker", env: belfry.busEnv(), log, workerState: () => state });
      stage.defer(bus.close);
      bus.onBeat(() => {
        heard += 1;
      });
      await bus.connected(AbortSignal.timeout(30_000));
    }
    const listed = async () => z.object({ count: z.number() }).parse(await belfry.call("/workers")).count;
    await until("the workers", async () => (await listed()) === count + 1);
    await sleep(size(5000, 0));
    const look = () => [
      heard,
      ...[...belfry.pids, belfry.busPid()].map((pid) => 100 * ownProcessorTimeOf(pid)),
    ];
    const rounds = await inSequence(size(3, 1), async () => {
      const before = look();
      await sleep(WATCH_S * 1000);
      return look().map((value, index) => (value - (before[index] ?? 0)) / WATCH_S);
    });
    if ((await listed()) !== count + 1) throw new Error("the gateway has lost sight of some workers");
    const column = (index: number) => rounds.map((round) => round[index] ?? 0);
    report(`${count} workers: beats that they hear, together`, column(0), "/s");
    report(`${count} workers: the four services, of one core`, column(1), "%");
    report(`${count} workers: nats-server, of one core`, column(2), "%");
  }
}
