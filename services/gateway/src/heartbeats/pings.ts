import { createHmac } from "node:crypto";
import { BusUnavailable } from "@belfry/bus";
import {
  expandSetting,
  type HeartbeatState,
  heartbeatRun,
  heartbeatStateOf,
  MASK,
  type Outcome,
  randomId,
  referencedSecrets,
  type Task,
} from "@belfry/protocol";
import { within } from "@belfry/runtime";
import { sha256Of } from "../access/callers.ts";
import type { Gateway } from "../context.ts";

const saltNameOf = (key: string) => `ping salt of ${key}`;

/** For a key whose URL has gone with a renamed task. A later task with that key then gets another. */
export function retirePingSecret({ history }: Gateway, key: string): void {
  history.meta.set(saltNameOf(key), randomId());
}

/** The task's own, or else one that follows from its key and this installation. Undefined for other tasks. */
export function pingSecretOf(
  { config, history, env, secrets }: Gateway,
  { key, schedule }: Task,
): string | undefined {
  if (schedule.frequency !== "heartbeat") return undefined;
  const own = config.current().taskSecrets.get(key);
  try {
    return own
      ? expandSetting(own, env, "secret", secrets.get)
      : createHmac("sha256", history.installationKey)
          .update(key + (history.meta.get(saltNameOf(key)) ?? ""))
          .digest("hex")
          .slice(0, 32);
  } catch {
    // With no URL it gets no pings, and that is reported.
    return undefined;
  }
}

/** A stored secret is never shown. */
export function pingUrlOf(gateway: Gateway, task: Task, baseUrl: string): string | undefined {
  const isStored = referencedSecrets(gateway.config.current().taskSecrets.get(task.key) ?? "").length > 0;
  const secret = pingSecretOf(gateway, task);
  return secret && `${baseUrl}/ping/${isStored ? MASK : secret}`;
}

/** Looks up by hash, so that the time taken says nothing about a secret. */
export function heartbeatFinder(gateway: Gateway): (secret: string) => Task | undefined {
  let index: { size: number; byHash: Map<string, Task> } | undefined;
  gateway.config.onChange(() => {
    index = undefined;
  });
  return (given) => {
    const { tasks } = gateway.config.current();
    if (index?.size !== tasks.size) {
      const pairs = [...tasks.values()].flatMap((task) => {
        const secret = pingSecretOf(gateway, task);
        return secret ? [[sha256Of(secret), task] as const] : [];
      });
      index = { size: tasks.size, byHash: new Map(pairs) };
    }
    return index.byHash.get(sha256Of(given));
  };
}

export interface Ping {
  signal: "start" | "log" | "fail" | number;
  /** The sender's name for one run of its job, which pairs an end with its start. */
  rid: string | undefined;
  body: string | null;
}

const CONNECT_MS = 3000;
const STARTS_KEPT = 20;
const LOG_CHARACTERS = 8000;

function outcomeOf(signal: "fail" | number, stdout: string | null, seconds: number): Outcome {
  const ended = {
    reason: null,
    exit_code: signal === "fail" ? 1 : signal,
    duration_s: seconds,
    stdout,
    stderr: null,
  };
  if (signal === 0) return { ...ended, status: "success", detail: "pinged" };
  return {
    ...ended,
    status: "failure",
    detail: signal === "fail" ? "pinged a failure" : `pinged exit code ${signal}`,
  };
}

function afterStart(state: HeartbeatState, { rid }: Ping, now: number): HeartbeatState {
  const others = state.starts?.filter((start) => start.rid !== rid) ?? [];
  return {
    ...state,
    started_at: Math.min(state.started_at ?? now, now),
    last_started_at: now,
    starts: rid ? [...others, { rid, at: now }].slice(-STARTS_KEPT) : others,
  };
}

function afterLog(state: HeartbeatState, { body }: Ping): HeartbeatState {
  return { ...state, log: [state.log, body].filter(Boolean).join("\n").slice(-LOG_CHARACTERS) };
}

/** The end of an earlier run leaves the clock running on those that started after it. */
function afterEnd(
  { since, started_at, starts = [] }: HeartbeatState,
  { rid }: Ping,
  now: number,
): HeartbeatState {
  const later = starts.slice(starts.findIndex((start) => start.rid === rid) + 1);
  const next =
    rid === undefined || started_at === null ? undefined : later.find(({ at }) => at >= started_at);
  return {
    since,
    settled_at: now,
    started_at: next?.at ?? null,
    starts: starts.filter((start) => start.rid !== rid),
  };
}

/** `start` begins the clock on a job, and `log` adds to its output. Anything else is its end, and a run. */
export async function recordPing(gateway: Gateway, key: string, ping: Ping): Promise<void> {
  const { bus, catalog, recorder } = gateway;
  const { signal, rid, body } = ping;
  // The gateway answers a moment before it is on the bus, and not every client tries again.
  if (!catalog.entry(key)) await within(CONNECT_MS, bus.connected(gateway.signal));
  await catalog.published();
  const entry = catalog.entry(key);
  if (!entry) throw new BusUnavailable("the bus cannot be reached, so the ping is not recorded");
  const now = Date.now();
  if (signal === "start" || signal === "log") {
    const change = signal === "start" ? afterStart : afterLog;
    await bus.heartbeats.update(key, (stored) => change(heartbeatStateOf(entry, stored), ping, now));
    return;
  }

  const state = heartbeatStateOf(entry, await bus.heartbeats.get(key));
  const lastStart = state.started_at === null ? null : (state.last_started_at ?? state.started_at);
  const began = state.starts?.find((start) => start.rid === rid)?.at ?? lastStart;
  const started_at = Math.min(now, began ?? now);
  // Some clients send their log to `/log`, and again with their end.
  const output =
    state.log && !body?.includes(state.log) ? [state.log, body].filter(Boolean).join("\n") : body;
  const outcome = outcomeOf(signal, output, (now - started_at) / 1000);
  const run = heartbeatRun(entry, { baseId: randomId(), slot: null, started_at, outcome }, now);
  // The run first: a failure that is not recorded must not count as a sign of life.
  await bus.ledger.claim(run);
  await bus.heartbeats.update(key, (stored) => afterEnd(heartbeatStateOf(entry, stored), ping, now));
  await recorder.run(run).catch(() => {});
}
