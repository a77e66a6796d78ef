import type { Reply } from "@belfry/api";
import { heartbeatStateOf, type Task } from "@belfry/protocol";
import { expectationOf } from "@belfry/schedule";
import type { Gateway } from "../context.ts";
import { iso, isoOrNull } from "../http/iso.ts";

/** Undefined for any other task, and while the bus is away. */
export async function heartbeatViewOf(
  { bus, catalog }: Gateway,
  task: Task,
): Promise<Reply<"GET /tasks/{key}">["heartbeat"]> {
  const entry = catalog.entry(task.key);
  if (task.schedule.frequency !== "heartbeat" || !entry) return undefined;
  const stored = await bus.heartbeats.read(task.key).catch(() => undefined);
  if (!stored) return undefined;
  const state = heartbeatStateOf(entry, stored.value);
  const expected = task.enabled ? expectationOf(task, state, Date.now()) : undefined;
  return {
    due_at: expected ? iso(expected.started ? expected.deadline : expected.at) : null,
    overdue_at: expected ? iso(expected.deadline) : null,
    started_at: isoOrNull(state.started_at),
  };
}
