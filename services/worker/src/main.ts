import { createLogger, parseFlags, resolvePaths, runUntilStopped, SERVICE_FLAGS } from "@belfry/runtime";
import { parseWorkerFlags, startWorker } from "./service.ts";

const { env } = process;
const log = (await createLogger()).child({ service: "worker" });
await runUntilStopped(log, () => {
  const flags = parseFlags(SERVICE_FLAGS.worker);
  const options = parseWorkerFlags({ ...flags, drainTimeout: flags["drain-timeout"] });
  return startWorker({ paths: resolvePaths(flags.config, env), env, log }, options);
});
