import { createLogger, runUntilStopped } from "@belfry/runtime";
import { startNotifier } from "./service.ts";

const log = (await createLogger()).child({ service: "notifier" });
await runUntilStopped(log, () => startNotifier({ env: process.env, log }));
