import { expect, test } from "vitest";
import { setUpExecutor } from "../../../../test/support/local-runs.ts";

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
  expect(await (await setUpExecutor()).run(command)).toMatchObject(outcome);
});

test.each([
  [0, "success", null],
  [24, "success", null],
  [1, "success", "warning"],
  [75, "skipped", "declined"],
  [2, "failure", null],
])("with the three lists of codes, exit code %i is %s, %s", async (code, status, reason) => {
  const lists = { success_codes: [24], warning_codes: [1], skip_codes: [75] };
  const outcome = await (await setUpExecutor()).run({ command: `echo said; exit ${code}`, ...lists });
  expect(outcome).toMatchObject({ status, reason, exit_code: code, stdout: "said" });
});

test("stdin reaches a script that reads it, and does not trouble one that does not", async () => {
  const { run } = await setUpExecutor();
  const stdin = "x".repeat(200_000);
  expect((await run({ command: "wc -c < /dev/stdin", stdin })).stdout).toBe("200000");
  expect((await run({ command: "true", stdin })).status).toBe("success");
});

test("a script gets its run's variables and the worker's, and none of its secrets", async () => {
  const { run } = await setUpExecutor({}, { BELFRY_TOKEN: "s3cret", MY_TOKEN: "s3cret", PLACE: "here" });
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
