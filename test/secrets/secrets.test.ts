import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { MOSQUITTO, startMosquitto } from "../support/mosquitto.ts";
import { launch, until } from "../support/processes.ts";
import { createProject, manual, TOKEN } from "../support/project.ts";
import { listenOnLoopback, REPO } from "../support/scratch.ts";
import { filesHolding } from "./traces.ts";

const VALUES = {
  db: "db-pass-${HOME}-8f3a",
  key: "-----BEGIN KEY-----\nMIIEvQIBADANBgkq\n-----END KEY-----\n",
  variable: "from-the-worker-77",
  param: "typed-in-4c1d",
  fallback: "the-default-9b2e",
  ntfy: "tk_storedntfytoken",
  hook: "stored-webhook-secret-1",
  ping: "stored-heartbeat-secret-1",
  token: "stored-api-token-0123456789",
};
const DB = { env: { DB: "${secret:DB}" } };

const undos = [];
const defer = (undo) => void undos.unshift(undo);
/** What reached the stand-in for ntfy and for the outside watcher. */
const received = [];
let project;
let settings;
let up;

const set = (name, value) => project.api(`PUT /secrets/${name}`, { value });
const run = async (key, params = undefined) => (await project.api(`POST /tasks/${key}/run`, { params })).body;
const sent = (text) =>
  until(`a message with ${text}`, () => received.find(({ body }) => body.includes(text)));

beforeAll(async () => {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    received.push({ url: request.url, authorization: request.headers.authorization, body });
    response
      .setHeader("content-type", "application/json")
      .end('{"id":"a","event":"message","topic":"alerts","healthy":true}');
  });
  const port = await listenOnLoopback(server);
  defer(() => server.close());
  settings = {
    ntfy: { url: `http://127.0.0.1:${port}`, topic: "alerts", token: "${secret:NTFY}" },
    scheduler: { ping_url: "${secret:WATCHER}" },
    webhooks: { ups: { secret: "${secret:HOOK}" } },
    tasks: {
      db: manual('printf %s "$DB" >db.txt; echo "is $DB"; echo "$DB" >&2', DB),
      other: manual("env"),
      key: manual('printf %s "$KEY" >key.txt; cat key.txt; sed "s/^/> /" key.txt', {
        env: { KEY: "${secret:KEY}" },
      }),
      variable: manual('echo "$A $B"', { env: { A: "${PASSWORD}", B: "${HOME}" } }),
      split: manual('printf "a db-pa"; until [ -e gate ]; do sleep 0.05; done; echo "${DB#db-pa} b"', DB),
      flood: manual(
        'head -c 131066 /dev/zero | tr "\\0" .; echo "$DB"; head -c 200000 /dev/zero | tr "\\0" .',
        DB,
      ),
      phone: manual(
        'belfry notify "told $DB" --title "$DB"; [ "$(belfry ask "use $DB?" --option "$DB" --option No)" = "$DB" ]',
        DB,
      ),
      login: manual(
        'echo "$BELFRY_PARAM_PIN" >>pins.txt; echo "pin $BELFRY_PARAM_PIN"; [ $BELFRY_ATTEMPT = 2 ]',
        {
          params: { pin: { secret: true, default: VALUES.fallback, pattern: "[\\w-]+" } },
          retries: 1,
          retry_delay: 0,
        },
      ),
      nas: { frequency: "heartbeat", period: 3600, secret: "${secret:PING}" },
    },
  };
  project = await createProject(defer, settings);
  project.env.PASSWORD = VALUES.variable;
  up = await project.up();
});
afterAll(async () => {
  for (const undo of undos) await undo();
});

test("a missing secret fails the run before it starts, and doctor says so", async () => {
  expect(await run("db")).toMatchObject({
    status: "failure",
    reason: "spawn_error",
    detail: "env.DB refers to ${secret:DB}, which is not set",
  });
  const doctor = await project.run(["doctor"]);
  expect(doctor.code).toBe(1);
  expect(doctor.stdout).toMatch(/fail +secrets +the secret DB is not set, and is needed by task 'db'/);
  const { problems } = (await project.api("/status")).body;
  expect(problems.map(({ key }) => key)).toContain("secrets:missing");
});

