import { sleep } from "@belfry/runtime";
import { z } from "zod";
import { manyTasks, NOOP, startBelfry } from "../contenders/belfry.ts";
import { inSequence, report, timed } from "../figures.ts";
import { memoryOf, processorTimeOf } from "../footprint.ts";
import { size } from "../size.ts";
import { type Stage, until } from "../stage.ts";

const IDLE_S = size(20, 0.1);
const ROUNDS = size(5, 1);

/** Daily tasks whose slots are spread over hours that are at least two away. */
function idleTasks(count: number) {
  const twoDigits = (value: number) => String(value).padStart(2, "0");
  const timeOf = (index: number) =>
    `${twoDigits((new Date().getUTCHours() + 3 + (index % 19)) % 24)}:${twoDigits(index % 60)}`;
  return manyTasks(count, (index) => ({ script: "noop.sh", frequency: "daily", times: [timeOf(index)] }));
}

async function withTasks(stage: Stage, count: number) {
  const others = idleTasks(count - 1);
  const load = async (folder: string) => {
    const started = performance.now();
    const belfry = await startBelfry(stage, { ...others, edited: NOOP }, folder);
    await belfry.runOne("edited");
    return { belfry, ms: performance.now() - started };
  };
  const loads = await inSequence(size(2, 0), async () => {
    const { ms } = await load(stage.folder());
    await stage.clear();
    return ms;
  });
  const { belfry, ms } = await load(stage.folder());
  report(`${count} tasks: first start, to a finished run`, [...loads, ms], "ms");

  await sleep(IDLE_S * 1000);
  const shares = await inSequence(ROUNDS, async () => {
    const before = processorTimeOf(belfry.pids);
    await sleep(IDLE_S * 1000);
    return (100 * (processorTimeOf(belfry.pids) - before)) / IDLE_S;
  });
  report(`${count} tasks: idle, of one core`, shares, "%");
  report(`${count} tasks: idle memory`, [memoryOf(belfry.pids)], "MB");

  const saying = (word: string) => ({ frequency: "manual", command: `echo ${word}` });
  const says = (word: string) =>
    until(
      "an edit to take effect",
      async () =>
        z.object({ stdout: z.string().nullable() }).parse(await belfry.runOne("edited")).stdout === word,
    );
  const inFile = await inSequence(ROUNDS, (round) => {
    belfry.configure({ ...others, edited: saying(`file${round}`) });
    return timed(() => says(`file${round}`));
  });
  report(`${count} tasks: an edit of the file, to a run that shows it`, inFile, "ms");
  const byApi = await inSequence(ROUNDS, async (round) => {
    await sleep(1500);
    return timed(() =>
      belfry.call("PATCH /tasks/edited", saying(`api${round}`)).then(() => says(`api${round}`)),
    );
  });
  report(`${count} tasks: an edit by the API, likewise`, byApi, "ms");
  await stage.clear();
}

export async function tasks(stage: Stage): Promise<void> {
  console.log("Many idle tasks");
  for (const count of size([1000, 10_000], [10])) await withTasks(stage, count);
}
