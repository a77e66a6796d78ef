// `pnpm bench [--tiny] [MEASURE...]`. docs/performance.md has the method and the figures.
import { cpus, totalmem } from "node:os";
import { exitWith, UserError } from "@belfry/runtime";
import { cost } from "./measures/cost.ts";
import { crowd } from "./measures/crowd.ts";
import { echo } from "./measures/echo.ts";
import { history } from "./measures/history.ts";
import { burst, lateness, slowDisk } from "./measures/lateness.ts";
import { idle, soak } from "./measures/memory.ts";
import { output } from "./measures/output.ts";
import { ring } from "./measures/ring.ts";
import { tasks } from "./measures/tasks.ts";
import { throughput } from "./measures/throughput.ts";
import { timeline } from "./measures/timeline.ts";
import { trigger } from "./measures/trigger.ts";
import { workers } from "./measures/workers.ts";
import { IS_TINY } from "./size.ts";
import { createStage } from "./stage.ts";

const MEASURES = new Map(
  Object.entries({
    throughput,
    trigger,
    lateness,
    burst,
    "slow-disk": slowDisk,
    idle,
    cost,
    output,
    echo,
    workers,
    crowd,
    tasks,
    history,
    timeline,
    soak,
    ring,
  }),
);

const named = process.argv.slice(2).filter((argument) => argument !== "--tiny");
const names = named.length > 0 ? named : [...MEASURES.keys()];
const chosen = names.map(
  (name) =>
    MEASURES.get(name) ??
    exitWith(new UserError(`there is no measure "${name}"; use ${[...MEASURES.keys()].join(", ")}`)),
);

console.log(
  `${cpus().length} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
console.log(
  IS_TINY
    ? "At this size the figures mean nothing."
    : "Each figure is a median, with the lowest and the highest sample.",
);
const stage = createStage();
process.once("SIGINT", () => stage.clear().then(() => process.exit(130)));
for (const measure of chosen) {
  console.log();
  await measure(stage).finally(stage.clear).catch(exitWith);
}
