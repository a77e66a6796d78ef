import { spawn } from "node:child_process";
import { constants } from "node:os";
import { createInterface } from "node:readline";
import { getSystemErrorName } from "node:util";
import { deferred } from "@belfry/runtime";
import { LAUNCHER_FILE } from "../installation.ts";
import type { Exit, Launch, Launched } from "./launch.ts";
import { findByVariable } from "./processes.ts";
import { signalSession } from "./session.ts";
import { withoutUninherited } from "./uninherited.ts";

/** A launcher that leaves this many pings in a row unanswered is stuck. */
const PINGS = 6;

/** Reversed, so that of two names for one signal the usual one stays. */
const SIGNAL_NAMES = new Map(
  Object.entries(constants.signals)
    .reverse()
    .map(([name, number]) => [number, name]),
);

function exitOf(waitStatus: number): Exit {
  const signal = waitStatus & 0x7f;
  return signal ? { code: 128 + signal, signal: SIGNAL_NAMES.get(signal) } : { code: waitStatus >> 8 };
}

/** What follows the wait status in an "ended" reply. */
function remarksOf([cpuMs, peakKb, empty]: string[]): Pick<Exit, "usage" | "leftNothing"> {
  return {
    usage: { cpu_s: Number(cpuMs) / 1000, max_rss_kb: Number(peakKb) || undefined },
    leftNothing: empty === "empty",
  };
}

/** launcher.py describes the orders and the replies. */
function orderOf(fields: (string | number)[]): Buffer {
  if (fields.some((field) => String(field).includes("\0")))
    throw new Error("an argument or a variable holds a NUL character");
  const order = Buffer.from(`size${fields.join("\0")}`);
  order.writeUInt32BE(order.length - 4);
  return order;
}

interface Order {
  runId: string | undefined;
  session?: number;
  started(session: number | Error): void;
  ended(exit: Exit): void;
}

/** One process of launcher.py. Resolves to undefined where it cannot run. */
export async function startLauncherProcess(path: string | undefined, pingMs: number) {
  const python = spawn("python3", ["-IS", LAUNCHER_FILE], {
    detached: true,
    env: { PATH: path },
    stdio: withoutUninherited(["pipe", "pipe", "ignore"]),
  });
  const { stdin: input, stdout: replies } = python.on("error", () => {});
  if (!input || !replies) return undefined;
  input.on("error", () => {});
  const send = (...fields: (string | number)[]) => {
    input.write(orderOf(fields));
  };
  const orders = new Map<string, Order>();
  const ready = deferred<boolean>();
  const gone = deferred<void>();
  let state: "starting" | "ready" | "closing" | "gone" = "starting";
  let unanswered = 0;
  let count = 0;

  function hear(line: string) {
    const [reply, id = "", value, ...rest] = line.split(" ");
    const order = orders.get(id);
    unanswered = 0;
    if (state === "starting" && reply === "ready") {
      state = "ready";
      ready.resolve(true);
    }
    if (!order) return;
    if (reply === "started") {
      order.session = Number(value);
      return order.started(order.session);
    }
    orders.delete(id);
    if (reply === "ended") order.ended({ ...exitOf(Number(value)), ...remarksOf(rest) });
    else order.started(new Error(`spawn ${getSystemErrorName(-Number(value))}`));
  }

  /** Nobody else can learn how its scripts end, or kill them if this process dies, so they go with it. */
  function abandon() {
    state = "gone";
    clearInterval(watchdog);
    python.kill("SIGKILL");
    for (const { session, runId, started, ended } of orders.values()) {
      // It may have started one and had no time to say so.
      for (const leader of session ? [session] : findByVariable(`BELFRY_RUN_ID=${runId}`))
        signalSession(leader, "SIGKILL");
      if (session) ended(exitOf(constants.signals.SIGKILL));
      else started(new Error("the worker's launcher was killed, or was stuck"));
    }
    orders.clear();
    ready.resolve(false);
    gone.resolve();
  }

  // Pings are counted and not timed, so that a worker that was itself paused does not blame its launcher.
  const watchdog = setInterval(() => {
    if (state === "ready" && orders.size === 0) return;
    if (++unanswered > PINGS) abandon();
    else if (state === "ready") send("ping");
  }, pingMs);
  createInterface({ input: replies }).on("line", hear).on("close", abandon);

  async function launch({ argv, cwd, env, stdin, stdout, stderr }: Launch): Promise<Launched> {
    const id = String(count++);
    const variables = Object.entries(env).flatMap(([name, value]) =>
      value === undefined ? [] : [name, value],
    );
    send("start", id, cwd, stdin, stdout, stderr, argv.length, ...argv, ...variables);
    const started = deferred<number | Error>();
    const ended = deferred<Exit>();
    orders.set(id, { runId: env.BELFRY_RUN_ID, started: started.resolve, ended: ended.resolve });
    const session = await started.promise;
    if (session instanceof Error) throw session;
    const forget = () => {
      orders.delete(id);
      send("forget", session);
    };
    return { session, exited: ended.promise, forget };
  }

  function close(): Promise<void> {
    if (state === "ready") state = "closing";
    input?.end();
    return gone.promise;
  }
  return (await ready.promise) ? { launch, close, isAlive: () => state === "ready" } : undefined;
}
