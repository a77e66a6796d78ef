import { describe, expect, test } from "vitest";
import { debianBinary } from "../../../../test/support/debian.ts";
import { aFailure, LOST, trueResult } from "../../../../test/support/notifier.ts";
import { setUpNotifier } from "../../../../test/support/running-notifier.ts";
import { aResult, aStart, aTask } from "../../../../test/support/tasks.ts";

describe.skipIf(!debianBinary("ntfy"))("strikes and the cap", () => {
  test("two of them, and a restart, count each failure once and mute at the limit", async () => {
    const { configure, record, start, titles, report, drained } = await setUpNotifier();
    const pair = [start(), start()];
    await record(aFailure(), aResult(), aFailure());
    await configure();
    await expect.poll(titles).toHaveLength(3);
    await Promise.all(pair.map((notifier) => notifier.stop()));
    await record(aFailure(), aFailure(), aResult(aStart(aTask({ notify_on_success: true }))));
    start();
    start();
    await expect.poll(titles).toContain("SUCCESS: Task 'job'");
    await drained();
    expect(await titles()).toEqual([
      "ERROR: Task 'job'",
      "RECOVERED: Task 'job'",
      "ERROR: Task 'job' (2/3)",
      "ERROR: Task 'job' (3/3)",
      "SUCCESS: Task 'job'",
    ]);
    expect(await report()).toMatchObject({ global_sent: 5, tasks: [{ strikes: 4, muted: true }] });
  });

  test("the cap warns once, lets direct messages by, and opens on a reset", async () => {
    const { bus, configure, record, start, titles, report, say } = await setUpNotifier();
    await configure({ global_cap: 1 });
    start();
    await record(...["a", "b", "c"].map((key) => aFailure(aTask({ key }))));
    await expect.poll(report).toMatchObject({ global_sent: 1, global_muted: true, tasks: [{}, {}, {}] });
    await expect.poll(async () => (await bus.notifierState.cap.get()).last.runs.verdict).toBe("hold");
    await say("by hand", { title: "Direct" });
    await bus.notifierState.resetAll();
    await record(aFailure(aTask({ key: "c" })));
    await expect
      .poll(titles)
      .toEqual(["ERROR: Task 'a'", "Scheduler: notifications muted", "Direct", "ERROR: Task 'c'"]);
  });

  test("a lost run's true failure adds nothing, and its true success takes the loss back", async () => {
    const { ntfy, configure, record, start, report } = await setUpNotifier();
    await configure();
    start();
    const [failed, succeeded] = [1, 2].map(() => aFailure(aTask({ topic: "ops" }), LOST));
    await record(
      failed,
      succeeded,
      trueResult(failed, { status: "failure", exit_code: 1 }),
      trueResult(succeeded),
    );
    await expect
      .poll(() => ntfy.messages("ops"))
      .toMatchObject([
        { priority: 4 },
        { priority: 4 },
        { priority: 2, message: expect.stringContaining("did succeed") },
      ]);
    expect((await report()).tasks).toMatchObject([{ strikes: 1 }]);
  });

  test("switched off, it counts strikes, drops the outbox and leaves the cap alone", async () => {
    const { configure, record, start, texts, report, say, drained } = await setUpNotifier();
    await configure({ enabled: false });
    start();
    await say("dropped");
    await record(aFailure());
    await expect.poll(report).toMatchObject({ global_sent: 0, tasks: [{ strikes: 1 }] });
    await drained();
    expect(await texts()).toEqual([]);
  });
});
