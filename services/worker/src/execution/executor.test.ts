import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { createKeptOutput, LIMITS } from "@belfry/protocol";
import { createStopper } from "@belfry/runtime";
import { describe, expect, onTestFinished, test } from "vitest";
import { isAlive } from "../../../../test/support/processes.ts";
import { pathWithoutPython, scratchFolder } from "../../../../test/support/scratch.ts";
import { aRequest, aTask } from "../../../../test/support/tasks.ts";
import { startExecutor } from "./executor.ts";

async function setUp(files = {}, env = {}) {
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

test.each([
  ["a.sh", 'echo "$1"'],
  ["a", '#!/usr/bin/env bash\nwords=("$@"); echo "${words[0]}"'],
  ["a.awk", "#!/usr/bin/awk -f\nBEGIN { print ARGV[1] }"],
  ["a.js", "console.log(process.argv[2])"],
  ["a.mjs", "console.log(await process.argv[2])"],
  ["a.ts", "const word: string = process.argv[2]; console.log(word)"],
  ["my-tasks/a-b.py", "import sys; print(sys.argv[1])"],
  ["v1.2/a.b.py", "import sys\r\nprint(sys.argv[1])\r\n"],
])("%s runs with no run bit, and gets its argument as text", async (script, content) => {
  const { run } = await setUp({ [script]: content });
  expect(await run({ script, args: ["$(id) é"] })).toMatchObject({
    status: "success",
    stdout: "$(id) é",
    stderr: null,
  });
});

test("a binary runs with no run bit", async () => {
  const { root, run } = await setUp();
  copyFileSync("/bin/echo", join(root, "program"));
  chmodSync(join(root, "program"), 0o644);
  expect((await run({ script: "program", args: ["hi"] })).stdout).toBe("hi");
});

test.each([
  [
    "echo ' hi '",
    {
      status: "success",
      exit_code: 0,
      stdout: "hi",
      detail: expect.stringMatching(/^exited 0 in \d+\.\d\ds \| stdout: hi$/),
    },
  ],
  [
    "echo no >&2; exit 3",
    {
      status: "failure",
      exit_code: 3,
      stderr: "no",
      detail: expect.stringMatching(/^exited 3 in \d+\.\d\ds$/),
    },
  ],
  ["kill -9 $$", { status: "failure", exit_code: 137, detail: expect.stringContaining("SIGKILL") }],
  ["printf 'a\\377b'", { stdout: "a\uFFFDb" }],
  [
    "echo out > /dev/stdout; echo err > /dev/stderr; cat /dev/stdin",
    { status: "success", stdout: "out", stderr: "err" },
  ],
])("the command %j ends as it should", async (command, outcome) => {
  expect(await (await setUp()).run(command)).toMatchObject(outcome);
});

test.each([
  [0, "success", null],
  [24, "success", null],
  [1, "success", "warning"],
  [75, "skipped", "declined"],
  [2, "failure", null],
])("with the three lists of codes, exit code %i is %s, %s", async (code, status, reason) => {
  const lists = { success_codes: [24], warning_codes: [1], skip_codes: [75] };
  const outcome = await (await setUp()).run({ command: `echo said; exit ${code}`, ...lists });
  expect(outcome).toMatchObject({ status, reason, exit_code: code, stdout: "said" });
});

test("stdin reaches a script that reads it, and does not trouble one that does not", async () => {
  const { run } = await setUp();
  const stdin = "x".repeat(200_000);
  expect((await run({ command: "wc -c < /dev/stdin", stdin })).stdout).toBe("200000");
  expect((await run({ command: "true", stdin })).status).toBe("success");
});

test.each([
  [{ script: "tasks/x.py" }, "script not found: tasks/x.py"],
  [{ script: "crlf.sh" }, "CRLF"],
  [{ script: "exotic" }, "interpreter not found: no-such-language"],
  [{ script: "notes.txt" }, "does not say how to run it"],
  [{ script: "outside.sh" }, "outside the project root"],
  [{ cwd: "nowhere" }, "working directory not found: nowhere"],
  [{ env: { A: "${UNSET}" } }, "${UNSET}, which is not set"],
  [{ env: { A: "${BELFRY_NATS_URL}" } }, "kept from scripts"],
  [{ env: { A: "${MY_TOKEN}" } }, "kept from scripts"],
])("a task that cannot start says why: %#", async (fields, cause) => {
  const files = {
    "crlf.sh": "echo hi\r\n",
    exotic: "#!/usr/bin/env no-such-language\n",
    "notes.txt": "hello",
  };
  const { root, run } = await setUp(files, { BELFRY_NATS_URL: "secret", MY_TOKEN: "secret" });
  symlinkSync("/bin/sh", join(root, "outside.sh"));
  expect(await run(fields)).toMatchObject({
    status: "failure",
    reason: "spawn_error",
    exit_code: null,
    detail: expect.stringContaining(cause),
  });
});

test("a script gets its run's variables and the worker's, and none of its secrets", async () => {
  const { run } = await setUp({}, { BELFRY_TOKEN: "s3cret", MY_TOKEN: "s3cret", PLACE: "here" });
  const fields = {
    command: "env",
    env: { WHERE: "${PLACE}!" },
    params: { size: { default: "1" }, mode: { default: "slow" } },
  };
  const { stdout } = await run(fields, {
    slot: Date.parse("2027-03-14T07:00:00Z"),
    params: { mode: "$(id)" },
  });
  expect(stdout).not.toContain("s3cret");
  expect(stdout.split("\n")).toEqual(
    expect.arrayContaining([
      "PLACE=here",
      "WHERE=here!",
      "BELFRY_TASK=job",
      "BELFRY_ATTEMPT=1",
      "BELFRY_SCHEDULED_FOR=2027-03-14T07:00:00Z",
      "BELFRY_PARAM_SIZE=1",
      "BELFRY_PARAM_MODE=$(id)",
    ]),
  );
});

test("a timeout keeps the output so far, and kills a group that ignores TERM", async () => {
  const { run, pid } = await setUp();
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
  const { run, pid, cancel } = await setUp();
  const outcome = await run("sleep 300 & echo $! > child; echo ready; wait", {}, () =>
    cancel.abort({ reason: "cancelled", detail: "enough" }),
  );
  expect(outcome).toMatchObject({ status: "failure", reason: "cancelled", detail: "enough" });
  expect(isAlive(pid("child"))).toBe(false);
});

test("a background child ends with its run, and a daemon that keeps the pipe neither ends nor holds the run", async () => {
  const { root, run, pid } = await setUp();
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
  const { root, run } = await setUp();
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

test("a gigabyte of output is cut to its start and its end, and memory stays flat", async () => {
  const { run } = await setUp();
  const before = process.memoryUsage.rss();
  let peak = before;
  let reads = 0;
  const { stdout } = await run("printf first; head -c 1000000000 /dev/zero; printf last", {}, () => {
    if (++reads % 100 === 0) peak = Math.max(peak, process.memoryUsage.rss());
  });
  expect(stdout.replaceAll("\0", "")).toBe(
    `first\n[... ${1_000_000_009 - LIMITS.outputBytes} bytes left out ...]\nlast`,
  );
  expect(peak - before).toBeLessThan(50e6);
});

test.each([0, 1, 2, 3])("a cut splits no character, and counts every byte, at offset %i", (offset) => {
  const bytes = Buffer.from(`${"a".repeat(offset)}${"🔔".repeat(200_000)}${"z".repeat(offset)}`);
  const kept = createKeptOutput();
  for (let at = 0; at < bytes.length; at += 5001) kept.write(bytes.subarray(at, at + 5001));
  const [, head, count, tail] = /^(a*🔔+)\n\[\.\.\. (\d+) bytes left out \.\.\.\]\n(🔔+z*)$/u.exec(
    kept.text(),
  );
  expect(Buffer.byteLength(head + tail) + Number(count)).toBe(bytes.length);
});

test("many runs at once each get their own output, whole", async () => {
  const { run } = await setUp();
  for (let round = 0; round < 3; round += 1) {
    const outcomes = await Promise.all(
      Array.from({ length: 20 }, (_, n) => run(`seq 20000 | sed 's/^/${n}:/'`)),
    );
    for (const [n, { stdout }] of outcomes.entries())
      expect(stdout).toBe(Array.from({ length: 20_000 }, (_, line) => `${n}:${line + 1}`).join("\n"));
  }
});

describe.each([
  ["the warm launcher", () => process.env.PATH, false],
  ["a fork, where there is no Python", () => pathWithoutPython(onTestFinished), true],
])("a script started by %s", (_, workerPath, forked) => {
  async function start(files = {}) {
    const made = await setUp(files, { PATH: workerPath() });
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
  const { run, pid } = await setUp();
  const first = await run("kill $PPID; echo $PPID");
  const killing = await run("sleep 300 & echo $! > child; echo $PPID; sleep 0.1; kill -9 $PPID; wait");
  expect(killing).toMatchObject({ status: "failure", exit_code: 137, stdout: first.stdout });
  expect(isAlive(pid("child"))).toBe(false);
  expect(await run("cat /proc/$PPID/comm")).toMatchObject({ status: "success", stdout: "belfry-launcher" });
});

const SEND =
  "from src.notifier import send\nprint(send('T', 'é', 'ops', priority='urgent', click_url='https://example.org', emojis=['bell']), send('T', 'x', priority='loud'))\n";

test.each([
  ["with no src folder", {}, { script: "tasks/job.py" }],
  ["from another working directory", { "work/.keep": "" }, { script: "tasks/job.py", cwd: "work" }],
  [
    "in py-scheduler's own folder",
    { "src/__init__.py": "", "src/notifier.py": "import absent" },
    { script: "tasks/job.py" },
  ],
  ["from a command", {}, { command: "python3 tasks/job.py" }],
])("Python's send works %s, and answers a bad call with False", async (_, files, fields) => {
  const { run, sent } = await setUp({ ...files, "tasks/job.py": SEND });
  expect(await run(fields)).toMatchObject({
    status: "success",
    stdout: "True False",
    stderr: expect.stringContaining("priority"),
  });
  expect(sent).toEqual([
    { title: "T", message: "é", topic: "ops", priority: 5, click: "https://example.org", tags: ["bell"] },
  ]);
});

test("Python runs as a module in the root's .venv, with its other src modules and its sitecustomize", async () => {
  const job =
    "import sys, builtins\nfrom . import near\nfrom src import own, notifier\nprint(sys.prefix.endswith('.venv'), builtins.seen)";
  const { root, run } = await setUp({
    "tasks/job.py": job,
    "tasks/near.py": "",
    "src/own.py": "",
    "lib/sitecustomize.py": "import builtins; builtins.seen = 1",
  });
  execFileSync("python3", ["-m", "venv", "--without-pip", join(root, ".venv")]);
  expect(await run({ script: "tasks/job.py", env: { PYTHONPATH: join(root, "lib") } })).toMatchObject({
    stdout: "True 1",
    stderr: null,
  });
});

test("runs go on after the system has cleared the worker's temporary folder", async () => {
  const { run } = await setUp({ "job.py": SEND });
  rmSync(dirname((await run("echo $BELFRY_SOCKET")).stdout), { recursive: true });
  expect((await run({ script: "job.py" })).stdout).toBe("True False");
});
