import { formatInstant, nextSlot } from "@belfry/schedule";
import fc from "fast-check";
import { expect, test } from "vitest";
import { apiAccess, ConfigError, describeTask, formatMistake, parseConfig, resolveParams } from "./index.ts";
import { loadConfig } from "./read.ts";
import cases from "./schedule-cases.json";

const parse = (config) => parseConfig(JSON.stringify(config, null, 2));
const daily = { command: "true", frequency: "daily", times: ["07:00"] };
const withTask = (fields, others = {}) => parse({ tasks: { job: { ...daily, ...fields }, ...others } });
const said = (problems) => problems.map((mistake) => formatMistake(mistake, "config.json")).join("\n");

test.each(cases)("$why: $task.frequency from $from", ({ task, from, count, next }) => {
  const { schedule, timezone } = withTask(task).tasks.get("job");
  const slots = [];
  for (
    let slot = nextSlot(schedule, timezone, Date.parse(from));
    slot !== null && slots.length < count;
    slot = nextSlot(schedule, timezone, slot)
  ) {
    slots.push(formatInstant(slot));
  }
  expect(slots).toEqual(next);
});

test("an empty config listens on loopback and sends nothing, and an ntfy section turns sending on", () => {
  expect(parse({})).toMatchObject({
    api: { enabled: true, host: "127.0.0.1", port: 8765, token: "changeme" },
    history: { log_dir: null, retention_days: 30 },
    shared: { max_workers: 4, log_level: "info" },
    notifier: { enabled: false, strike_limit: 10, strike_reset_hours: 24, global_cap: 100, actions: false },
  });
  expect(parse({ ntfy: {} }).notifier).toMatchObject({
    enabled: true,
    url: "https://ntfy.sh",
    topic: "my-topic",
  });
});

test("py-scheduler's loose forms read as the tidy ones, and show in its shape", () => {
  const job = {
    script: "./tasks/a.py",
    frequency: " Weekly ",
    times: "7:05",
    days_of_week: ["Mon", "4", "SUNDAY"],
    timeout: "60",
    enabled: "false",
    day_of_month: "junk",
    month_day: null,
    specific_date: [],
    mine: 1,
  };
  const config = parse({ app_logging_level: "Warning", ntfy: { strike_reset_hours: "0.5" }, tasks: { job } });
  expect([
    config.errors,
    config.warnings,
    config.shared.log_level,
    config.notifier.strike_reset_hours,
  ]).toEqual([[], [], "warn", 0.5]);
  expect(describeTask(config.tasks.get("job"), 0)).toMatchObject({
    key: "job",
    name: "job",
    enabled: false,
    script: "./tasks/a.py",
    frequency: "weekly",
    times: ["07:05"],
    days_of_week: [0, 4, 6],
    day_of_month: null,
    month_day: null,
    specific_date: null,
    interval_unit: null,
    interval_value: null,
    timeout: 60,
    notify_on_success: false,
    notify_on_failure: true,
  });
});

test.each([
  [{ times: ["25:00"] }, 'tasks.job.times: "25:00" is not a time of day; use 00:00 to 23:59'],
  [{ times: [] }, "tasks.job.times: [] will not do; give at least one"],
  [{ times: null }, "tasks.job.times: this is missing"],
  [{ frequency: "often" }, '"often" is unknown; use one of daily'],
  [{ frequency: "hourly" }, 'in its place, write "cron": "@hourly"'],
  [{ frequency: "0 3 * * *" }, 'in its place, write "cron": "0 3 * * *"'],
  [{ frequency: null }, 'the task has no schedule; add one such as "cron": "0 3 * * *"'],
  [{ frequency: "once", specific_date: "03/04/2027" }, "such as 2027-04-03"],
  [{ frequency: "yearly", month_day: "02-30" }, "MM-DD"],
  [{ frequency: "weekly", days_of_week: [7] }, "0 for Monday"],
  [{ frequency: "monthly", day_of_month: 32 }, '1 to 31, or "last"'],
  [{ frequency: "interval", interval_unit: "minutes", interval_value: 0 }, "interval_value: 0 will not do"],
  [{ frequency: "cron", cron: "* * *" }, "has 3 fields"],
  [{ frequency: "heartbeat" }, 'either "period"'],
  [{ frequency: "heartbeat", period: 60, secret: "short" }, "16 to 128"],
  [{ timezone: "Mars/Olympus" }, "IANA"],
  [{ script: "a.sh" }, '"script", "command" or "code"'],
  [{ command: null, script: "../a.sh" }, "inside the config's folder"],
  [{ command: "a\0b" }, "NUL"],
  [{ env: { "A=B": "x" } }, "environment variable"],
  [{ enabled: "maybe" }, "neither true nor false"],
  [{ on_success: ["nobody"] }, 'no task "nobody"'],
  [{ on_failure: "job" }, "cycle"],
  [{ params: { a: { choices: ["x"], default: "y" } } }, "not among its choices"],
  [{ params: { a: {}, A: {} } }, "letter case"],
  [{ params: { a: { pattern: "(" } } }, "regular expression"],
  [{ stdin: "x".repeat(300_000) }, "limit of 256 KiB"],
])("an invalid task is reported with its place, and the others load: %#", (fields, message) => {
  const { errors, tasks, invalidTasks } = withTask(fields, { other: daily });
  expect(said(errors)).toMatch(/^config\.json:\d+:\d+ tasks\.job/);
  expect(said(errors)).toContain(message);
  expect([[...tasks.keys()], [...invalidTasks]]).toEqual([["other"], ["job"]]);
});

