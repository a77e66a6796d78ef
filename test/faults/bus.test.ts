import { rmSync } from "node:fs";
import { BUCKETS, hashOf, STREAMS, SUBJECTS } from "@belfry/protocol";
import { expect, onTestFinished, test } from "vitest";
import { audit } from "../chaos/audit.ts";
import { debianBinary } from "../support/debian.ts";
import { deploy, ntfySettings } from "../support/deployment.ts";
import { natsUrl, startCable, withNats } from "../support/nats.ts";
import { startNtfy } from "../support/ntfy.ts";
import { until } from "../support/processes.ts";
import { EVERY_SECOND, gated, note } from "../support/project.ts";

const tick = { ...EVERY_SECOND, overlap: "queue", command: `${note("start")}; ${note("end")}` };

async function moreRuns(project, count = 3) {
  const successes = async () => (await project.runs({ task_key: "tick", status: "success" })).length;
  const before = await successes();
  await until("more runs", async () => (await successes()) >= before + count);
}

test("a wiped bus is rebuilt from the config, repeats no slot, and leaves no run open", async () => {
  const tasks = {
    tick,
    long: { frequency: "manual", command: gated() },
    doomed: { frequency: "manual", command: gated("never"), pool: "doomed" },
    stranded: { frequency: "manual", command: note("stranded"), pool: "nobody" },
  };
  const { project, nats } = await deploy(onTestFinished, { tasks });
  const doomed = project.service("worker", ["--pool", "doomed"]);
  const ids = [
    await project.trigger("long"),
    await project.trigger("doomed"),
    await project.trigger("stranded"),
  ];
  for (let count = 0; count < 20; count += 1) await project.trigger("stranded");
  const states = () =>
    Promise.all(ids.map(async (id) => project.getRun(id).then((run) => run.reason ?? run.status)));
  await expect.poll(states).toEqual(["running", "running", "queued"]);
  await moreRuns(project);

  await nats.nodes[0].kill();
  await doomed.stop("SIGKILL");
  rmSync(nats.nodes[0].store, { recursive: true });
  await nats.nodes[0].start();
  await moreRuns(project);
  await expect.poll(states).toEqual(["running", "worker_lost", "missed"]);
  await expect.poll(() => project.runs({ task_key: "stranded", status: "skipped" })).toHaveLength(21);
  project.release();
  await expect.poll(states).toEqual(["success", "worker_lost", "missed"]);
  const starts = project
    .ledger()
    .filter(({ word }) => word === "start")
    .map(({ run_id }) => run_id);
  expect(new Set(starts).size).toBe(starts.length);
});

test("streams deleted under running services come back", async () => {
  const { project, nats } = await deploy(onTestFinished, { tasks: { tick } });
  await moreRuns(project);
  await withNats(nats.url, async (_, manager) => {
    for (const name of await manager.streams.names().next()) await manager.streams.delete(name);
  });
  await moreRuns(project);
  await expect.poll(async () => (await project.api("/status")).body.problems).toEqual([]);
});

test.skipIf(!debianBinary("ntfy"))(
  "garbage on every stream, bucket and subject is counted, and stops nothing",
  async () => {
    const ntfy = await startNtfy(onTestFinished);
    const secret = "0123456789abcdef";
    const tasks = {
      tick,
      hook: { command: "true", webhook: { secret } },
      join: { command: "true", after: ["hook"] },
    };
    const { project, nats } = await deploy(onTestFinished, { ntfy: ntfySettings(ntfy), tasks });
    // The first of these also makes the buckets that not every bus has.
    async function runChain(nth) {
      await fetch(`${project.url}/hooks/hook?secret=${secret}`, { method: "POST" });
      await expect.poll(() => project.runs({ task_key: "join", status: "success" })).toHaveLength(nth);
    }
    await runChain(1);
    await project.run(["notify", "makes another", "--file", "config.json"]);
    const subjects = [SUBJECTS.request("default"), SUBJECTS.run("junk"), SUBJECTS.queued, SUBJECTS.outbox];
    subjects.push(
      ...Object.values(BUCKETS).map((bucket) => `$KV.${bucket}.junk`),
      `$KV.${BUCKETS.turns}.${hashOf("tick")}`,
    );
    await withNats(nats.url, async (connection) => {
      for (const body of ["", "{", "[]", '{"v":1}', '{"v":99}', Buffer.from([0x1f, 0x8b, 0xff])]) {
        connection.publish(SUBJECTS.presence, body);
        for (const subject of subjects) await connection.jetstream().publish(subject, body);
      }
    });
    await moreRuns(project);
    await runChain(2);
    await project.api("POST /notify", { message: "still here" });
    await expect.poll(() => ntfy.messages("alerts")).toMatchObject([{}, { message: "still here" }]);
    expect((await project.api("/status")).body.bad_messages).toBeGreaterThanOrEqual(18);
    await project.api("POST /tasks/tick/disable");
    const left = (_, manager) =>
      Promise.all(
        [STREAMS.requests, STREAMS.outbox].map(
          async (name) => (await manager.streams.info(name)).state.messages,
        ),
      );
    await expect.poll(() => withNats(nats.url, left)).toEqual([0, 0]);
  },
);

test("losing the leading node of a cluster of three loses no slot and doubles none", async () => {
  const { project, nats } = await deploy(onTestFinished, { tasks: { tick } }, { size: 3, workers: 2 });
  await moreRuns(project);
  const { config, cluster } = await withNats(natsUrl(nats.nodes[0].port), (_, manager) =>
    manager.streams.info(STREAMS.runs),
  );
  expect(config.num_replicas).toBe(3);
  await nats.nodes.find(({ name }) => name === cluster.leader).kill();
  const lostAt = Date.now();
  await until("a slot after the loss", () => Date.parse(project.ledger().at(-1).slot) > lostAt + 3000);

  await project.api("POST /tasks/tick/disable");
  // The history may still be behind, and then has no open run to show for it.
  async function faults() {
    const runs = await project.runs();
    const from = Date.parse(runs[0].scheduled_for);
    return audit({ ledger: project.ledger(), runs, from, to: lostAt + 3000, tasks: { tick } }).faults;
  }
  await expect.poll(faults).toEqual([]);
  expect(await project.runs({ status: "failure" })).toEqual([]);
});

test("a worker whose cable went dead in the middle of a beat goes on beating once it is mended", async () => {
  const { project, nats } = await deploy(onTestFinished, {}, { workers: 0 });
  const cable = await startCable(onTestFinished, nats.nodes[0].port);
  const worker = project.service("worker", [], { env: { BELFRY_NATS_URL: cable.url } });
  await project.workers(1);
  cable.cut();
  await until("the worker to give up on its connection", () => worker.stdout.includes("lost the bus"));
  await withNats(nats.url, async (connection) => {
    const beats = [];
    connection.subscribe(SUBJECTS.presence, { callback: (_, message) => beats.push(message.json()) });
    cable.mend();
    await expect.poll(() => beats.filter(({ service }) => service === "worker").length).toBeGreaterThan(3);
  });
});
