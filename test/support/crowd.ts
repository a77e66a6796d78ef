import { CROWD, openBus } from "@belfry/bus";
import { log } from "./bus.ts";

/** Enough idle workers, in the pool `crowd`, that workers stop listening to one another. They take no runs. */
export function startCrowd(defer, env) {
  return Array.from({ length: CROWD + 1 }, (_, index) => {
    const state = {
      pools: ["crowd"],
      concurrency: 1,
      running: [`run-${index}`],
      draining: false,
      features: [],
    };
    const bus = openBus({ service: "worker", env, log, workerState: () => state });
    defer(() => bus.close());
    return bus;
  });
}
