import { once } from "node:events";
import { sleep } from "@belfry/runtime";
import { type Belfry, NOOP, startBelfry } from "../contenders/belfry.ts";
import { inSequence, report, timed } from "../figures.ts";
import { memoryOf } from "../footprint.ts";
import { monthOfRuns, writeHistory } from "../long-history.ts";
import { size } from "../size.ts";
import { readLog, type Stage, until } from "../stage.ts";

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

const QUERIES = {
  "the 30-day summary": "/logs/stats/summary?days=30",
  "the newest page": "/runs",
  "a page by task": "/runs?task_key=task-7",
  "a page by status": "/runs?status=failure",
  "a page by a status that no run has": "/runs?status=timeout",
  "a page by date": `/runs?from=${daysAgo(25)}&to=${daysAgo(24)}`,
  "a page by all three": `/runs?task_key=task-7&status=failure,timeout&to=${daysAgo(10)}`,
  "a page 28 days down": `/runs?cursor=${Date.parse(daysAgo(28))}_1`,
};

/** Reports how long the chore takes, and what it does to blocking runs that are asked for meanwhile. */
async function beside(belfry: Belfry, name: string, chore: () => Promise<unknown>) {
  let busy = true;
  const taken = timed(chore).finally(() => {
    busy = false;
  });
  const runs: number[] = [];
  let memory = 0;
  for (; busy; await sleep(50)) {
    runs.push(await timed(() => belfry.runOne("noop")));
    if (runs.length % 10 === 1) memory = Math.max(memory, memoryOf(belfry.pids));
  }
  report(name, [(await taken) / 1000], "s");
  report("  trigger to result meanwhile", runs, "ms");
  report("  most memory meanwhile", [memory], "MB");
}

export async function history(stage: Stage): Promise<void> {
  for (const count of size([100_000, 1_000_000], [300])) {
    console.log(`A history of ${count} runs`);
    const folder = stage.folder();
    writeHistory(folder, monthOfRuns(count));
    const belfry = await startBelfry(stage, { noop: NOOP }, folder);
    for (const [name, route] of Object.entries(QUERIES))
      report(name, await inSequence(11, () => timed(() => belfry.call(route))), "ms");
    report("memory after those", [memoryOf(belfry.pids)], "MB");

    await inSequence(size(100, 1), () => belfry.runOne("noop"));
    await beside(belfry, "doing nothing else", () => sleep(size(3000, 100)));
    await beside(belfry, "exporting all", async () =>
      once((await belfry.open("/runs/export")).resume(), "end"),
    );
    await beside(belfry, "searching for a text that no run has, for up to 5 s", () =>
      belfry.call("/runs?q=nowhere"),
    );
    await beside(belfry, "pruning the oldest third", () => {
      belfry.configure({ noop: NOOP }, { log_retention_days: 19 });
      return until("the pruning", () => readLog(folder).includes("runs from before"), 250);
    });
    await stage.clear();
  }
}