test("settings take their secrets as soon as they are set", async () => {
  const hook = (secret) => project.api("POST /webhooks/ups", { message: "on battery" }, secret);
  const ping = async (secret) => (await fetch(`${project.url}/ping/${secret}`)).status;
  expect([(await hook(VALUES.hook)).status, await ping(VALUES.ping)]).toEqual([503, 404]);
  await set("NTFY", VALUES.ntfy);
  await set("HOOK", `${VALUES.hook}\n`);
  await set("PING", VALUES.ping);
  await set("WATCHER", `${settings.ntfy.url}/alive`);
  expect([(await hook(VALUES.hook)).status, await ping(VALUES.ping)]).toEqual([202, 200]);
  expect((await sent("on battery")).authorization).toBe(`Bearer ${VALUES.ntfy}`);
  await until("the outside ping", () => received.some(({ url }) => url === "/alive"));
});

test.skipIf(!MOSQUITTO)("a changed MQTT password is tried at once", async () => {
  const { url } = await startMosquitto(onTestFinished);
  const mqtt = { url, username: "home", password: "${secret:MQTT}", routes: [{ filter: "home/#" }] };
  await set("MQTT", "a-wrong-one");
  project.configure({ ...settings, mqtt });
  await until("a refusal", () => up.stdout.includes("no alerts come from the MQTT broker"));
  await set("MQTT", "broker-secret");
  await until("a subscription", () => up.stdout.includes("subscribed to the MQTT broker"));
  project.configure(settings);
  await project.api("POST /config/reload");
});

