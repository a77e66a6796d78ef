import { chmodSync, copyFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { setUpExecutor } from "../../../../test/support/local-runs.ts";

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
  const { run } = await setUpExecutor({ [script]: content });
  expect(await run({ script, args: ["$(id) é"] })).toMatchObject({
    status: "success",
    stdout: "$(id) é",
    stderr: null,
  });
});

test("a binary runs with no run bit", async () => {
  const { root, run } = await setUpExecutor();
  copyFileSync("/bin/echo", join(root, "program"));
  chmodSync(join(root, "program"), 0o644);
  expect((await run({ script: "program", args: ["hi"] })).stdout).toBe("hi");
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
  const { root, run } = await setUpExecutor(files, { BELFRY_NATS_URL: "secret", MY_TOKEN: "secret" });
  symlinkSync("/bin/sh", join(root, "outside.sh"));
  expect(await run(fields)).toMatchObject({
    status: "failure",
    reason: "spawn_error",
    exit_code: null,
    detail: expect.stringContaining(cause),
  });
});
