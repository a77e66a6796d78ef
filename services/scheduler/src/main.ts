import { createLogger, runUntilStopped } from "@belfry/runtime";
import { startScheduler } from "./service.ts";

const log = (await createLogger()).child({ service: "scheduler" });
await runUntilStopped(log, () => startScheduler({ env: process.env, log }));
