import { LONGEST_LEAD_MS } from "@belfry/protocol";
import { expect, test, vi } from "vitest";
import { startBus } from "../../../../test/support/bus.ts";
import { aRequest, aTask } from "../../../../test/support/tasks.ts";
import { admit } from "./admission.ts";

test("a worker that is told to stop gives back a slot that it was holding until its time", async () => {
  const bus = await (await startBus()).join("worker");
  const stopper = new AbortController();
  const slot = Date.now() + LONGEST_LEAD_MS;
  const value = aRequest(aTask(), { slot, due_at: slot });
  const delivery = { value, seq: 1, isNew: true, ack: vi.fn(), nak: vi.fn() };
  const admitting = admit({ bus, signal: stopper.signal, isTurnPassing: () => false }, delivery);
  stopper.abort();
  expect(await admitting).toBeUndefined();
  expect([delivery.nak.mock.calls, delivery.ack.mock.calls]).toEqual([[[0]], []]);
  expect((await bus.ledger.read(value.run_id)).seq).toBe(0);
});
