import { on } from "node:events";
import { createInterface } from "node:readline";
import { z } from "zod";
import { startBelfry } from "../contenders/belfry.ts";
import { inSequence, percentile, report, timed } from "../figures.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

const KEYS = size(200, 3);
const ROUNDS = 5;

export async function echo(stage: Stage): Promise<void> {
  console.log(
    `Echo in a terminal: from a key's POST until the event stream has what the program printed for it`,
  );
  const command = "stty raw -echo; printf ready; exec cat";
  const belfry = await startBelfry(stage, { cat: { frequency: "manual", tty: true, timeout: 0, command } });
  const { run_id } = z
    .object({ run_id: z.string() })
    .parse(await belfry.call("POST /tasks/cat/run?wait=false"));
  stage.defer(() => belfry.call(`POST /runs/${run_id}/cancel`));
  const stream = await belfry.open(`/runs/${run_id}/terminal`);
  stage.defer(() => stream.destroy());
  const lines = on(createInterface({ input: stream }), "line");

  async function shown(text: string) {
    for (;;) {
      const { value } = await lines.next();
      if (String(value).startsWith("data:") && String(value).includes(text)) return;
    }
  }
  let seq = 0;
  const press = () =>
    Promise.all([
      shown("#"),
      belfry.call(`POST /runs/${run_id}/input`, { text: "#", sender: "bench", seq: seq++ }),
    ]);

  await shown("ready");
  await inSequence(KEYS, press);
  const rounds = await inSequence(ROUNDS, () => inSequence(KEYS, () => timed(press)));
  for (const percent of [50, 99]) {
    const samples = rounds.map((round) => percentile(round, percent));
    report(`percentile ${percent} of ${KEYS} keys`, samples, "ms");
  }
}
