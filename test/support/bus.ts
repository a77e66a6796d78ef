import { join } from "node:path";
import { openBus, startEmbeddedServer } from "@belfry/bus";
import { createLogger } from "@belfry/runtime";
import { onTestFinished } from "vitest";
import { NATS_SERVER } from "./nats.ts";
import { scratchFolder } from "./scratch.ts";

/** Silent, unless TEST_LOG names a level. */
export const log = (await createLogger()).child({}, { level: process.env.TEST_LOG ?? "silent" });

/** A real nats-server for one test, for services and clients that run inside the test's own process. */
export async function startBus() {
  const folder = scratchFolder(onTestFinished);
  const serverEnv = { PATH: process.env.PATH, BELFRY_NATS_SERVER: NATS_SERVER };
  let server = await startEmbeddedServer(folder, serverEnv, log);
  onTestFinished(() => server.stop());
  const env = { BELFRY_NATS_URL: server.url };
  return {
    env,
    /** Where the server keeps its streams. */
    store: join(folder, "jetstream"),
    stop: () => server.stop(),
    async start() {
      server = await startEmbeddedServer(folder, serverEnv, log);
    },
    /** A connected client that poses as the given service. */
    async join(service = "gateway", workerState = undefined) {
      const bus = openBus({ service, env, log, workerState });
      onTestFinished(() => bus.close());
      await bus.connected(new AbortController().signal);
      return bus;
    },
  };
}
