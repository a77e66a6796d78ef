import { describe, expect, test } from "vitest";
import { debianBinary } from "../../../../test/support/debian.ts";
import { setUpNotifier } from "../../../../test/support/running-notifier.ts";
import { aRequest, aTask } from "../../../../test/support/tasks.ts";

describe.skipIf(!debianBinary("ntfy"))("problems", () => {
  test("each silence raises one notification and one truthful all-clear, across notifiers", async () => {
    const { server, bus, configure, start, titles, texts, drained } = await setUpNotifier({}, "gateway");
    await configure();
    for (const task of ["far", "old"].map((pool) => aTask({ key: pool, pool }))) {
      await bus.tasks.put(task.key, { task, since: 0 });
      await bus.requests.submit(aRequest(task));
    }
    const pair = [start(), start()];
    await expect.poll(titles).toHaveLength(3);
    await Promise.all(pair.map((notifier) => notifier.stop()));
    start();
    start();

    await server.join("scheduler");
    await server.join("worker", () => ({ pools: ["far"], concurrency: 1, running: [], draining: false }));
    for await (const { seq } of bus.requests.scan("old")) await bus.requests.remove(seq);
    await expect.poll(titles).toHaveLength(6);
    await drained();
    expect((await texts()).map((text) => text.split("\n")[0]).sort()).toEqual([
      "A scheduler is running again.",
      "No scheduler is running, so no task starts on time.",
      "Pool 'far' has a worker again.",
      "Pool 'far' has runs waiting and no live worker.",
      "Pool 'old' has runs waiting and no live worker.",
      "Pool 'old' still has no worker, but no run waits for one and no task is scheduled there.",
    ]);
  });
});