test.each([
  [{ timout: 5 }, 'did you mean "timeout"?'],
  [{ notifyOnSuccess: true }, 'did you mean "notify_on_success"?'],
  [{ frequency: "monthly", day_of_month: 31 }, '"last"'],
  [{ frequency: "yearly", month_day: "2-29" }, '"last"'],
  [{ frequency: "cron", cron: "0 0 30 2 *" }, "never fires"],
  [{ frequency: "once", specific_date: "2020-01-01" }, "has passed"],
])("%j loads with a warning", (fields, message) => {
  const { tasks, warnings } = withTask(fields);
  expect([tasks.size, said(warnings)]).toEqual([1, expect.stringContaining(message)]);
});

test.each([
  ["", "1:1: the file is empty"],
  ["[]", "must be an object"],
  ['{\n  "api": {}\n  "tasks": {}\n}', "3:3: a comma is missing"],
  ['{"api": {"port": 1,\n"port": 2}}', "2:9 api.port: this is given twice, first on line 1"],
  ['{"api": {"port": 99999}}', "api.port: 99999 will not do"],
  ['{"tasks": []}', "should be an object"],
  [`{"a": ${"[".repeat(100_000)}`, "nested more than 64"],
  [`{"a": ${"[}".repeat(100_000)}`, "config.json:1:"],
  [
    JSON.stringify({ tasks: Object.fromEntries(Array.from({ length: 50_001 }, (_, n) => [n, 0])) }),
    "50,000 tasks",
  ],
])("an unusable file is refused as a whole: %#", (text, message) => {
  expect(() => parseConfig(text)).toThrow(ConfigError);
  expect(() => parseConfig(text)).toThrow(message);
});

test("no message quotes a secret", () => {
  const secret = ["hunter2"];
  expect(() =>
    parse({
      api: { token: secret },
      ntfy: { token: secret, url: "hunter2" },
      webhooks: { a: { secret: "hunter2" } },
    }),
  ).toThrow(/^(?!.*hunter2).*api\.token/s);
  expect(said(withTask({ env: { A: secret } }).errors)).toMatch(/^(?!.*hunter2).*env\.A/);
});

test("any text is a key, a task given twice is neither, and a long chain of follow-ups is no cycle", () => {
  const task = JSON.stringify(daily);
  const { tasks, invalidTasks } = parseConfig(
    `{"tasks": {"__proto__": ${task}, "été 2.0/x": ${task}, "twice": ${task}, "twice": ${task}}}`,
  );
  expect([[...tasks.keys()], [...invalidTasks]]).toEqual([["__proto__", "été 2.0/x"], ["twice"]]);

  const chain = Array.from({ length: 12_000 }, (_, n) => [
    `t${n}`,
    { command: "true", frequency: "manual", on_success: `t${n === 11_999 ? n - 1 : n + 1}` },
  ]);
  expect([...parse({ tasks: Object.fromEntries(chain) }).invalidTasks]).toEqual(["t11998", "t11999"]);
});

const TEXT = '// Mine\n{"tasks": {"café": {"name": "5 €", "command": "true", "frequency": "manual",},},}\n';
test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(TEXT, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
])("a file with %s reads as the clean one", (_, bytes) => {
  expect(loadConfig(bytes, "config.json").tasks.get("café").name).toBe("5 €");
});

