import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { setUpExecutor } from "../../../../test/support/local-runs.ts";
import { isAlive } from "../../../../test/support/processes.ts";
import { pathWithoutPython } from "../../../../test/support/scratch.ts";

describe.each([
  ["the warm launcher", () => process.env.PATH, false],
  ["a fork, where there is no Python", () => pathWithoutPython(onTestFinished), true],
])("a script started by %s", (_, workerPath, forked) => {
  async function start(files = {}) {
    const made = await setUpExecutor(files, { PATH: workerPath() });
    return { ...made, run: (fields) => made.run({ ...fields, env: { PATH: process.env.PATH } }) };
  }

  test("leads a session, ignores no signal, and holds no file of the worker's", async () => {
    const { run } = await start();
    const command =
      "echo $$ $PPID; cut -d' ' -f5,6 /proc/$$/stat; grep SigIgn /proc/self/status; ls -m /proc/$$/fd";
    const [ids, leaders, ignored, files] = (await run({ command })).stdout.split("\n");
    const [pid, parent] = ids.split(" ");
    // Whatever started the tests may have left files open.
    const inherited = execFileSync("sh", ["-c", "ls -m /proc/$$/fd; :"], { encoding: "utf8" }).trim();
    expect([leaders, files, Number(parent) === process.pid]).toEqual([`${pid} ${pid}`, inherited, forked]);
    // Signals from 32 up are the C library's own.
    expect(BigInt(`0x${ignored.split("\t")[1]}`) & 0x7fffffffn).toBe(0n);
  });

  test("gets its folder, its input and arguments of any shape", async () => {
    const { root, run } = await start({
      "a b/.keep": "",
      "show.js":
        "console.log(JSON.stringify([process.cwd(), process.env.PWD, require('fs').readFileSync(0, 'utf8'), ...process.argv.slice(2)]))",
    });
    const args = ["", "é\n🔔", "x".repeat(100_000), ""];
    const { stdout } = await run({ script: "show.js", cwd: "a b", stdin: "in", args });
    expect(JSON.parse(stdout)).toEqual([join(root, "a b"), join(root, "a b"), "in", ...args]);
  });

  test.each([
    [{ command: "exit 137" }, { exit_code: 137, detail: expect.not.stringContaining("SIG") }],
    [{ command: "kill -ABRT $$" }, { exit_code: 134, detail: expect.stringContaining("SIGABRT") }],
    [{ command: "sleep 300", timeout: 0.2 }, { status: "timeout" }],
    [{ args: ["x".repeat(200_000)] }, { reason: "spawn_error", detail: expect.stringContaining("E2BIG") }],
    [{ args: ["a\0b"] }, { reason: "spawn_error", detail: expect.stringMatching(/NUL|null bytes/) }],
  ])("ends as it should: %#", async (fields, outcome) => {
    expect(await (await start()).run(fields)).toMatchObject(outcome);
  });
});

test("the launcher outlives a TERM; when it is killed so are its runs, and the next run gets another", async () => {
  const { run, pid } = await setUpExecutor();
  const first = await run("kill $PPID; echo $PPID");
  const killing = await run("sleep 300 & echo $! > child; echo $PPID; sleep 0.1; kill -9 $PPID; wait");
  expect(killing).toMatchObject({ status: "failure", exit_code: 137, stdout: first.stdout });
  expect(isAlive(pid("child"))).toBe(false);
  expect(await run("cat /proc/$PPID/comm")).toMatchObject({ status: "success", stdout: "belfry-launcher" });
});
