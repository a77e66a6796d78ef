import { createInterface } from "node:readline";
import { z } from "zod";
import { startBelfry } from "../contenders/belfry.ts";
import { report } from "../figures.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

export async function output(stage: Stage): Promise<void> {
  console.log("Live output, from the script's own clock to a viewer, through a separate worker");
  const command = `sleep 1; for n in $(seq ${size(51, 2)}); do date +%s%3N; sleep 0.1; done`;
  const belfry = await startBelfry(stage, { clock: { frequency: "manual", command, pool: "apart" } });
  belfry.addWorker(["--pool", "apart"]);
  const { run_id } = z
    .object({ run_id: z.string() })
    .parse(await belfry.call("POST /tasks/clock/run?wait=false"));
  const delays: number[] = [];
  for await (const line of createInterface({ input: await belfry.open(`/runs/${run_id}/output`) })) {
    if (line === "event: end") break;
    for (const [printed] of line.matchAll(/\d{13}/g)) delays.push(Date.now() - Number(printed));
  }
  report("a line", delays, "ms");
}
