import { setImmediate as breathe } from "node:timers/promises";
import type { TaskHealth } from "@belfry/api";
import { type Counts, isOpen, type RunRow, type TaskFilter } from "@belfry/history";
import { FINISHED_STATUSES, HOUR_MS } from "@belfry/protocol";
import { addDays, localDate, startOfDay } from "@belfry/schedule";
import type { Caller } from "../access/callers.ts";
import { seesTaskKey, taskKeysSeenBy, tasksSeenBy } from "../access/scope.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import type { Route } from "../http/route.ts";

const RECENT = 20;
/** Past this a chart is by local day, from counts that are kept ready. */
const MOST_HOURS_BY_CLOCK = 168;
const NONE: Counts = { success: 0, failure: 0, timeout: 0, skipped: 0 };

/** Each task's runs over the last local days, today among them. */
export function summarise(gateway: Gateway, caller: Caller, days: number) {
  const { history, config } = gateway;
  const end = localDate(Date.now(), config.current().history.timezone);
  const start = addDays(end, 1 - days);
  const tasks = history.statistics
    .byTask(start, end)
    .filter(({ task_key }) => seesTaskKey(gateway, caller, task_key))
    .map(({ task_key, success, warning, failure, timeout, skipped }) => {
      const total = success + failure + timeout + skipped;
      return [
        task_key,
        {
          total,
          success,
          warning,
          failure,
          timeout,
          error_rate: Number(((failure + timeout) / total).toFixed(3)),
        },
      ] as const;
    });
  return { start, end, tasks: new Map(tasks) };
}

function chart({ history, config }: Gateway, hours: number, tasks: TaskFilter) {
  const now = Date.now();
  const { timezone } = config.current().history;
  if (hours > MOST_HOURS_BY_CLOCK) {
    const count = Math.ceil(hours / 24);
    const first = addDays(localDate(now, timezone), 1 - count);
    const counted = new Map(
      history.statistics.byDay(first, tasks).map(({ day, ...counts }) => [day, counts]),
    );
    const days = Array.from({ length: count }, (_, index) => addDays(first, index));
    return {
      bucket_s: 86_400,
      buckets: days.map((day) => ({ start: iso(startOfDay(day, timezone)), ...(counted.get(day) ?? NONE) })),
    };
  }
  const size = ([1, 5, 15, 30, 60].find((minutes) => (hours * 60) / minutes <= 72) ?? 180) * 60_000;
  const count = Math.ceil((hours * HOUR_MS) / size);
  const starts = Array.from(
    { length: count },
    (_, index) => (Math.floor(now / size) + 1 - count + index) * size,
  );
  return {
    bucket_s: size / 1000,
    buckets: starts.map((start) => ({
      start: iso(start),
      ...history.statistics.between(start, start + size, tasks),
    })),
  };
}

export function statisticsRoutes(route: Route, gateway: Gateway): void {
  const { history } = gateway;

  route("GET /stats/tasks", async ({ caller }) => {
    const week = summarise(gateway, caller, 7).tasks;
    const tasks: [string, TaskHealth][] = [];
    for (const { key: task_key } of tasksSeenBy(gateway, caller)) {
      if (tasks.length % 50 === 49) await breathe();
      const recent = history.runs
        .latest({ task_key }, RECENT + 5)
        .filter((run) => !isOpen(run))
        .slice(0, RECENT);
      const counts = (run: RunRow) => run.status !== "skipped" && run.reason !== "cancelled";
      const ran = FINISHED_STATUSES.filter((status) => status !== "skipped");
      const last =
        recent.find(counts) ?? history.runs.latest({ task_key, statuses: ran }, RECENT).find(counts);
      const { total = 0, error_rate = 0 } = week.get(task_key) ?? {};
      const strip = recent.reverse().map(({ run_id, status, reason }) => ({ run_id, status, reason }));
      tasks.push([
        task_key,
        { recent: strip, total, error_rate, failing: last !== undefined && last.status !== "success" },
      ]);
    }
    return { tasks: Object.fromEntries(tasks) };
  });

  route("GET /stats/runs", ({ query: { hours, task_key }, caller }) =>
    chart(gateway, hours, { task_key, task_keys: taskKeysSeenBy(gateway, caller) }),
  );
}
