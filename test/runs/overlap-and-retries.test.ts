import { jitterOf } from "@belfry/protocol";
import { expect, onTestFinished, test } from "vitest";
import { debianBinary } from "../support/debian.ts";
import { ntfySettings } from "../support/deployment.ts";
import { startNtfy } from "../support/ntfy.ts";
import { isAlive } from "../support/processes.ts";
import { EVERY_SECOND, gated, manual, note, runningProject } from "../support/project.ts";

const up = (tasks, settings = {}) => runningProject(onTestFinished, { tasks, ...settings });

const count = async (project, query) => (await project.runs(query)).length;

test.each([1, 4])(
  "with %i seats, overlap skip records the slots that came due during a run",
  async (max_workers) => {
    const project = await up({ job: { ...EVERY_SECOND, command: gated() } }, { scheduler: { max_workers } });
    await expect.poll(project.words).toEqual(["start"]);
    // After a slow start, the slots from before the run are requested late, and wait their turn.
    const startedBy = Date.now();
    const dueSince = async () =>
      (await project.runs()).filter(({ scheduled_for }) => {
        const slot = Date.parse(scheduled_for);
        return slot > startedBy && slot < Date.now();
      });
    await expect.poll(async () => (await dueSince()).length).toBeGreaterThan(2);
    const during = await dueSince();
    expect(project.words()).toEqual(["start"]);
    project.release();
    await expect.poll(() => count(project, { status: "success" })).toBeGreaterThan(1);
    const reasons = () =>
      Promise.all(during.map(async ({ run_id }) => (await project.getRun(run_id)).reason));
    await expect.poll(reasons).toEqual(during.map(() => "overlap"));
    expect((await project.getRun(project.ledger()[0].run_id)).reason).toBe(null);
  },
);

test("overlap queue runs every slot, one at a time and in order, and those that wait hold no seat", async () => {
  const tasks = { job: { ...EVERY_SECOND, overlap: "queue", command: gated() }, other: manual("true") };
  const project = await up(tasks, { scheduler: { max_workers: 2 } });
  await expect.poll(() => count(project, { status: "queued" })).toBeGreaterThan(3);
  expect((await project.api("POST /tasks/other/run")).status).toBe(200);
  project.release();
  await expect.poll(() => project.ledger().length).toBeGreaterThan(12);
  const lines = project
    .ledger()
    .slice(0, 12)
    .map(({ word, slot }) => [word, Date.parse(slot)]);
  expect(lines).toEqual(
    lines.map((_, index) => [index % 2 ? "end" : "start", lines[0][1] + 1000 * (index >> 1)]),
  );
});

test("a run that has waited for its turn goes before the requests that came after it", async () => {
  const tasks = { job: manual(`sleep 0.1; ${gated()}`), crowd: manual(gated("never"), { overlap: "allow" }) };
  const project = await up(tasks, { scheduler: { max_workers: 2 } });
  const starts = (key) => project.ledger().filter(({ task }) => task === key).length;
  for (const key of ["job", "job", "job", "crowd", "crowd", "crowd"]) await project.trigger(key);
  await expect.poll(() => [starts("job"), starts("crowd")]).toEqual([1, 1]);
  project.release();
  await expect.poll(() => count(project, { task_key: "job", status: "success" })).toBe(3);
});

test("a run that is cancelled before any worker has seen it asks nobody, and costs no slot", async () => {
  const tasks = {
    seat: manual(gated()),
    job: { ...EVERY_SECOND, command: "true" },
    asks: manual("true", { approval: true }),
  };
  const project = await up(tasks, { scheduler: { max_workers: 1 } });
  await project.trigger("seat");
  await expect.poll(project.words).toEqual(["start"]);
  const asking = await project.trigger("asks");
  const queued = () => project.runs({ task_key: "job", status: "queued" });
  await expect.poll(async () => (await queued()).length).toBeGreaterThan(1);
  const [oldest, next] = (await queued()).toSorted((a, b) => a.scheduled_for.localeCompare(b.scheduled_for));
  for (const id of [asking, oldest.run_id]) await project.api(`POST /runs/${id}/cancel`);
  project.release();
  await expect.poll(async () => (await project.getRun(next.run_id)).status).toBe("success");
  await project.api("POST /tasks/seat/run");
  expect((await project.api("GET /questions")).body.questions).toEqual([]);
});

