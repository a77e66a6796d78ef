import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createStopper } from "@belfry/runtime";
import { onTestFinished } from "vitest";
import { startExecutor } from "../../services/worker/src/execution/executor.ts";
import { scratchFolder } from "./scratch.ts";
import { aRequest, aTask } from "./tasks.ts";

/** An executor in a root that has these files, for one test. `env` is the worker's, and `sent` what scripts have notified. */
export async function setUpExecutor(files = {}, env = {}) {
  const root = scratchFolder(onTestFinished);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const sent = [];
  const executor = await startExecutor(
    { root, env: { PATH: process.env.PATH, ...env } },
    { notify: async ({ direct }) => ({ queued: sent.push(direct) > 0 }) },
  );
  onTestFinished(() => executor.close());
  const cancel = createStopper();
  function run(fields, request = {}, onOutput = () => {}) {
    const task = aTask(
      typeof fields === "string"
        ? { command: fields }
        : { command: fields.script ? null : "true", ...fields },
    );
    return executor.run({
      task,
      request: aRequest(task, request),
      secretVariables: ["MY_TOKEN"],
      cancel: cancel.signal,
      onOutput,
    });
  }
  return { root, run, sent, cancel, pid: (name) => Number(readFileSync(join(root, name), "utf8")) };
}
