import { poseQuestion } from "@belfry/protocol";
import { expect, onTestFinished, test } from "vitest";
import { startBus } from "../../../test/support/bus.ts";
import { NOTIFIER_SETTINGS } from "../../../test/support/notifier.ts";
import { aRequest, aTask } from "../../../test/support/tasks.ts";
import { problemFinder } from "./finder.ts";

const HOUR = 3_600_000;

async function setUp() {
  const server = await startBus();
  const bus = await server.join("gateway");
  await server.join("worker", () => ({ pools: ["default"], concurrency: 1, running: [], draining: false }));
  await expect.poll(() => bus.roster.workers()).toHaveLength(1);
  const stopper = new AbortController();
  onTestFinished(() => stopper.abort());
  const finder = problemFinder(bus, { service: "gateway", problems: () => [], signal: stopper.signal });
  return {
    bus,
    /** Queues a request that was made an hour ago. */
    async queue(task, fields = {}) {
      const hourAgo = Date.now() - HOUR;
      const request = aRequest(task, { requested_at: hourAgo, due_at: hourAgo, ...fields });
      await bus.tasks.put(task.key, { task, since: 0 });
      return bus.requests.enqueue(request);
    },
    /** Undefined until the whole queue has been read. */
    async ofQueue() {
      const { problems, unseen } = await finder.look(NOTIFIER_SETTINGS);
      return unseen.includes("queue") ? undefined : problems.filter(({ source }) => source === "queue");
    },
  };
}

test.each([
  ["default", "late:pool:default"],
  ["far", "pool:far"],
])(
  "a due run in pool %s is seen behind any number that are put off, and so is its going",
  async (pool, key) => {
    const { bus, queue, ofQueue } = await setUp();
    const delayed = Array.from({ length: 500 }, (_, n) => aTask({ key: `retry ${n % 100}`, pool }));
    await Promise.all(delayed.map((task) => queue(task, { due_at: Date.now() + HOUR })));
    await expect.poll(ofQueue).toEqual([]);
    const { request_seq } = await queue(aTask({ key: "backup", pool }));
    await expect.poll(async () => (await ofQueue())?.[0]?.key).toBe(key);
    await bus.requests.remove(request_seq);
    await expect.poll(ofQueue).toEqual([]);
  },
);

test("a manual run is never late, and one that needs an approval only from when it got it", async () => {
  const { bus, queue, ofQueue } = await setUp();
  await queue(aTask({ key: "by hand" }), { forced: true });
  const { request } = await queue(aTask({ key: "asks", approval: true, late_after: 60 }));
  const asking = { question: "Run?", options: ["Approve"], timeout: 7200 };
  await bus.questions.open(
    poseQuestion(asking, request.due_at, { id: request.run_id, asked_by: "approval" }),
  );
  await expect.poll(ofQueue).toEqual([]);
  const answeredAt = Date.now() - 61_000;
  await bus.questions.close(request.run_id, "Approve", "someone", answeredAt);
  await expect.poll(ofQueue).toMatchObject([{ key: "late:pool:default", since: answeredAt + 60_000 }]);
});
