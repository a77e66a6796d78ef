import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { Agent, type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { z } from "zod";
import { freePort, REPO } from "../../../test/support/scratch.ts";
import { fromClients } from "../figures.ts";
import { slowFlushes } from "../slow-disk.ts";
import { type Stage, until } from "../stage.ts";

const TOKEN = "bench-token-0123456789";
/** Another build can be named, to set it beside this one. */
const BELFRY = process.env.BENCH_BELFRY ?? join(REPO, "dist/belfry.js");

export type Tasks = Record<string, object>;
export const NOOP = { frequency: "manual", script: "noop.sh" };

export const stampEvery = (seconds: number) => ({
  frequency: "interval",
  interval_unit: "seconds",
  interval_value: seconds,
  script: "stamp.sh",
});

/** `count` tasks, whose keys run from task-0. */
export const manyTasks = (count: number, task: (index: number) => object): Tasks =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`task-${index}`, task(index)]));

const summarySchema = z.object({
  tasks: z.record(z.string(), z.object({ success: z.number() })),
});

export type Belfry = Awaited<ReturnType<typeof startBelfry>>;

/** `belfry up` as built, with its default durability and logging, and four runs at a time. */
export async function startBelfry(stage: Stage, tasks: Tasks, folder = stage.folder(), { flushMs = 0 } = {}) {
  const port = await freePort();
  const agent = new Agent({ keepAlive: true });

  function configure(tasks: Tasks, scheduler: object = {}) {
    const settings = { timezone: "UTC", max_workers: 4, log_retention_days: 90, ...scheduler };
    writeFileSync(
      join(folder, "draft"),
      JSON.stringify({ api: { port, token: TOKEN }, scheduler: settings, tasks }, null, 2),
    );
    renameSync(join(folder, "draft"), join(folder, "config.json"));
  }

  /** Throws unless the answer is a success. */
  async function open(route: string, body?: object): Promise<IncomingMessage> {
    const [method, path] = route.includes(" ") ? route.split(" ") : ["GET", route];
    const headers = { authorization: `Bearer ${TOKEN}` };
    const [reply] = await once(
      request({ host: "127.0.0.1", port, agent, method, path, headers }).end(body && JSON.stringify(body)),
      "response",
    );
    if (reply.statusCode >= 300) throw new Error(`${route}: ${reply.statusCode} ${await text(reply)}`);
    return reply;
  }
  const call = async (route: string, body?: object): Promise<unknown> =>
    JSON.parse(await text(await open(route, body)));
  const isBusy = async () =>
    z.object({ runs: z.array(z.unknown()) }).parse(await call("/runs?status=queued,running&limit=1")).runs
      .length > 0;

  async function successes(): Promise<number> {
    const { tasks } = summarySchema.parse(await call("/logs/stats/summary?days=2"));
    return Object.values(tasks).reduce((count, { success }) => count + success, 0);
  }

  const busEnv = () => ({ BELFRY_NATS_URL: readFileSync(join(folder, "data/bus/url"), "utf8").trim() });

  configure(tasks);
  const pid =
    flushMs > 0
      ? stage.launch("strace", [...slowFlushes(flushMs).split(" "), BELFRY, "up"], folder)
      : stage.launch(BELFRY, ["up"], folder);
  stage.defer(() => agent.destroy());
  await until("belfry up", () => call("/readyz"));

  return {
    folder,
    pids: [pid],
    busPid: () => Number(readFileSync(join(folder, "data/bus/server.pid"), "utf8")),
    busEnv,
    configure,
    open,
    call,
    isBusy,
    runOne: (key: string) => call(`POST /tasks/${key}/run`),

    /** Asks for the runs over HTTP, and resolves to how many a second reached the history as successes. */
    async runMany(count: number, keyOf: (index: number) => string): Promise<number> {
      const before = await successes();
      const started = performance.now();
      await fromClients(4, count, (index) => call(`POST /tasks/${keyOf(index)}/run?wait=false`));
      await until("the runs to end", async () => !(await isBusy()), 50);
      const seconds = (performance.now() - started) / 1000;
      const recorded = (await successes()) - before;
      if (recorded !== count) throw new Error(`${recorded} of ${count} runs were recorded as successes`);
      return count / seconds;
    },

    addWorker(flags: string[]): void {
      stage.launch(BELFRY, ["worker", ...flags], folder, busEnv());
    },
  };
}
