// Which boot of its machine a worker runs in, and whether a `startup` run is for it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Bus } from "@belfry/bus";
import { hashOf, type RunRequest } from "@belfry/protocol";
import type { NotNow } from "../runs/screening.ts";

/** How long a run waits for a worker to come back on the machine that it is for. */
const AWAIT_MACHINE_MS = 10 * 60_000;
const OFFER_AGAIN_MS = 500;

function systemsBootId(): string {
  try {
    if (process.platform === "linux") return readFileSync("/proc/sys/kernel/random/boot_id", "utf8");
    const name = process.platform === "darwin" ? "kern.bootsessionuuid" : "kern.boottime";
    return execFileSync("/usr/sbin/sysctl", ["-n", name], { encoding: "utf8", timeout: 2000 });
  } catch {
    return "";
  }
}

/** The same in every container of one machine. Undefined where the system does not tell. */
export function bootIdOf(env: NodeJS.ProcessEnv): string | undefined {
  const id = (env.BELFRY_BOOT_ID || systemsBootId()).trim();
  return id === "" ? undefined : hashOf(id).slice(0, 16);
}

/** Leaves a run that is for another machine's boot to that machine. */
export async function screenBoot(
  bus: Bus,
  { boot_id, pool, due_at }: RunRequest,
  own: string | undefined,
): Promise<NotNow | undefined> {
  if (boot_id === undefined || boot_id === own) return undefined;
  const isThere = async () => (await bus.peers.inPool(pool)).some((worker) => worker.boot_id === boot_id);
  if (Date.now() - due_at < AWAIT_MACHINE_MS || (await isThere())) return { do: "wait", ms: OFFER_AGAIN_MS };
  return {
    do: "skip",
    reason: "missed",
    detail: `the machine that had booted no longer has a worker in pool '${pool}'`,
  };
}
