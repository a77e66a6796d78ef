import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { isPrivateEngine } from "../engine/engine.ts";
import { until } from "../support/processes.ts";
import { createProject, manual } from "../support/project.ts";
import { aSleep } from "../support/remote-runs.ts";
import { freePort, listenOnLoopback } from "../support/scratch.ts";
import { aName, containersOf, docker, executorWithEngine, startContainer } from "./docker.ts";
import { IMAGE, IMAGE_WITHOUT_SHELL } from "./images.ts";

const unstarted = (detail) => ({
  status: "failure",
  reason: "spawn_error",
  exit_code: null,
  detail: expect.stringMatching(detail),
});
const disconnected = (detail) => ({
  status: "failure",
  reason: "disconnected",
  detail: expect.stringMatching(detail),
});

test("each thing that is missing is named", async () => {
  const { run } = await executorWithEngine(onTestFinished);
  const start = (image) => startContainer(onTestFinished, [], image);
  const [running, stopped, paused, bare] = await Promise.all(
    [IMAGE, IMAGE, IMAGE, IMAGE_WITHOUT_SHELL].map(start),
  );
  await Promise.all([docker("kill", stopped), docker("pause", paused)]);
  const key = aName();
  for (const [fields, detail] of [
    [{ container: aName() }, /^container not found: /],
    [{ container: stopped }, /is not running: it is stopped$/],
    [{ container: paused }, /is not running: it is paused$/],
    [{ container: bare }, /^container \S+ has no shell/],
    [{ image: IMAGE_WITHOUT_SHELL }, /^image \S+ has no shell/],
    [{ container: running, user: "nobody-here" }, /nobody-here/],
    [{ image: IMAGE, user: "nobody-here" }, /nobody-here/],
    [{ image: IMAGE, volumes: ["/no/such/photos:/photos:ro"] }, /does not exist: \/no\/such\/photos/],
    [{ image: IMAGE, network: "no-such-network" }, /no-such-network not found/],
  ])
    expect(await run({ key, command: "true", ...fields })).toMatchObject(unstarted(detail));
  expect(await containersOf(key)).toEqual([]);
});

test("an engine that is not there, refuses or does not answer is named", async () => {
  const proxy = createServer(
    (request, response) => request.url.includes("mute") || response.writeHead(403).end("<h1>403</h1>"),
  );
  const port = await listenOnLoopback(proxy);
  onTestFinished(() => void proxy.close().closeAllConnections());
  const runAt = async (DOCKER_HOST, fields = {}) =>
    (await executorWithEngine(onTestFinished, { DOCKER_HOST })).run({
      container: "db",
      command: "true",
      ...fields,
    });

  expect(await runAt("unix:///no/such.sock")).toMatchObject(
    unstarted(/^there is no container engine at \/no\/such.sock/),
  );
  expect(await runAt(`tcp://127.0.0.1:${await freePort()}`)).toMatchObject(
    unstarted(/cannot be reached: ECONNREFUSED/),
  );
  expect(await runAt(`tcp://127.0.0.1:${port}`)).toMatchObject(
    unstarted(/refuses GET \/containers\/db\/json \(403\)/),
  );
  expect(await runAt("ssh://nas")).toMatchObject(unstarted(/^DOCKER_HOST should be/));
  expect(await runAt(`tcp://127.0.0.1:${port}`, { container: "mute", timeout: 1 })).toMatchObject({
    status: "timeout",
    detail: expect.stringContaining("does not answer"),
  });
});

test("a kill for memory is named, and a kill by hand is not taken for one", async () => {
  const { run } = await executorWithEngine(onTestFinished);
  const container = await startContainer(onTestFinished, ["--memory=24m", "--memory-swap=24m"]);
  expect(await run({ container, command: "tail /dev/zero" })).toMatchObject({
    status: "failure",
    reason: "out_of_memory",
    exit_code: 137,
    detail: expect.stringContaining("killed for lack of memory"),
  });
  expect(await run({ container, command: "kill -9 $$" })).toMatchObject({ reason: null, exit_code: 137 });
});

test("a container that is stopped or restarted under a run is named", async () => {
  const { run } = await executorWithEngine(onTestFinished);
  const container = await startContainer(onTestFinished);
  const key = aName();
  for (const [fields, strike, detail] of [
    [{ container }, () => docker("restart", container), /was (restarted|stopped) in mid-run/],
    [{ container }, () => docker("stop", container), /was stopped in mid-run/],
    [{ image: IMAGE }, async () => docker("kill", ...(await containersOf(key))), /was stopped in mid-run/],
  ]) {
    const sleep = aSleep();
    const running = run({ key, command: sleep.command, ...fields });
    await until("the script", sleep.isRunning);
    await strike();
    expect(await running).toMatchObject(disconnected(detail));
  }
});

test("doctor tries each container and image, and nothing is left of a killed worker's runs", async () => {
  const container = await startContainer(onTestFinished);
  const [inside, fresh, key] = [aSleep(), aSleep(), aName()];
  const tasks = {
    inside: manual(`trap '' TERM; timeout 1000 sh -c '${inside.command}'`, { container }),
    [key]: manual(fresh.command, { image: IMAGE }),
    absent: manual("true", { container: aName() }),
    disabled: manual("true", { image: IMAGE, volumes: ["/no/such/photos:/photos"], enabled: false }),
    unpulled: manual("true", { image: aName() }),
  };
  const project = await createProject(onTestFinished, { tasks });
  const up = await project.up();
  await project.workers(1);
  const checks = (await project.api("POST /diagnosis")).body.checks.filter(
    ({ name }) => name === "containers",
  );
  const statuses = Object.fromEntries(checks.map(({ message, status }) => [message.split(":")[0], status]));
  expect(statuses).toEqual({ inside: "ok", [key]: "ok", absent: "fail", disabled: "warn", unpulled: "warn" });

  await Promise.all([project.trigger("inside"), project.trigger(key)]);
  await until("the scripts", () => inside.isRunning() && fresh.isRunning());
  await up.stop("SIGKILL");
  await until(
    "their end",
    async () => !inside.isRunning() && !fresh.isRunning() && (await containersOf(key)).length === 0,
  );

  // As a worker leaves it that is killed between making a container and starting it.
  await docker("create", `--label=belfry.task=${key}`, IMAGE);
  await project.up();
  await expect.poll(() => containersOf(key)).toEqual([]);
});

// A contributor's engine has other containers than ours.
test.runIf(isPrivateEngine())(
  "an engine that restarts in mid-run is named, and nothing is left",
  async () => {
    const { run } = await executorWithEngine(onTestFinished);
    const container = await startContainer(onTestFinished, ["--restart=always"]);
    const [inside, fresh, key] = [aSleep(), aSleep(), aName()];
    const runs = [
      run({ container, command: inside.command }),
      run({ key, image: IMAGE, command: fresh.command }),
    ];
    await until("the scripts", () => inside.isRunning() && fresh.isRunning());
    const engine = () => Number(readFileSync(process.env.BELFRY_TEST_ENGINE_PID_FILE, "utf8"));
    const stopping = engine();
    process.kill(stopping, "SIGTERM");

    expect(await Promise.all(runs)).toMatchObject([disconnected(/engine/), disconnected(/engine/)]);
    await until("a new engine", async () => engine() !== stopping && (await containersOf(key)).length === 0);
    expect([inside.isRunning(), fresh.isRunning()]).toEqual([false, false]);
    await expect.poll(async () => (await run({ container, command: "true" })).status).toBe("success");
  },
);
