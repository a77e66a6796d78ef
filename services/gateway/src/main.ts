import { createLogger, parseFlags, resolvePaths, runUntilStopped, SERVICE_FLAGS } from "@belfry/runtime";
import { startGateway } from "./service.ts";

const { env } = process;
const log = (await createLogger()).child({ service: "gateway" });
await runUntilStopped(log, (requestStop) => {
  const flags = parseFlags(SERVICE_FLAGS.gateway);
  return startGateway({
    paths: resolvePaths(flags.config, env),
    env,
    log,
    api: !flags["no-api"],
    requestStop,
  });
});
