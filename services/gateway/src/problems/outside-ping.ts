import type { FoundProblem } from "@belfry/problems";
import { expandSetting, isNotifying } from "@belfry/protocol";
import { every, fetchOutside, messageOf, reasonOf, TRUST_A_CA } from "@belfry/runtime";
import type { Gateway } from "../context.ts";

const RETRY_MS = 30_000;

/** With notifications off, the missing ping is the only way to tell of any problem. */
function mayPing(problems: FoundProblem[], notificationsOn: boolean): boolean {
  return !problems.some(({ key, disabling }) => disabling || (!notificationsOn && key !== "ping"));
}

/** The URL is a secret, and fetch's own errors may quote it. */
async function get(url: string, signal: AbortSignal): Promise<void> {
  let response: Response;
  try {
    response = await fetchOutside(new URL(url), { signal });
  } catch (error) {
    throw new Error(`it cannot be reached${reasonOf(error).includes(TRUST_A_CA) ? `; ${TRUST_A_CA}` : ""}`);
  }
  await response.body?.cancel();
  if (!response.ok) throw new Error(`it answered ${response.status}`);
}

/** Tells an outside watcher that Belfry is alive, for as long as it could both start a task and say that one failed. */
export function pingOutside({
  config,
  problems,
  env,
  secrets,
  ownProblems,
  log,
  signal,
}: Gateway): Promise<void> {
  let nextAt = 0;
  config.onChange(() => {
    nextAt = 0;
  });
  return every(1000, { what: "ping scheduler.ping_url", log, signal }, async () => {
    const { ping, notifier } = config.current();
    if (!ping) return ownProblems.clear("ping");
    if (
      performance.now() < nextAt ||
      !mayPing((await problems.look(notifier)).problems, isNotifying(notifier))
    )
      return;
    nextAt = performance.now() + ping.interval * 1000;
    const request = new AbortController();
    const timer = setTimeout(() => request.abort(), 10_000);
    const callOff = () => request.abort();
    signal.addEventListener("abort", callOff);
    try {
      await get(expandSetting(ping.url, env, "scheduler.ping_url", secrets.get), request.signal);
      ownProblems.clear("ping");
    } catch (error) {
      nextAt = Math.min(nextAt, performance.now() + RETRY_MS);
      if (!signal.aborted)
        ownProblems.raise("ping", `scheduler.ping_url was not pinged: ${messageOf(error)}`);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", callOff);
    }
  });
}
