import { exec } from "node:child_process";
import { promisify } from "node:util";
import { timed } from "../figures.ts";
import { slowFlushes } from "../slow-disk.ts";

/** The floor: the script is started, and nothing is captured or recorded. Resolves to runs a second. */
export async function runWithXargs(folder: string, count: number): Promise<number> {
  const ms = await timed(() => promisify(exec)(`seq ${count} | xargs -n1 -P4 ./noop.sh`, { cwd: folder }));
  return count / (ms / 1000);
}

/** Starts stamp.sh `count` times, as if all were due now. */
export async function stampWithXargs(folder: string, count: number, flushMs = 0): Promise<void> {
  const env = { ...process.env, BELFRY_SCHEDULED_FOR: new Date().toISOString() };
  const tracer = flushMs > 0 ? `strace ${slowFlushes(flushMs)}` : "";
  await promisify(exec)(`seq ${count} | ${tracer} xargs -n1 -P4 ./stamp.sh`, { cwd: folder, env });
}
