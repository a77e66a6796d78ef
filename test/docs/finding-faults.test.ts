// The commands on the two "why" pages name the fault that a newcomer has made.
import { afterAll, expect, test } from "vitest";
import { ntfySettings } from "../support/deployment.ts";
import { startNtfy } from "../support/ntfy.ts";
import { createProject, manual } from "../support/project.ts";

const undos = [];
const defer = (undo) => undos.unshift(undo);
afterAll(async () => {
  for (const undo of undos) await undo();
});
const ntfy = await startNtfy(defer);
const project = await createProject(defer, {
  ntfy: ntfySettings(ntfy),
  tasks: {
    typo: { command: "true", corn: "0 3 * * *" },
    hung: manual("echo copying; sleep 300", { timeout: 1 }),
    missing: { frequency: "manual", script: "tasks/backup.sh --full" },
    elsewhere: { frequency: "startup", command: "false", topic: "alrets" },
    ordinary: { frequency: "startup", command: "false" },
    ...Object.fromEntries(["nas", "docker"].map((pool) => [pool, manual("true", { pool })])),
  },
});
const up = await project.up();
const said = async (...args) => (await project.run(args)).stderr;

test.each(["run", "logs"])("%s names the mistake that keeps a task from loading", async (command) => {
  expect(await said(command, "typo")).toMatch(/it is in the config, with a mistake: .*has no schedule/);
});

test("check recognises a command line that is given as a script", async () => {
  expect(await said("check")).toContain('write "command" in place of "script"');
});

test.each([
  ["hung", `(limit: 1s); if it needs longer, raise the task's "timeout"`],
  ["missing", "script not found: tasks/backup.sh"],
])("logs says why the run of %s ended", async (key, why) => {
  await project.api(`POST /tasks/${key}/run`);
  expect(await said("logs", key)).toContain(why);
});

test("logs says that a failure went to the task's own topic, without naming it", async () => {
  await expect.poll(() => said("logs", "elsewhere")).toContain("It went to the task's own topic");
  expect(await said("logs", "elsewhere")).not.toContain("alrets");
  await expect.poll(() => said("logs", "ordinary")).toMatch(/Sent as "ERROR: Task 'ordinary'"\.\n$/);
});

test("under Compose, the fix for a pool with no worker never starts one in the gateway's container", async () => {
  await up.stop();
  await project.up({ env: { BELFRY_UNDER_COMPOSE: "true" } });
  const { stdout } = await project.run(["doctor"]);
  expect(stdout).toMatch(/pool 'nas' has tasks and no worker\n.*on that pool's own host/);
  expect(stdout).toMatch(/pool 'docker' has tasks and no worker\n.*switch on the Docker worker/);
});
