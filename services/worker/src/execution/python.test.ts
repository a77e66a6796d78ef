import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { setUpExecutor } from "../../../../test/support/local-runs.ts";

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
  const { run, sent } = await setUpExecutor({ ...files, "tasks/job.py": SEND });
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
  const { root, run } = await setUpExecutor({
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
  const { run } = await setUpExecutor({ "job.py": SEND });
  rmSync(dirname((await run("echo $BELFRY_SOCKET")).stdout), { recursive: true });
  expect((await run({ script: "job.py" })).stdout).toBe("True False");
});