test("no run starts before its slot, though it is requested ahead", async () => {
  const project = await up({ job: { ...EVERY_SECOND, command: "true" } });
  await expect.poll(() => count(project, { status: "success" })).toBeGreaterThan(4);
  const runs = await project.runs({ status: "success" });
  expect(runs.filter(({ ts, scheduled_for }) => Date.parse(ts) < Date.parse(scheduled_for))).toEqual([]);
});

test("overlap allow runs side by side, up to max_workers", async () => {
  const project = await up({ job: manual(gated(), { overlap: "allow" }) }, { scheduler: { max_workers: 3 } });
  for (let n = 0; n < 5; n += 1) await project.trigger("job");
  await expect.poll(project.words).toEqual(["start", "start", "start"]);
  expect(await count(project, { status: "running" })).toBeLessThanOrEqual(3);
  project.release();
  await expect.poll(() => count(project, { status: "success" })).toBe(5);
  expect(project.words()[3]).toBe("end");
});

test("three manual runs of one task at once take turns", async () => {
  const project = await up({ job: manual(`${note("start")}; sleep 0.2; ${note("end")}`) });
  const replies = await Promise.all([1, 2, 3].map(() => project.api("POST /tasks/job/run")));
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200]);
  expect(project.words()).toEqual(["start", "end", "start", "end", "start", "end"]);
});

test.each(["disabled", "deleted"])("a task that is %s starts none of its waiting runs", async (change) => {
  const project = await up({ job: { ...EVERY_SECOND, overlap: "queue", command: gated() } });
  await expect.poll(() => count(project, { status: "queued" })).toBeGreaterThan(2);
  if (change === "deleted") project.configure({ tasks: {} });
  await project.api(change === "deleted" ? "POST /config/reload" : "POST /tasks/job/disable");
  project.release();
  await expect
    .poll(async () => new Set((await project.runs()).map((run) => run.reason ?? run.status)))
    .toEqual(new Set(["success", "cancelled"]));
  expect(project.words()).toEqual(["start", "end"]);
});

test("cancel ends a run with all its children, drops a waiting one, and neither is retried", async () => {
  const command = `sleep 300 & echo $! > child; ${note("start")}; wait`;
  const project = await up({
    job: manual(command, { retries: 2, retry_delay: 0, on_failure: ["alarm"] }),
    alarm: manual(note("alarm")),
    marker: manual("true", { on_success: ["last"] }),
    last: manual(note("last")),
  });
  const running = await project.trigger("job");
  await expect.poll(project.words).toEqual(["start"]);
  const waiting = await project.trigger("job");
  expect((await project.api(`POST /runs/${waiting}/cancel`)).status).toBe(200);
  expect((await project.api(`POST /runs/${running}/cancel`)).status).toBe(200);
  await expect.poll(() => project.getRun(running)).toMatchObject({ status: "failure", reason: "cancelled" });
  expect(await project.getRun(waiting)).toMatchObject({ status: "skipped", reason: "cancelled" });
  expect(isAlive(Number(project.read("child")))).toBe(false);
  expect((await project.api(`POST /runs/${running}/cancel`)).status).toBe(409);

  // The scheduler starts this follow-up after it has seen both cancelled runs.
  await project.trigger("marker");
  await expect.poll(project.words).toEqual(["start", "last"]);
  expect(await count(project, { task_key: "job" })).toBe(2);
});