test("whatever a field holds, and wherever the text is damaged, the answer is a config or a ConfigError", () => {
  const sample = JSON.stringify({
    api: { port: 1 },
    ntfy: { quiet: [{ from: "23:00", to: "07:00" }] },
    rules: [{ match: "a", task: "job" }],
    tasks: { job: daily },
  });
  const fields = fc.constantFrom(
    "frequency",
    "times",
    "cron",
    "script",
    "args",
    "env",
    "params",
    "on_success",
    "timezone",
    "priority",
    "topic",
    "timeout",
  );
  const damaged = fc
    .tuple(fc.nat(sample.length), fc.nat(8), fc.string({ unit: fc.constantFrom(...'{}[],:"\\/*0a-\n') }))
    .map(([at, cut, text]) => sample.slice(0, at) + text + sample.slice(at + cut));
  const odd = fc
    .tuple(fields, fc.jsonValue())
    .map(([name, value]) => JSON.stringify({ tasks: { job: { ...daily, [name]: value } } }));
  const oddSection = fc
    .tuple(fc.constantFrom("api", "ntfy", "scheduler", "webhooks", "mqtt", "rules", "tasks"), fc.jsonValue())
    .map(([name, value]) => JSON.stringify({ [name]: value }));
  fc.assert(
    fc.property(fc.oneof(damaged, odd, oddSection), (text) => {
      try {
        for (const task of parseConfig(text).tasks.values()) describeTask(task, 0);
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError);
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("a rule becomes a button per word, and only with parameters among the task's choices", () => {
  const tasks = {
    restart: {
      command: "true",
      frequency: "manual",
      params: { unit: { choices: ["nginx", "db"] }, free: {} },
    },
  };
  const rule = (fields) =>
    parse({
      tasks,
      rules: [
        {
          match: ["nginx", "db"],
          task: "restart",
          label: "Restart {match}",
          params: { unit: "{match}" },
          ...fields,
        },
      ],
    });
  expect(rule({}).notifier.rules.map(({ label, params }) => [label, params.unit])).toEqual([
    ["Restart nginx", "nginx"],
    ["Restart db", "db"],
  ]);
  for (const fields of [{ match: "ssh" }, { params: { free: "x" } }, { task: "absent" }]) {
    expect(rule(fields)).toMatchObject({
      errors: [{ path: expect.stringMatching(/^rules/) }],
      notifier: { rules: [] },
    });
  }
});

test("parameters get their defaults, and are refused by name", () => {
  const params = {
    size: { default: "1", pattern: "\\d+" },
    mode: { required: true, choices: ["a", "b"] },
    slow: { pattern: "(a+)+" },
  };
  const task = withTask({ params }).tasks.get("job");
  expect(resolveParams(task, { mode: "a" })).toEqual({ size: "1", mode: "a" });
  expect(() => resolveParams(task, {})).toThrow('"mode": it is required');
  expect(() => resolveParams(task, { mode: "a", size: "1; id" })).toThrow("does not match");
  expect(() => resolveParams(task, { mode: "a", slow: `${"a".repeat(60)}!` })).toThrow("does not match");
  expect(() => resolveParams(task, { mode: "a", constructor: "x" })).toThrow('no parameter "constructor"');
});

test("a weak token is refused off loopback, and the environment can supply a good one", () => {
  const config = (api) => parse({ api });
  expect(apiAccess(config({}), {}).token).toBe("changeme");
  expect(() => apiAccess(config({ host: "0.0.0.0" }), {})).toThrow("openssl rand");
  expect(() => apiAccess(config({ token: "" }), { BELFRY_API_HOST: "::" })).toThrow("empty");
  expect(() => apiAccess(config({ token: "${T}" }), {})).toThrow("${T}, which is not set");
  expect(apiAccess(config({ host: "0.0.0.0" }), { BELFRY_TOKEN: "good" }).token).toBe("good");
});

test("a value that does not fit a key which an older config was free to use is a warning, and the task runs", () => {
  const task = {
    command: "true",
    frequency: "manual",
    warn_after: "a while",
    late_after: [],
    notify_repeat: "hourly",
  };
  const config = parseConfig(
    JSON.stringify({ scheduler: { late_after: "soon" }, ntfy: { summary_interval: -1 }, tasks: { a: task } }),
  );
  expect([config.errors, config.warnings.map(({ path }) => path)]).toEqual([
    [],
    [
      "scheduler.late_after",
      "ntfy.summary_interval",
      "tasks.a.warn_after",
      "tasks.a.late_after",
      "tasks.a.notify_repeat",
    ],
  ]);
  expect(config.tasks.get("a")).toMatchObject({ warn_after: 0, late_after: 900, notify_repeat: true });
});

test("a topic that ntfy keeps for itself is an error wherever it stands, and stops no task", () => {
  const config = parseConfig(
    JSON.stringify({
      ntfy: { topic: "app" },
      webhooks: { w: { secret: "0123456789abcdef", topic: "docs" } },
      tasks: { a: { command: "true", frequency: "manual", topic: "metrics" } },
    }),
  );
  expect(config.errors.map(({ path }) => path)).toEqual(["ntfy.topic", "tasks.a.topic", "webhooks.w.topic"]);
  expect([said(config.errors).includes("ntfy keeps this name"), config.tasks.get("a").topic]).toEqual([
    true,
    null,
  ]);
});
