import { LEAD_MS, LONGEST_LEAD_MS } from "@belfry/protocol";

/** About what a cheap disk takes to store a request. */
const LEAD_FOR_EACH_MS = 5;

/** Knows each task's next slot, and from that how far ahead to request it: far enough for all that share the instant. */
export function createLeads<Task>() {
  const slots = new Map<Task, number>();
  const sharers = new Map<number, number>();

  function count(slot: number | undefined, change: number) {
    if (slot === undefined) return;
    const total = (sharers.get(slot) ?? 0) + change;
    if (total > 0) sharers.set(slot, total);
    else sharers.delete(slot);
  }

  return {
    slotOf: (task: Task) => slots.get(task),

    /** Undefined for a task that has no more slots. */
    set(task: Task, slot: number | undefined): void {
      count(slots.get(task), -1);
      count(slot, 1);
      if (slot === undefined) slots.delete(task);
      else slots.set(task, slot);
    },

    requestAt(slot: number): number {
      const others = (sharers.get(slot) ?? 1) - 1;
      return slot - Math.min(LONGEST_LEAD_MS, LEAD_MS + others * LEAD_FOR_EACH_MS);
    },
  };
}