test.skipIf(!debianBinary("ntfy"))(
  "retries wait longer each time, and only the last attempt notifies and follows up",
  async () => {
    const ntfy = await startNtfy(onTestFinished);
    const tasks = {
      first: manual("true", { on_success: ["flaky"], on_failure: ["never"] }),
      flaky: manual(`${note("try")}; exit 1`, {
        retries: 2,
        retry_delay: 1,
        on_success: ["never"],
        on_failure: ["cleanup"],
      }),
      cleanup: manual(note("cleanup")),
      never: manual(note("never")),
    };
    const project = await up(tasks, { ntfy: ntfySettings(ntfy) });
    await project.trigger("first");
    await expect.poll(project.words).toEqual(["try", "try", "try", "cleanup"]);
    await expect.poll(() => count(project, { status: "failure" })).toBe(3);
    const runs = await project.runs({ task_key: "flaky" });
    expect(runs.map(({ attempt, trigger }) => [attempt, trigger])).toEqual([
      [1, "follow_up"],
      [2, "retry"],
      [3, "retry"],
    ]);
    const starts = runs.map(({ ts }) => Date.parse(ts));
    expect(starts[1] - starts[0]).toBeGreaterThanOrEqual(1000);
    expect(starts[2] - starts[1]).toBeGreaterThanOrEqual(2000);
    await expect.poll(() => ntfy.messages("alerts")).toMatchObject([{ title: "ERROR: Task 'flaky'" }]);
    expect((await project.api("/tasks/strikes")).body.tasks.flaky.strikes).toBe(1);
  },
);

test("jitter holds each slot back by an amount of its own", async () => {
  const project = await up({ job: { ...EVERY_SECOND, overlap: "allow", jitter: 3, command: "true" } });
  await expect.poll(() => count(project, { status: "success" })).toBeGreaterThan(3);
  for (const { ts, scheduled_for } of await project.runs({ status: "success" })) {
    const slot = Date.parse(scheduled_for);
    expect(Date.parse(ts)).toBeGreaterThanOrEqual(slot + jitterOf("job", slot, 3));
  }
});

test("a task runs only on its pool's workers, and a blocking run with none is refused for good", async () => {
  const project = await up({ job: manual(note("start"), { pool: "gpu" }) });
  const refused = await project.api("POST /tasks/job/run");
  expect(refused).toMatchObject({ status: 503, body: { detail: expect.stringContaining("gpu") } });

  project.belfry(["worker", "--pool", "gpu", "--pool", "arm"], {
    env: { BELFRY_NATS_URL_FILE: "data/bus/url" },
  });
  await project.workers(2);
  const { run_id } = (await project.api("POST /tasks/job/run")).body;
  const { workers } = (await project.api("/workers")).body;
  expect((await project.getRun(run_id)).worker).toBe(
    workers.find(({ pools }) => pools.join() === "gpu,arm").id,
  );
  expect(project.ledger().map((line) => line.run_id)).toEqual([run_id]);
});

test("max_parallel keeps a task that overlaps from taking every place", async () => {
  const project = await up(
    {
      crowd: { ...EVERY_SECOND, overlap: "allow", max_parallel: 2, command: gated() },
      other: manual("true"),
    },
    { scheduler: { max_workers: 3 } },
  );
  await expect.poll(() => count(project, { status: "skipped" })).toBeGreaterThan(1);
  expect(project.words()).toEqual(["start", "start"]);
  expect((await project.runs({ status: "skipped" }))[0].detail).toMatch(/max_parallel/);
  expect((await project.api("POST /tasks/other/run")).status).toBe(200);
  const byHand = await project.trigger("crowd");
  project.release();
  await expect.poll(async () => (await project.getRun(byHand)).status).toBe("success");
});

test("under overlap skip, slots give way to a retry that waits, and a success by hand cancels it", async () => {
  const command = `${note("start")}; [ -e mended ]`;
  const project = await up({ job: { ...EVERY_SECOND, command, retries: 1, retry_delay: 8 } });
  await expect.poll(() => count(project, { status: "skipped" })).toBeGreaterThan(1);
  expect(project.words()).toEqual(["start"]);
  expect((await project.runs({ status: "skipped" })).at(-1).detail).toMatch(/waiting to be retried/);
  project.write("mended", "");
  expect((await project.api("POST /tasks/job/run")).status).toBe(200);
  const retry = async () => (await project.runs()).find(({ attempt }) => attempt === 2);
  await expect.poll(retry).toMatchObject({ status: "skipped", reason: "cancelled" });
  await expect.poll(() => count(project, { status: "success" })).toBeGreaterThan(1);
});

test("a retry that waits holds slots up for no longer than late_after", async () => {
  const project = await up({
    job: { ...EVERY_SECOND, command: "false", retries: 1, retry_delay: 3600, late_after: 3 },
  });
  await expect.poll(() => count(project, { status: "failure" })).toBeGreaterThan(1);
});
