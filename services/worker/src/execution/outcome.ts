import type { Outcome, Task } from "@belfry/protocol";
import type { Exit } from "./launch.ts";
import { withOutputs } from "./outputs.ts";
import type { Named, Remains } from "./session.ts";

const MOST_NAMED = 5;

/** Why a run is to end early: someone cancelled it, or its worker is stopping. */
export interface Stop {
  reason: "cancelled" | "interrupted";
  detail: string;
}

export interface Ending extends Remains {
  /** Absent for a script that could not be ended. */
  exit?: Exit;
  seconds: number;
  cutShort?: "timeout" | Stop;
  /** Why a run in a container or on another host did not start, or has no exit code. */
  fault?: { reason: "spawn_error" | "disconnected"; detail: string };
  /** The container in which the kernel killed a process for lack of memory, while the script ran. */
  lackedMemoryIn?: string;
  /** The start of its BELFRY_OUTPUT. */
  outputs?: string;
  /** Added to the detail. */
  remark?: string;
}

function meaningOf(task: Task, code: number | null): Pick<Outcome, "status" | "reason"> {
  if (code === null) return { status: "failure", reason: null };
  if (task.warning_codes.includes(code)) return { status: "success", reason: "warning" };
  if (task.skip_codes.includes(code)) return { status: "skipped", reason: "declined" };
  return { status: code === 0 || task.success_codes.includes(code) ? "success" : "failure", reason: null };
}

function outcomeOfScript(task: Task, ending: Ending, stdout: string | null, stderr: string | null): Outcome {
  const { exit, seconds, cutShort, fault, lackedMemoryIn } = ending;
  const exit_code = exit?.code ?? null;
  const ran = { exit_code, duration_s: Number(seconds.toFixed(3)), stdout, stderr, ...exit?.usage };
  if (cutShort === "timeout") {
    const detail = `timed out after ${seconds.toFixed(1)}s (limit: ${task.timeout}s); if it needs longer, raise the task's "timeout"`;
    return { ...ran, status: "timeout", reason: null, exit_code: 124, detail };
  }
  if (cutShort) return { ...ran, status: "failure", ...cutShort };
  if (fault) return { ...ran, status: "failure", ...fault };

  const meaning = meaningOf(task, exit_code);
  const exited = `exited ${exit_code} in ${seconds.toFixed(2)}s`;
  if (meaning.status === "failure" && lackedMemoryIn) {
    const detail = `${exited}: a process in ${lackedMemoryIn} was killed for lack of memory`;
    return { ...ran, status: "failure", reason: "out_of_memory", detail };
  }
  if (meaning.status !== "success")
    return { ...ran, ...meaning, detail: exit?.signal ? `${exited} (killed by ${exit.signal})` : exited };
  const start = stdout && [...stdout.slice(0, 400)].slice(0, 200).join("");
  return { ...ran, ...meaning, detail: start ? `${exited} | stdout: ${start}` : exited };
}

function listed(members: Named[]): string {
  const named = members.slice(0, MOST_NAMED).map(({ name, pid }) => `${name} (pid ${pid})`);
  const more = members.length - named.length;
  return named.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function outcomeOf(task: Task, ending: Ending, stdout: string | null, stderr: string | null): Outcome {
  const { leftovers, survivors, remark } = ending;
  const outcome = withOutputs(outcomeOfScript(task, ending, stdout, stderr), ending.outputs);
  if (leftovers.length > 0)
    outcome.detail += ` | ended what it left running: ${listed(leftovers)}; to keep a daemon, start it with setsid`;
  if (survivors.length > 0)
    outcome.detail += ` | could not be ended, and still running: ${listed(survivors)}`;
  if (remark) outcome.detail += ` | ${remark}`;
  return outcome;
}
