// Confirms that a problem missing from a scan is really over, and not just out of sight.

import type { Bus } from "@belfry/bus";
import type { ProblemScan } from "@belfry/problems";
import { hasFailed, hasSlots, kindOfProblem, type ProblemRecord } from "@belfry/protocol";
import { shortLine } from "../notifications/wording.ts";
import type { View } from "./judge.ts";
import { isOpen } from "./records.ts";
import type { Ending } from "./wording.ts";

/** The catalog can be large, so one reading of it serves for this many beats. */
const CATALOG_BEATS = 10;

/** The function returned here says which open records are seen to have lost their cause. */
export function endingFinder(
  bus: Bus,
): (records: ProblemRecord[], scan: ProblemScan) => Promise<View["gone"]> {
  let scheduled: { pools: Set<string>; beats: number } | undefined;

  async function isNeeded(pool: string): Promise<boolean> {
    if (!scheduled || bus.roster.beats() - scheduled.beats >= CATALOG_BEATS) {
      const tasks = (await bus.tasks.all()).map(({ task }) => task);
      scheduled = {
        pools: new Set(tasks.filter(hasSlots).map((task) => task.pool)),
        beats: bus.roster.beats(),
      };
    }
    // An empty queue is not enough: the next slot would bring the problem back.
    return scheduled.pools.has(pool) || (await bus.requests.depths()).has(pool);
  }

  async function ofPool(pool: string): Promise<Ending | undefined> {
    if (bus.roster.serving(pool).length > 0) return {};
    const words = `Pool '${pool}' still has no worker, but no run waits for one and no task is scheduled there.`;
    return (await isNeeded(pool)) ? undefined : { words };
  }

  /** The usual way for a hang to end is a timeout, and an all-clear would then read as a success. */
  async function ofRun(runId: string, name: string): Promise<Ending | undefined> {
    const { record: run } = await bus.ledger.read(runId);
    if (run?.type === "started") return bus.roster.isLive(run.worker) ? {} : undefined;
    if (!run || !hasFailed(run)) return {};
    return {
      badly: true,
      words: `${name}: its long run has ended in failure: ${shortLine(run.outcome.detail)}`,
    };
  }

  async function endingOf({ key, task, run_id, standing }: ProblemRecord, others: Set<string>) {
    if (kindOfProblem(key) === "pool") return ofPool(key.slice("pool:".length));
    if (task !== null && run_id) return ofRun(run_id, standing.name);
    if (key === "config" && others.has("tasks"))
      return { badly: true, words: "The config loads again, but it still has an error; see belfry check." };
    return bus.roster.live("gateway").some(({ unchecked }) => unchecked.includes(key)) ? undefined : {};
  }

  return async (records, { problems, unseen }) => {
    const gone: View["gone"] = new Map();
    const current = new Set(problems.map(({ key }) => key));
    for (const record of records.filter(isOpen)) {
      if (current.has(record.key) || unseen.includes(record.source)) continue;
      const ending = await endingOf(record, current);
      if (ending) gone.set(record.key, ending);
    }
    return gone;
  };
}
