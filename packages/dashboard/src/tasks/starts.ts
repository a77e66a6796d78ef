import type { Task } from "../api/replies.ts";
import { capitalized, plural } from "../format.ts";

/** By key, how each task starts, in words. A task's own `schedule_text` does not know of the tasks that name it. */
export function startsOf(tasks: Task[]): Map<string, string> {
  function namersBy(field: "on_success" | "on_failure") {
    const namers = new Map<string, Task[]>();
    for (const task of tasks) {
      for (const key of task[field]) {
        const known = namers.get(key) ?? [];
        known.push(task);
        namers.set(key, known);
      }
    }
    return namers;
  }
  const [successes, failures] = [namersBy("on_success"), namersBy("on_failure")];
  const named = (namers: Task[]) =>
    namers.length === 1 ? namers[0]?.name : `any of ${plural(namers.length, "task")}`;

  function startOf({ key, frequency, after, has_webhook, schedule_text }: Task) {
    if (frequency !== "manual" || after.length > 0 || has_webhook) return schedule_text;
    const [succeeding, failing] = [successes.get(key), failures.get(key)];
    const ways = [succeeding && `after ${named(succeeding)}`, failing && `when ${named(failing)} fails`];
    return capitalized(ways.filter(Boolean).join(", or ")) || schedule_text;
  }
  return new Map(tasks.map((task) => [task.key, startOf(task)]));
}
