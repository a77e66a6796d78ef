import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import { type Belfry, manyTasks, startBelfry } from "../contenders/belfry.ts";
import { inSequence, report, timed } from "../figures.ts";
import { memoryOf } from "../footprint.ts";
import { runAt, writeHistory } from "../long-history.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const TASKS = size(999, 20);

const isHourly = (index: number) => index % 10 === 0;

/** A month of each task, and a week of the one that runs every second. */
function* pastRuns() {
  const now = Date.now();
  for (let index = 0; index < TASKS; index += 1) {
    for (let at = now - size(30, 1) * DAY; at < now; at += isHourly(index) ? HOUR : DAY) {
      const run = runAt(1, at, `task-${index}`);
      yield { ...run, finished_at: at + 20_000, outcome: { ...run.outcome, duration_s: 20 } };
    }
  }
  for (let at = now - size(7 * DAY, 60_000); at < now; at += 1000) yield runAt(1, at, "tick");
}

/** The most processor time that the event loop's thread had between a request for /healthz and its answer. */
async function longestStall(belfry: Belfry, work: Promise<unknown>): Promise<number> {
  const processorMs = () =>
    Number.parseInt(readFileSync(`/proc/${belfry.pids[0]}/schedstat`, "utf8"), 10) / 1e6;
  let isDone = false;
  const done = work.finally(() => {
    isDone = true;
  });
  let stall = 0;
  while (!isDone) {
    const before = processorMs();
    await belfry.call("/healthz");
    stall = Math.max(stall, processorMs() - before);
  }
  await done;
  return stall;
}

export async function timeline(stage: Stage): Promise<void> {
  console.log(
    `The timeline of ${TASKS + 1} tasks: one runs every second, a tenth hourly, and the rest daily`,
  );
  const folder = stage.folder();
  writeHistory(folder, pastRuns());
  const others = manyTasks(TASKS, (index) => ({
    cron: `${index % 60} ${isHourly(index) ? "*" : index % 24} * * *`,
    command: "true",
    tags: ["all"],
    lock: index % 20 === 1 ? "nas" : null,
  }));
  const tick = { frequency: "interval", interval_unit: "seconds", interval_value: 1, command: "true" };
  const belfry = await startBelfry(stage, { ...others, tick }, folder);
  const badge = await belfry.call("POST /settings/badges", { kind: "tag", name: "all" });
  const pages = {
    "a day": "/timeline",
    "a week": "/timeline?span=week",
    "a week of the busiest task": "/timeline?span=week&q=tick",
    "a day's collisions": "/timeline/collisions",
    "a week's collisions": "/timeline/collisions?span=week",
    "a badge for all tasks": z.object({ path: z.string() }).parse(badge).path,
  };
  for (const [name, path] of Object.entries(pages)) {
    const load = async () => buffer(await belfry.open(path));
    report(name, await inSequence(size(5, 1), () => timed(load)), "ms");
    report(
      "  longest stall meanwhile",
      await inSequence(size(5, 1), () => longestStall(belfry, load())),
      "ms",
    );
  }
  report("memory after those", [memoryOf(belfry.pids)], "MB");
}
