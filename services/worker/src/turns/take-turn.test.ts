import { expect, test } from "vitest";
import { startBus } from "../../../../test/support/bus.ts";
import { aRequest, aResult, aStart, aTask } from "../../../../test/support/tasks.ts";
import { turnTaker } from "./take-turn.ts";

const task = aTask();

async function aWorker(server) {
  const bus = await server.join("worker");
  const takeTurn = turnTaker(bus);
  return {
    bus,
    /** Queues a run, and starts it if it gets the turn. */
    async ask() {
      const request = aRequest(task, { trigger: "manual", waits: true });
      const notNow = await takeTurn(task, request, (await bus.requests.enqueue(request)).request_seq);
      if (notNow) return { notNow };
      const started = aStart(task, request, bus.id);
      const { seq } = await bus.ledger.claim(started);
      return { finish: () => bus.ledger.recordResult(aResult(started), seq) };
    },
  };
}

test("what a worker remembers of a turn decides nothing once another has taken it", async () => {
  const server = await startBus();
  const [one, other] = [await aWorker(server), await aWorker(server)];
  await expect.poll(() => one.bus.peers.stateOf(other.bus.id)).toBe("live");
  await (await one.ask()).finish();
  const running = await other.ask();
  // As it remembers the turn, it is free.
  expect((await one.ask()).notNow).toMatchObject({ do: "wait" });
  expect(running.finish).toBeDefined();
  expect((await one.bus.turns.get(task.key)).waiting).toHaveLength(1);
});

test("of many runs that ask at once on two workers, one gets the turn and each other a place in line", async () => {
  const server = await startBus();
  const workers = [await aWorker(server), await aWorker(server)];
  const asked = await Promise.all(Array.from({ length: 12 }, (_, index) => workers[index % 2].ask()));
  expect(asked.filter(({ finish }) => finish)).toHaveLength(1);
  const { waiting } = await workers[0].bus.turns.get(task.key);
  expect(new Set(waiting.map(({ run_id }) => run_id)).size).toBe(11);
});
