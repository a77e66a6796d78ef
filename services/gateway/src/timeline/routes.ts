import type { Collision, Query, Reply, TimelineRow } from "@belfry/api";
import { HOUR_MS, type Task } from "@belfry/protocol";
import { oneAtATime } from "@belfry/runtime";
import { tasksSeenBy } from "../access/scope.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import type { Route } from "../http/route.ts";
import { liveWorkers } from "../status/services.ts";
import { findCollisions } from "./collisions.ts";
import { forecastRuns } from "./forecast.ts";
import { createPacer } from "./pacer.ts";
import { orderTasks, rowOf } from "./rows.ts";

const SPAN_MS = { day: 24 * HOUR_MS, week: 7 * 24 * HOUR_MS };
const PAGE_SIZE = 50;
const MOST_COLLISIONS = 20;

const hasTag = ({ tags }: Task, tag: string | undefined) => tag === undefined || tags.includes(tag);
const firstTimeOf = ({ times }: Collision) => Date.parse(times[0]?.from ?? "");

async function collisionsOf(
  gateway: Gateway,
  { span, tag }: Query<"GET /timeline/collisions">,
  gone: AbortSignal,
): Promise<Reply<"GET /timeline/collisions">> {
  const pace = createPacer(gone);
  const now = Date.now();
  const wanted = { from: now, to: now + SPAN_MS[span] };
  const { period, runs, guessed } = await forecastRuns(
    gateway.history,
    gateway.config.current().tasks,
    wanted,
    pace,
  );
  const seatsOf = (pool: string) =>
    liveWorkers(gateway)
      .filter(({ worker }) => !worker.draining && worker.pools.includes(pool))
      .reduce((seats, { worker }) => seats + worker.concurrency, 0);
  const pools = new Set<string>();
  for (const { task } of runs) if (hasTag(task, tag)) pools.add(task.pool);
  const all = await findCollisions({ runs, guessed, seatsOf, tag }, pace);
  return {
    until: iso(period.to),
    cut_short: period.to < wanted.to,
    unserved_pools: [...pools].filter((pool) => seatsOf(pool) === 0),
    count: all.length,
    collisions: all
      .sort((a, b) => b.longest_wait_s - a.longest_wait_s)
      .slice(0, MOST_COLLISIONS)
      .sort((a, b) => firstTimeOf(a) - firstTimeOf(b)),
  };
}

export function timelineRoutes(route: Route, gateway: Gateway): void {
  const { history } = gateway;

  route("GET /timeline", async ({ query: { span, tag, q = "", page: wantedPage }, caller, gone }) => {
    const pace = createPacer(gone);
    const now = Date.now();
    const frame = {
      past: { from: now - SPAN_MS[span], to: now },
      coming: { from: now, to: now + SPAN_MS[span] },
    };
    const all = tasksSeenBy(gateway, caller);
    const matches = (task: Task) =>
      hasTag(task, tag) && [task.key, task.name].some((text) => text.toLowerCase().includes(q.toLowerCase()));
    const tasks = await orderTasks(history, all.filter(matches), frame, pace);
    const pages = Math.max(1, Math.ceil(tasks.length / PAGE_SIZE));
    const page = Math.min(wantedPage, pages);
    const rows: TimelineRow[] = [];
    for (const task of tasks.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)) {
      rows.push(await rowOf(history, task, frame, pace));
      await pace();
    }
    return {
      from: iso(frame.past.from),
      now: iso(now),
      to: iso(frame.coming.to),
      tags: [...new Set(all.flatMap(({ tags }) => tags))].sort(),
      task_count: tasks.length,
      page,
      pages,
      rows,
    };
  });

  // One at a time, so that many viewers need no more memory than one.
  const inTurn = oneAtATime();
  route("GET /timeline/collisions", ({ query, gone }) => inTurn(() => collisionsOf(gateway, query, gone)));
}
