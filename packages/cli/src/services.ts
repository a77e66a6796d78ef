import { createLogger, type Paths, runUntilStopped } from "@belfry/runtime";
import type { WorkerFlags } from "@belfry/worker";

const { env } = process;

export async function scheduler() {
  const { startScheduler } = await import("@belfry/scheduler");
  const log = (await createLogger()).child({ service: "scheduler" });
  await runUntilStopped(log, () => startScheduler({ env, log }));
}

export async function worker(paths: Paths, flags: WorkerFlags) {
  const { parseWorkerFlags, startWorker } = await import("@belfry/worker");
  const log = (await createLogger()).child({ service: "worker" });
  await runUntilStopped(log, () => startWorker({ paths, env, log }, parseWorkerFlags(flags)));
}

export async function notifier() {
  const { startNotifier } = await import("@belfry/notifier");
  const log = (await createLogger()).child({ service: "notifier" });
  await runUntilStopped(log, () => startNotifier({ env, log }));
}

export async function gateway(paths: Paths, { api }: { api: boolean }) {
  const { startGateway } = await import("@belfry/gateway");
  const { welcome } = await import("./welcome.ts");
  const log = (await createLogger()).child({ service: "gateway" });
  await runUntilStopped(log, async (requestStop) => {
    const greet = await welcome(paths);
    const service = await startGateway({ paths, env, log, api, requestStop });
    greet(service.url);
    return service;
  });
}
