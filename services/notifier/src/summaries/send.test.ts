import { describe, expect, test } from "vitest";
import { debianBinary } from "../../../../test/support/debian.ts";
import { aFailure } from "../../../../test/support/notifier.ts";
import { setUpNotifier } from "../../../../test/support/running-notifier.ts";
import { aResult, aStart, aTask } from "../../../../test/support/tasks.ts";

describe.skipIf(!debianBinary("ntfy"))("summaries", () => {
  test("once a refusal is mended at ntfy, a summary says how things stand and what was dropped", async () => {
    const { ntfy, configure, record, start, titles, texts, say, delivery } = await setUpNotifier({
      auth: true,
    });
    await configure({ summary_interval: 1 });
    start();
    await record(aFailure(aTask({ key: "backup" }), { stderr: "disk full" }));
    await say("the UPS is on battery");
    await expect
      .poll(delivery)
      .toMatchObject({ refusal: { count: 2, message: expect.stringContaining("403") } });
    await ntfy.administer("access", "everyone", "alerts", "write-only");
    await expect
      .poll(async () => (await texts()).join("\n"))
      .toMatch(/backup: 1 failure, still failing\n {2}disk full/);
    await expect
      .poll(async () => (await texts()).join("\n"))
      .toMatch(/Not delivered: .* the UPS is on battery/);
    await expect.poll(delivery).toEqual({ refusal: null, outage: null });
    await record(aResult(aStart(aTask({ key: "backup" }))));
    await expect.poll(titles).toContain("RECOVERED: Task 'backup'");
  });

  test("a failure that its own topic refuses is told on the config's", async () => {
    const { ntfy, configure, record, start, texts } = await setUpNotifier({ auth: true });
    await ntfy.administer("access", "everyone", "alerts", "write-only");
    await configure();
    start();
    await record(aFailure(aTask({ topic: "ops" })));
    await expect.poll(texts).toEqual([expect.stringContaining("job: 1 failure, still failing")]);
  });

  test("it takes over an alarm, an incident and a mute's news from the first release", async () => {
    const { bus, configure, record, start, titles, texts } = await setUpNotifier();
    const { firstRelease, strikes } = bus.notifierState;
    const stored = {
      strikes: 1,
      failed_at: Date.now(),
      told: null,
      lost: [],
      streak: 1,
      output: null,
      last: {},
    };
    await strikes.put("job", { ...stored, key: "job", incident: "abc-1" });
    await firstRelease.alarms.put({
      alarms: [{ id: "a", key: "scheduler", pool: null, relapses: 0, cleared_at: null }],
      unsent: [],
    });
    await firstRelease.held.put({
      items: [{ key: "db", name: "db", failures: 2, others: 0, failing: true }],
      summary: null,
      last: {},
    });
    await configure();
    start();
    await expect.poll(texts).toEqual(["db: 2 failures, still failing"]);
    await record(aResult(), aResult(aStart(aTask({ key: "db" }))));
    await expect
      .poll(async () => (await titles()).slice(1).sort())
      .toEqual(["ALL CLEAR: Scheduler", "RECOVERED: Task 'db'", "RECOVERED: Task 'job'"]);
  });
});
