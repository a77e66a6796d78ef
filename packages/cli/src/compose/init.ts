import { randomBytes } from "node:crypto";
import { chmod, chown, mkdir, readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { sharedServerConfig } from "@belfry/bus";
import {
  apiAccess,
  createConfig,
  firstAdminLink,
  firstConfig,
  readConfig,
  subscriptionOf,
} from "@belfry/config";
import { SERVICES, type ServiceName } from "@belfry/protocol";
import { codeOf, messageOf, type Paths, UserError, writeAtomically } from "@belfry/runtime";
import { restoreMovedExamples } from "../moved-examples.ts";
import { qrCode } from "../qr-code.ts";
import { prepareSshFolder } from "./ssh-folder.ts";

/** Who the containers run as. */
const OWNER = { uid: 1000, gid: 1000 };

const newSecret = () => `s${randomBytes(24).toString("hex")}`;
/** It is typed on a phone. */
const newPhonePassword = () =>
  randomBytes(10)
    .toString("hex")
    .replace(/(.{5})(?!$)/g, "$1-");

function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new UserError(`${name} is not set; this command is a step of docker-compose.yml`);
  return value;
}

const inVolumes = (...steps: string[]) => join(variable("VOLUMES"), ...steps);
const write = (path: string, content: string) => writeAtomically(path, content, { owner: OWNER });

/** What the file holds, which is made only if there is no file yet. */
async function keep(path: string, make: () => string): Promise<string> {
  try {
    return (await readFile(path, "utf8")).trim();
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    const made = make();
    await write(path, made);
    return made;
  }
}

/** Lets both the host's user and the scripts write there. Who may change existing scripts is the user's to say. */
async function shareIfEmpty(folder: string, hostUser: number): Promise<void> {
  if ((await readdir(folder)).length > 0) return;
  try {
    await chown(folder, hostUser, OWNER.gid);
    await chmod(folder, 0o2775);
  } catch (error) {
    // Some mounts have no owners, or let nobody change them. `belfry doctor` says if that matters.
    console.error(`tasks/ is left as it is: ${messageOf(error)}`);
  }
}

/** The one-shot step before the other containers. It prints no secret, since its output is kept as a log. */
export async function composeInit(paths: Paths): Promise<void> {
  const passwords = new Map<ServiceName, string>();
  for (const service of SERVICES) {
    const url = await keep(
      inVolumes(`${service}-secrets`, "nats-url"),
      () => `nats://${service}:${newSecret()}@${variable("BUS_ADDRESS")}`,
    );
    passwords.set(service, new URL(url).password);
  }
  await write(inVolumes("nats-secrets", "nats.conf"), sharedServerConfig(passwords, process.env.BUS_TLS));
  await keep(inVolumes("ntfy-secrets", "belfry"), newSecret);
  await keep(inVolumes("ntfy-secrets", "phone"), newPhonePassword);
  await prepareSshFolder(inVolumes("worker-ssh"), paths.root, write);

  const first = firstConfig();
  const created = await createConfig(paths.config, {
    ...first,
    ntfy: { ...first.ntfy, enabled: true, url: "http://ntfy:8766" },
  });
  const tasks = join(paths.root, "tasks");
  await mkdir(tasks, { recursive: true });
  if (process.getuid?.() === 0) {
    const { uid, gid } = await stat(paths.root);
    if (created) await chown(paths.config, uid, gid);
    await shareIfEmpty(tasks, uid);
    // The gateway's is handed over by its own entry point, to another user.
    const volumes = (await readdir(inVolumes())).filter((name) => name !== "gateway-secrets");
    for (const name of volumes) await chown(inVolumes(name), OWNER.uid, OWNER.gid);
  }
  await restoreMovedExamples(paths);
  console.log("Ready. For the dashboard's token and the phone's login: docker compose run --rm init show");
}

export async function composeShow(paths: Paths, what: string | undefined): Promise<void> {
  const read = (...steps: string[]) =>
    readFile(inVolumes(...steps), "utf8").catch(() =>
      Promise.reject(new UserError("there are no secrets yet; first run: docker compose up -d")),
    );
  if (what === "worker") return console.log(new URL(await read("worker-secrets", "nats-url")).password);

  const password = await read("ntfy-secrets", "phone");
  const config = await readConfig(paths.config);
  const { enabled, topic, url: server, subscribe_url } = subscriptionOf(config, process.env);
  const login = process.env.BELFRY_NTFY_PUBLIC_URL ? `  User      phone\n  Password  ${password}\n` : "";
  const token = config.api.token.includes("${") ? config.api.token : apiAccess(config, {}).token;
  const url = config.api.public_url ?? variable("BELFRY_URL");
  const link = token.includes("${")
    ? ""
    : `\nUntil there is a user, this link lets you choose a name and a password\n  ${firstAdminLink(url, token)}\n`;
  console.log(`Dashboard
  URL       ${url}
  Token     ${token}
${link}
In the ntfy app, subscribe with "Use another server"
  Server    ${server}
  Topic     ${topic}
${login}
${qrCode(subscribe_url)}`);
  if (/\/\/(127\.0\.0\.1|0\.0\.0\.0)\b/.test(server))
    console.log("A phone cannot reach that address: set BELFRY_ADDRESS in .env to one that it can.");
  if (login) console.log("For another phone: docker compose run --rm ntfy-users add NAME");
  if (!enabled) console.log('ntfy is off: set "enabled": true under "ntfy" in config.json.');
}
