// Turns overdue requests and long runs into problems, one for each cause.
import { featuresOf, hasFeatures, runsAtOnce, type Task, type WorkerState } from "@belfry/protocol";
import { howToStartWorker } from "@belfry/runtime";
import { listOf, quoted, type UndatedProblem } from "./found.ts";
import { firstSlotAfter, type Running } from "./running.ts";
import type { Overdue } from "./waiting.ts";

export interface PoolView {
  name: string;
  /** Those that are stopping too. */
  workers: WorkerState[];
  running: Running[];
  overdue: Overdue[];
}

interface Late {
  task: Task;
  due: number;
  /** It waits for an earlier run of its own task, and not for the pool. */
  behindItself: boolean;
}

const lateAt = ({ task, due }: Late) => due + task.late_after * 1000;

/** Each late task once, the longest due first. */
function lateTasks({ running, overdue }: PoolView, now: number): Late[] {
  const newest = new Map(running.map((run) => [run.started.request.task_key, run]));
  const isAtItsLimit = (task: Task) =>
    running.filter(({ started }) => started.request.task_key === task.key).length >= runsAtOnce(task);
  const waiting = overdue
    .filter(({ excused }) => !excused)
    .map(({ task, due, inLine }) => {
      const behindItself = inLine || isAtItsLimit(task);
      return { task, due, behindItself };
    });
  const skipped = [...newest.values()].flatMap((run) => {
    const due = run.entry && isAtItsLimit(run.entry.task) ? firstSlotAfter(run) : undefined;
    return run.entry && due !== undefined ? [{ task: run.entry.task, due, behindItself: true }] : [];
  });
  const byTask = new Map<string, Late>();
  for (const late of [...waiting, ...skipped].sort((a, b) => a.due - b.due)) {
    const isLate = late.task.late_after > 0 && now >= lateAt(late);
    if (isLate && !byTask.has(late.task.key)) byTask.set(late.task.key, late);
  }
  return [...byTask.values()];
}

export interface HeldUp extends Late {
  /** The ids of the runs that it waits for. */
  holders: string[];
}

export function heldUpIn(pool: PoolView, now: number): HeldUp[] {
  const requests = pool.running.map(({ started }) => started.request);
  return lateTasks(pool, now).map((late) => ({
    ...late,
    holders: requests
      .filter(({ task_key }) => !late.behindItself || task_key === late.task.key)
      .map(({ run_id }) => run_id),
  }));
}

function lateBehindOwnRun(late: Late, pool: PoolView, time: (at: number) => string): UndatedProblem {
  const { key, name } = late.task;
  const holder = pool.running.find(({ started }) => started.request.task_key === key)?.started;
  const cause = holder
    ? `its run from ${time(holder.started_at)} is still going`
    : "its earlier runs have not all finished";
  return {
    key: `late:task:${key}`,
    source: "queue",
    task: key,
    run_id: holder?.request.run_id,
    part_of: `late:pool:${pool.name}`,
    since: lateAt(late),
    name: `Task ${quoted(name)}`,
    message: `Task ${quoted(name)} is late, because ${cause}. It was due at ${time(late.due)}`,
    fix: holder
      ? `if that run is stuck: belfry cancel ${holder.request.run_id}, and give the task a timeout. If it is only slow, raise late_after`
      : "run the task less often, or raise its late_after",
  };
}

function whatHolds({ workers, running }: PoolView, time: (at: number) => string): string {
  if (workers.length === 0) return "it has no worker";
  const holders = running.map(
    ({ started }) => `${quoted(started.request.task_name)} (since ${time(started.started_at)})`,
  );
  const stopping = workers.every(({ draining }) => draining);
  if (holders.length === 0)
    return stopping ? "its workers are stopping" : "its workers are busy with other work";
  return `its workers are ${stopping ? "stopping, and wait for" : "taken up by"} ${listOf(holders)}`;
}

function fullPool(late: Late[], pool: PoolView, now: number, time: (at: number) => string): UndatedProblem {
  const names = listOf(late.map(({ task }) => quoted(task.name)));
  const [oldest] = pool.running;
  const newest = pool.running.at(-1);
  const oneTaskHasSeveral =
    new Set(pool.running.map(({ started }) => started.request.task_key)).size < pool.running.length;
  const since = late.reduce((least, each) => Math.min(least, lateAt(each)), now);
  const cancel = oldest
    ? `end what is stuck (the oldest: belfry cancel ${oldest.started.request.run_id}), or `
    : "";
  return {
    key: `late:pool:${pool.name}`,
    source: "queue",
    run_id: oldest?.started.request.run_id,
    part_of: `pool:${pool.name}`,
    since,
    name: `Pool '${pool.name}'`,
    message: `Runs in pool '${pool.name}' are late, because ${whatHolds(pool, time)}. Waiting since ${time(late[0]?.due ?? since)}: ${names}`,
    fix: `${cancel}${oneTaskHasSeveral ? "give the task that has several runs a max_parallel" : "raise scheduler.max_workers"}`,
    // Nothing has started there since it fell behind.
    disabling: newest !== undefined && newest.started.started_at < since,
  };
}

/** The pool has workers, and none of them is of a release that can run the task. */
const needsNewerWorker = ({ task }: Late, { workers }: PoolView) =>
  workers.length > 0 && !workers.some(({ features }) => hasFeatures(features, featuresOf(task)));

function lateForNewerWorker(late: Late, pool: PoolView, time: (at: number) => string): UndatedProblem {
  const { key, name } = late.task;
  return {
    key: `late:task:${key}`,
    source: "queue",
    task: key,
    since: lateAt(late),
    name: `Task ${quoted(name)}`,
    message: `Task ${quoted(name)} is late, because the workers of pool '${pool.name}' are too old for ${listOf(featuresOf(late.task))}. It was due at ${time(late.due)}`,
    fix: "upgrade Belfry on those workers",
  };
}

export function problemsOfPool(pool: PoolView, now: number, time: (at: number) => string): UndatedProblem[] {
  const problems: UndatedProblem[] = [];
  // A worker that is draining counts, or every restart during a long run would raise an alarm.
  if (pool.workers.length === 0 && pool.overdue.length > 0) {
    problems.push({
      key: `pool:${pool.name}`,
      source: "queue",
      since: pool.overdue.reduce((least, { due }) => Math.min(least, due), now),
      name: `Pool '${pool.name}'`,
      message: `Pool '${pool.name}' has runs waiting and no live worker`,
      fix: howToStartWorker(pool.name),
    });
  }
  const allLate = lateTasks(pool, now);
  const late = allLate.filter((each) => !needsNewerWorker(each, pool));
  for (const each of allLate)
    if (needsNewerWorker(each, pool)) problems.push(lateForNewerWorker(each, pool, time));
  const full = pool.workers.every(
    ({ running, concurrency, draining }) => draining || running.length >= concurrency,
  );
  if (late.some((each) => !each.behindItself) || (full && late.length > 1))
    problems.push(fullPool(late, pool, now, time));
  return [
    ...problems,
    ...late.filter((each) => each.behindItself).map((each) => lateBehindOwnRun(each, pool, time)),
  ];
}
