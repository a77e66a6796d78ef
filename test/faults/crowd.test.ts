import { CROWD, openBus, sharedServerConfig } from "@belfry/bus";
import { SERVICES } from "@belfry/protocol";
import { describe, test } from "vitest";
import { log } from "../support/bus.ts";
import { startCrowd } from "../support/crowd.ts";
import { deploy } from "../support/deployment.ts";
import { NATS_SERVER } from "../support/nats.ts";
import { launch, until } from "../support/processes.ts";
import { createProject, EVERY_SECOND, gated } from "../support/project.ts";
import { freePort, scratchFolder } from "../support/scratch.ts";

/** A server with Compose's logins. Gives the variables with which a service joins it. */
async function startNarrowBus(defer) {
  const [port, project] = [await freePort(), await createProject(defer)];
  project.write(
    "nats.conf",
    sharedServerConfig(new Map(SERVICES.map((name) => [name, "secret"])), undefined),
  );
  const flags = ["-c", project.path("nats.conf"), "-a", "127.0.0.1", "-p", String(port)];
  const server = launch(defer, NATS_SERVER, [...flags, "-sd", scratchFolder(defer)]);
  return { server, envOf: (name) => ({ BELFRY_NATS_URL: `nats://${name}:secret@127.0.0.1:${port}` }) };
}

async function beatsHeard(listeners, clock) {
  let count = 0;
  for (const bus of listeners) bus.onBeat(() => count++);
  const from = clock.roster.beats();
  await until("two rounds of beats", () => clock.roster.beats() >= from + 2);
  return count;
}

describe.concurrent("in a crowd of workers", () => {
  test("none hears another, each can ask about the rest, and all listen again when nobody answers", async ({
    expect,
    onTestFinished,
  }) => {
    const { server, envOf } = await startNarrowBus(onTestFinished);
    const join = (service) => {
      const bus = openBus({ service, env: envOf(service), log });
      onTestFinished(() => bus.close());
      return bus;
    };
    const gateway = join("gateway");
    await gateway.connected(new AbortController().signal);
    const crowd = startCrowd(onTestFinished, envOf("worker"));
    const [asker, other, leaver] = crowd;
    await until("the gateway to hear all", () => gateway.roster.workers().length > CROWD);
    await beatsHeard([], gateway);
    expect(await beatsHeard(crowd, gateway)).toBe(0);

    expect(await asker.peers.stateOf(other.id)).toBe("live");
    expect([await asker.peers.isRunning("run-1"), await asker.peers.isRunning("none")]).toEqual([
      true,
      false,
    ]);
    expect(await asker.peers.inPool("crowd")).toHaveLength(CROWD + 1);
    expect(await asker.peers.inPool("default")).toEqual([]);

    // A service that comes later is told of all before its first round of beats is over.
    const scheduler = join("scheduler");
    let rounds;
    scheduler.onBeat(() => {
      if (scheduler.roster.workers().length > CROWD) rounds ??= scheduler.roster.beats();
    });
    await expect.poll(() => rounds).toBe(0);

    await leaver.close();
    await expect.poll(() => asker.peers.stateOf(leaver.id)).toBe("silent");
    await Promise.all([gateway.close(), scheduler.close()]);
    // Neither the question that finds nobody nor the next may be answered from an outdated roster.
    await expect(asker.peers.isRunning("run-1")).rejects.toThrow("no service has said which workers live");
    await expect(asker.peers.isRunning("run-1")).rejects.toThrow("have yet to be heard");
    await until("the others to be heard", async () => (await asker.peers.inPool("crowd")).length === CROWD);
    expect(server.stderr).not.toMatch(/Violation/);
  });

  test("a task's runs do not overlap across workers, and a dead worker's turn passes on", async ({
    expect,
    onTestFinished,
  }) => {
    const tasks = { job: { ...EVERY_SECOND, command: gated() } };
    const { project } = await deploy(onTestFinished, { tasks }, { workers: 0 });
    startCrowd(onTestFinished, project.env);
    await project.workers(CROWD + 1);
    // Its one seat is taken by the run, so the other worker must judge each later slot.
    const first = project.service("worker", ["--concurrency", "1"]);
    await until("a run to start", () => project.words().length > 0);
    project.service("worker");
    const skipped = async () =>
      (await project.runs({ status: "skipped" })).filter(({ reason }) => reason === "overlap");
    await until("slots to be skipped", async () => (await skipped()).length > 3);
    expect(project.words()).toEqual(["start"]);

    await first.stop("SIGKILL");
    await until("the next run to start", () => project.words().length > 1);
    const lost = () => project.getRun(project.ledger()[0].run_id);
    await until("the first to be lost", async () => (await lost()).reason === "worker_lost");
    expect(project.words()).toEqual(["start", "start"]);
    project.release();
  });
});