test("a secret reaches the tasks that name it, to the letter, and is masked in their output", async () => {
  expect((await project.run(["secret", "set", "DB"], { input: `${VALUES.db}\n` })).code).toBe(0);
  await project.run(["secret", "set", "KEY"], { input: VALUES.key });
  expect(await run("db")).toMatchObject({ stdout: "is ***", stderr: "***" });
  expect((await run("key")).stdout).toBe("***\n> ***\n> ***\n> ***");
  expect([project.read("db.txt"), project.read("key.txt")]).toEqual([VALUES.db, VALUES.key]);
  expect((await run("variable")).stdout).toBe(`*** ${process.env.HOME}`);
  expect((await run("flood")).stdout).toMatch(/\.\*\*\*\n\.\.\n\[\.\.\. \d+ bytes left out/);
  await project.api("PATCH /tasks/other", { command: "env -u PASSWORD" });
  expect((await run("other")).stdout).not.toMatch(/db-pass|\*\*\*/);

  const live = project.belfry(["run", "split"]);
  await until("the first word", () => live.stdout === "a ");
  project.release();
  await live.exited;
  expect(live.stdout).toBe("a *** b\n");
});

test("what a script tells and asks is masked, and it gets its own option back", async () => {
  const finished = run("phone");
  await Promise.all([sent("told ***"), sent("use ***?")]);
  const question = await until("a question", async () => (await project.api("/questions")).body.questions[0]);
  expect(question.options).toEqual(["***", "No"]);
  await project.api(`POST /questions/${question.id}/answer`, { option: "***" });
  expect((await finished).status).toBe("success");
});

test("a secret parameter survives a retry and an edit, and is shown nowhere", async () => {
  const { task } = (await project.api("/tasks/login/source")).body;
  expect(task.params.pin.default).toBe("***");
  expect((await project.api("PUT /tasks/login", { ...task, name: "Login" })).status).toBe(200);
  expect((await project.api("PATCH /tasks/login", { params: { pin: { default: "***" } } })).status).toBe(422);
  expect((await run("login", { pin: "not valid" })).detail).toMatch(/^parameter "pin": it does not match/);

  for (const [count, params] of [
    [1, { pin: VALUES.param }],
    [2, undefined],
  ]) {
    expect((await run("login", params)).stdout).toBe("pin ***");
    await until(
      "the retry",
      async () => (await project.runs({ task_key: "login", status: "success" })).length === count,
    );
  }
  expect(project.read("pins.txt").split("\n")).toEqual([
    VALUES.param,
    VALUES.param,
    VALUES.fallback,
    VALUES.fallback,
    "",
  ]);
  expect((await project.runs({ task_key: "login" }))[0].params).toEqual({ pin: "***" });
});

test("a value or a name that will not do is refused with the reason", async () => {
  expect((await set("BIG", "x".repeat(65_536))).status).toBe(200);
  expect((await set("BIG", "é".repeat(32_769))).body.detail).toContain("64 KiB");
  expect([
    (await set("a%20b", "x")).status,
    (await set("A", "")).status,
    (await set("A", "a\0")).status,
  ]).toEqual([422, 422, 422]);
  const names = Array.from({ length: 8 }, (_, index) => `BIG${index}`);
  for (const name of names) await set(name, randomBytes(49_152).toString("base64"));
  const taskWith = (all) =>
    manual("true", { env: Object.fromEntries(all.map((name) => [name, `\${secret:${name}}`])) });
  await project.api("PUT /tasks/big", taskWith(names));
  expect((await run("big")).status).toBe("success");
  await project.api("PUT /tasks/big", taskWith([...names, "BIG"]));
  expect((await run("big")).detail).toContain("512 KiB");
  await project.api("DELETE /tasks/big");
  expect((await project.run(["secret", "remove", "BIG"])).code).toBe(0);
  expect((await project.api("DELETE /secrets/BIG")).status).toBe(404);
});

test("at a terminal the value is not echoed", async () => {
  const typist = `
import os, pty, sys
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[1], sys.argv[1:])
seen = b""
while b"Value of" not in seen: seen += os.read(terminal, 999)
os.write(terminal, b"typed-unseenX\\x7f\\r")
while b"is set" not in seen: seen += os.read(terminal, 999)
print(seen.decode())`;
  const command = [process.execPath, join(REPO, "dist/belfry.js"), "secret", "set", "DB"];
  const python = launch(onTestFinished, "python3", ["-c", typist, ...command], {
    cwd: project.root,
    env: project.env,
  });
  expect(await python.exited).toBe(0);
  expect(python.stdout).not.toContain("typed");
  await run("db");
  expect(project.read("db.txt")).toBe("typed-unseen");
  await set("DB", VALUES.db);
});

test("api.token may be a secret, which cannot then be removed or made unusable", async () => {
  const config = JSON.parse(project.read("config.json"));
  project.write("config.json", JSON.stringify({ ...config, api: { ...config.api, token: "${secret:API}" } }));
  expect((await project.api("POST /config/reload")).body.detail).toContain("${secret:API}, which is not set");
  await set("API", VALUES.token);
  expect((await project.api("/me")).status).toBe(403);
  expect((await project.run(["secret", "remove", "API"])).stderr).toContain("you could not sign in");
  expect((await project.run(["secret", "set", "API"], { input: "two\nlines" })).stderr).toContain("one line");
  expect((await project.api("PUT /secrets/API", { value: TOKEN }, VALUES.token)).status).toBe(200);
  expect((await project.api("/me")).status).toBe(200);
});

test("no file, log, reply or notification holds a value", async () => {
  const texts = [...Object.values(VALUES), "db-pass", "MIIEvQ"];
  const routes = [
    "/secrets",
    "/tasks",
    "/tasks/login/source",
    "/runs",
    "/runs/export",
    "/audit",
    "/notifications",
    "/questions",
    "/status",
  ];
  const headers = { authorization: `Bearer ${TOKEN}` };
  const replies = await Promise.all(
    routes.map(async (route) => (await fetch(project.url + route, { headers })).text()),
  );
  const said = [...replies, up.stdout, up.stderr, ...received.map(({ body }) => body)].join("\n");
  expect(texts.filter((text) => said.includes(text))).toEqual([]);
  expect(filesHolding(project.path("data"), texts)).toEqual([]);
  expect(JSON.parse(replies[0]).secrets).toContainEqual({
    name: "KEY",
    changed_at: expect.any(String),
    tasks: ["key"],
    settings: [],
  });
});

test("a restore brings the secrets to a new machine, where a damaged history does not touch them", async () => {
  const folder = project.path("copy");
  await project.run(["backup", folder]);
  await up.stop();
  const fresh = await createProject(onTestFinished);
  expect((await fresh.run(["restore", folder])).code).toBe(0);
  writeFileSync(fresh.path("data/history.db"), "damaged".repeat(1000));
  await fresh.up({ env: { BELFRY_API_PORT: String(fresh.port) } });
  await fresh.api("POST /tasks/db/run");
  expect(fresh.read("db.txt")).toBe(VALUES.db);
});
