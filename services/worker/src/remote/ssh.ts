import { spawn } from "node:child_process";
import { sshOptionsOf } from "@belfry/protocol";
import { codeOf, deferred, messageOf, sshCommand, UserError, within } from "@belfry/runtime";
import { signal } from "../execution/processes.ts";
import { type Connecting, type Connection, gistOf } from "./connection.ts";

/** ssh keeps the first value that it is given for an option, so these hold over the task's and the user's config. */
const FIXED = [
  "StrictHostKeyChecking=yes",
  "NoHostAuthenticationForLocalhost=no",
  "BatchMode=yes",
  "RemoteCommand=none",
];

const KEEP_ALIVE = { ServerAliveInterval: 10, ServerAliveCountMax: 4 };

const DEFAULTS = [
  "ConnectTimeout=20",
  ...Object.entries(KEEP_ALIVE).map(([name, value]) => `${name}=${value}`),
  // A shared connection would end with its first run, or go without the keep-alives above.
  "ControlMaster=no",
  "ControlPath=none",
  // Whatever the config says, ssh must give its reasons, and no more.
  "LogLevel=INFO",
];

/** The exit code by which ssh says that it failed itself. */
const SSH_FAILED = 255;
/** How long a ProxyCommand may keep ssh's streams open after it. */
const LINGER_MS = 1000;
/** The time between TERM and KILL. */
const MARGIN_S = 5;

/** A host gives up on a silent worker before ssh gives up on the host, so that a retry runs alone. */
function silenceOf(options: Record<string, string>): number | undefined {
  const [interval = 0, count = 0] = Object.entries(KEEP_ALIVE).map(([name, usual]) => {
    const given = Object.entries(options).find(([other]) => other.toLowerCase() === name.toLowerCase());
    return Number(given?.[1] ?? usual);
  });
  return interval * count > 0 ? Math.floor(interval * count) - MARGIN_S : undefined;
}

function fixFor(said: string, destination: string): string {
  if (/IDENTIFICATION HAS CHANGED|has changed and you/.test(said))
    return `; if you know why its key has changed, run: ${sshCommand(`trust --replace ${destination}`)}`;
  if (/Host key verification failed/.test(said))
    return `; to trust its key, run: ${sshCommand(`trust ${destination}`)}`;
  if (/Permission denied \(/.test(said))
    return `; add the key that this shows to its authorized_keys: ${sshCommand("key")}`;
  return "";
}

export async function connectBySsh(
  destination: string,
  { task, root, env, onData }: Connecting,
): Promise<Connection> {
  const options = [...FIXED, ...sshOptionsOf(task.ssh_options), ...DEFAULTS];
  const toHost = [...options.flatMap((option) => ["-o", option]), "--", destination];
  // With no terminal, a jump host's ssh cannot ask a question either.
  const surroundings = { cwd: root, env: { ...env, SSH_ASKPASS_REQUIRE: "never" }, detached: true };
  // The login shell there may be fish or csh, so it is given the least that can be said.
  const child = spawn("ssh", ["-T", ...toHost, "exec sh"], surroundings);
  await new Promise((resolve, reject) => child.on("spawn", resolve).on("error", reject)).catch((error) => {
    const isMissing = codeOf(error) === "ENOENT";
    throw new UserError(
      isMissing
        ? "ssh is not installed where the worker runs; install OpenSSH's client"
        : `ssh could not be started: ${messageOf(error)}`,
    );
  });
  child.stdin.on("error", () => {});
  child.stdout.on("data", (data) => onData("stdout", data));
  child.stderr.on("data", (data) => onData("stderr", data));
  const closed = deferred<void>();
  const drained = new Promise((resolve) => child.on("close", resolve));
  child.on("exit", async () => {
    // A busy worker wakes to its timer first, and only then reads what ssh said last.
    if ((await within(LINGER_MS, drained)) === undefined) await within(50, drained);
    closed.resolve();
  });

  return {
    place: `host ${destination}`,
    silenceS: silenceOf(task.ssh_options),
    write: (text) => {
      child.stdin.write(text);
    },
    closed: closed.promise,
    async whyNoShell(said) {
      const gist = gistOf(said).replace(/\.$/, "");
      if (child.exitCode === SSH_FAILED)
        return `could not connect to ${destination}: ${gist}${fixFor(said, destination)}`;
      return `host ${destination} did not start sh; its login may be limited to other commands${gist && `: ${gist}`}`;
    },
    whyCut: async () => `the connection to ${destination} was cut in mid-run, which ends the run there too`,
    openTerminal: async (request) =>
      (await import("./ssh-terminal.ts")).openSshTerminal(toHost, surroundings, request),
    async close() {
      const isRunning = child.exitCode === null && child.signalCode === null;
      if (isRunning && child.pid) signal(-child.pid, "SIGKILL");
      for (const stream of child.stdio) stream?.destroy();
    },
  };
}
