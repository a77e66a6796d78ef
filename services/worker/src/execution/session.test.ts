import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { setUpExecutor } from "../../../../test/support/local-runs.ts";
import { isAlive } from "../../../../test/support/processes.ts";

test("a timeout keeps the output so far, and kills a group that ignores TERM", async () => {
  const { run, pid } = await setUpExecutor();
  const outcome = await run({
    command: "trap '' TERM; sleep 300 & echo $! > child; echo so far; wait",
    timeout: 2,
  });
  expect(outcome).toMatchObject({
    status: "timeout",
    exit_code: 124,
    stdout: "so far",
    detail: expect.stringMatching(/^timed out after \d+\.\ds \(limit: 2s\); .* raise the task's "timeout"$/),
  });
  expect(isAlive(pid("child"))).toBe(false);
});

test("cancelling leaves no process", async () => {
  const { run, pid, cancel } = await setUpExecutor();
  const outcome = await run("sleep 300 & echo $! > child; echo ready; wait", {}, () =>
    cancel.abort({ reason: "cancelled", detail: "enough" }),
  );
  expect(outcome).toMatchObject({ status: "failure", reason: "cancelled", detail: "enough" });
  expect(isAlive(pid("child"))).toBe(false);
});

test("a background child ends with its run, and a daemon that keeps the pipe neither ends nor holds the run", async () => {
  const { root, run, pid } = await setUpExecutor();
  const daemon = "until [ -e gate ]; do sleep 0.05; done; echo late; touch survived";
  expect(await run(`sleep 300 & echo $! > child; setsid sh -c '${daemon}' & echo early`)).toMatchObject({
    status: "success",
    stdout: "early",
  });
  expect(isAlive(pid("child"))).toBe(false);
  const next = await run("touch gate; until [ -e survived ]; do sleep 0.05; done");
  expect([next.stdout, existsSync(join(root, "survived"))]).toEqual([null, true]);
});

test("what reads from the script, as in a process substitution, may finish within the timeout", async () => {
  const { root, run } = await setUpExecutor();
  const saving = (seconds) =>
    `bash -c 'echo data | tee >(read -r line; sleep ${seconds} </dev/null; echo $line > copy)'`;
  expect(await run(saving(1))).toMatchObject({
    status: "success",
    detail: expect.not.stringMatching(/left running/),
  });
  expect(existsSync(join(root, "copy"))).toBe(true);
  expect(await run({ command: saving(300), timeout: 1 })).toMatchObject({
    detail: expect.stringMatching(/left running/),
  });
});
