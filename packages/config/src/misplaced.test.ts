import { expect, test } from "vitest";
import { parseConfig } from "./index.ts";

const job = { command: "true", cron: "@daily" };
const warningsOf = (file) =>
  parseConfig(JSON.stringify(file)).warnings.map(({ path, message }) => `${path}: ${message}`);

test.each([
  [{ tasks: {}, backup: job }, /^backup: this looks like a task.*under "tasks"$/],
  [{ tasks: { hello: { ...job, backup: job } } }, /^tasks\.hello\.backup: this looks like a task/],
  [{ timezone: "Europe/Berlin" }, /^timezone: .*move it under "scheduler"$/],
  [{ public_url: "https://example.org" }, /^public_url: .*move it under "api" or "ntfy"$/],
])("%j is pointed out", (file, warning) => {
  expect(warningsOf(file)).toEqual([expect.stringMatching(warning)]);
});

test.each([
  { defaults: job },
  { _parked: job, notes: { author: "me" }, constructor: 1 },
  { tasks: { hello: { ...job, env: { command: "x" }, params: { script: {} } } } },
])("%j is left alone", (file) => {
  expect(warningsOf(file)).toEqual([]);
});
