import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openBus, startEmbeddedServer } from "@belfry/bus";
import { createLogger } from "@belfry/runtime";
import { REPO } from "../../../test/support/scratch.ts";
import { fromClients, inSequence, report } from "../figures.ts";
import { memoryOf } from "../footprint.ts";
import { runAt } from "../long-history.ts";
import { size } from "../size.ts";
import type { Stage } from "../stage.ts";

const STEP = size(75_000, 50);
const LOOKS = 10;

/** Runs no scripts, which would take most of an hour. */
export async function ring(stage: Stage): Promise<void> {
  console.log("The bus alone (PSS), given two records for each run. Its ring is full at 150,000 runs");
  const folder = stage.folder();
  const log = (await createLogger()).child({}, { level: "warn" });
  const server = await startEmbeddedServer(
    folder,
    { PATH: `${join(REPO, "dist")}:${process.env.PATH}` },
    log,
  );
  stage.defer(server.stop);
  const bus = openBus({ service: "worker", env: { BELFRY_NATS_URL: server.url }, log });
  stage.defer(bus.close);
  await bus.connected(AbortSignal.timeout(30_000));
  const pid = Number(readFileSync(join(folder, "server.pid"), "utf8"));

  async function record(index: number) {
    const result = runAt(index, Date.now());
    const { seq } = await bus.ledger.claim(result);
    await bus.ledger.append(result, seq);
  }
  for (let done = 0; done < size(6, 1) * STEP; done += STEP) {
    const samples = await inSequence(LOOKS, async () => {
      await fromClients(32, STEP / LOOKS, record);
      return memoryOf([pid]);
    });
    report(`runs ${done} to ${done + STEP}`, samples, "MB");
  }
}
