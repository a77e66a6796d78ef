import { randomId, requestRun } from "@belfry/protocol";
import { deferred } from "@belfry/runtime";
import { expect, onTestFinished, test } from "vitest";
import { startBus } from "../../../../test/support/bus.ts";
import { aRequest, aTask } from "../../../../test/support/tasks.ts";

test("runs that are queued together share writes, however large, and the history hears of each", async () => {
  const bus = await (await startBus()).join("gateway");
  await expect.poll(() => bus.roster.live("gateway")).toHaveLength(1);
  const events = Array.from({ length: 200 }, (_, n) => {
    const params = n % 10 === 0 ? { text: randomId().repeat(2000) } : {};
    const request = requestRun(aTask(), randomId(), Date.now(), { trigger: "manual", params });
    return { type: "queued", request, request_seq: n + 1 };
  });
  await Promise.all(events.map(bus.requests.announce));

  const heard = [];

  // Nothing is acknowledged meanwhile, so the lag is the count of writes.
  const held = deferred();
  const stop = new AbortController();
  onTestFinished(() => {
    stop.abort();
    held.resolve();
  });
  void bus.ledger.consumeForHistory(stop.signal, async (event) => {
    heard.push(event);
    await held.promise;
  });
  await expect.poll(() => heard.toSorted((a, b) => a.request_seq - b.request_seq)).toEqual(events);
  expect(await bus.ledger.historyLag()).toBeLessThan(30);
});

test("with no gateway that is known to read shared writes, each event has its own", async () => {
  const bus = await (await startBus()).join("scheduler");
  const events = [1, 2, 3, 4].map((request_seq) => ({ type: "queued", request: aRequest(), request_seq }));
  await Promise.all(events.map(bus.requests.announce));
  const stop = new AbortController();
  const held = deferred();
  onTestFinished(() => {
    stop.abort();
    held.resolve();
  });
  void bus.ledger.consumeForHistory(stop.signal, () => held.promise);
  await expect.poll(bus.ledger.historyLag).toBe(4);
});
