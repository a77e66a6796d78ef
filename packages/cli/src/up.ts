import { join } from "node:path";
import { startEmbeddedServer } from "@belfry/bus";
import { startGateway } from "@belfry/gateway";
import { lockDataFolder } from "@belfry/history";
import { startNotifier } from "@belfry/notifier";
import { SERVICES } from "@belfry/protocol";
import {
  createLogger,
  type Logger,
  type Paths,
  readSecret,
  runUntilStopped,
  type Service,
  UserError,
} from "@belfry/runtime";
import { startScheduler } from "@belfry/scheduler";
import { parseWorkerFlags, startWorker } from "@belfry/worker";
import { restoreMovedExamples } from "./moved-examples.ts";
import { welcome } from "./welcome.ts";

function holdDataFolder(folder: string): Service {
  const lock = lockDataFolder(folder, "up.lock");
  if (!lock)
    throw new UserError(
      `Belfry is already running on ${folder}; stop it, or set BELFRY_DATA_DIR to another folder`,
    );
  return { stop: async () => lock.release() };
}

async function startAll(paths: Paths, api: boolean, root: Logger, requestStop: () => void): Promise<Service> {
  /** Stopped in reverse, so that the worker's last results still reach the notifier and the history. */
  const started: Service[] = [];
  const stop = async () => {
    for (const service of started.toReversed()) await service.stop();
  };
  const log = (service: string) => root.child({ service });

  try {
    const greet = await welcome(paths);
    started.push(holdDataFolder(paths.data));
    await restoreMovedExamples(paths);
    const env = { ...process.env };
    if (!readSecret("BELFRY_NATS_URL", env)) {
      const server = await startEmbeddedServer(join(paths.data, "bus"), env, log("bus"));
      started.push(server);
      env.BELFRY_NATS_URL = server.url;
    }
    const gateway = await startGateway({
      paths,
      env,
      log: log("gateway"),
      api,
      requestStop,
      expect: [...SERVICES],
    });
    started.push(gateway);
    started.push(startNotifier({ env, log: log("notifier") }));
    started.push(startScheduler({ env, log: log("scheduler") }));
    const worker = await startWorker({ paths, env, log: log("worker") }, parseWorkerFlags({}));
    started.push(worker);
    greet(gateway.url);
    const isReady = () => started.every((service) => service.isReady?.() ?? true);
    return { stop, isReady, hurry: () => worker.hurry?.() };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The four services in one process, each on its own connection to the bus, as they would be apart. */
export async function up(paths: Paths, { api }: { api: boolean }): Promise<void> {
  const log = await createLogger();
  await runUntilStopped(log, (requestStop) => startAll(paths, api, log, requestStop));
}
