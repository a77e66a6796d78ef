// What a script writes to BELFRY_OUTPUT, for the runs that follow it.
import { closeSync, constants, lstatSync, openSync, readSync, rmSync } from "node:fs";
import { LIMITS, type Outcome } from "@belfry/protocol";

/** Enough to tell that a file is over the limit, even if it is cut at a line's end. */
export const OUTPUTS_READ_BYTES = LIMITS.runOutputsBytes + 2;

const LINE = /^([A-Za-z_][\w-]{0,127})=([^\0]*?)\r?$/;

/** Reads the start of the file and removes it. Most scripts never make it, and a link could lead to a dead mount. */
export function takeOutputsFile(path: string): string | undefined {
  const stat = lstatSync(path, { throwIfNoEntry: false });
  if (!stat) return undefined;
  try {
    if (!stat.isFile()) return undefined;
    const file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      const bytes = Buffer.allocUnsafe(OUTPUTS_READ_BYTES);
      return bytes.toString("utf8", 0, readSync(file, bytes)).replace(/\n$/, "");
    } finally {
      closeSync(file);
    }
  } catch {
    // As under sudo, which leaves a file that the worker may not read. This gives a bad line, which the detail reports.
    return "\0";
  } finally {
    rmSync(path, { force: true, recursive: true });
  }
}

/** Only a success has outputs. One that wrote too much fails, since those after it would go on without them. */
export function withOutputs(outcome: Outcome, written: string | undefined): Outcome {
  if (outcome.status !== "success" || !written) return outcome;
  if (Buffer.byteLength(written) > LIMITS.runOutputsBytes) {
    const detail = `its outputs are over the limit of ${LIMITS.runOutputsBytes / 1024} KiB; write large data to a file, and pass on its path`;
    return { ...outcome, status: "failure", reason: "outputs_too_large", detail };
  }
  const lines = written.split("\n");
  const pairs = lines.flatMap((line) => {
    const [, name, value] = LINE.exec(line) ?? [];
    return name === undefined ? [] : [[name, value]];
  });
  const bad = lines.flatMap((line, index) => (line.trim() === "" || LINE.test(line) ? [] : index + 1));
  const more = bad.length > 1 ? `, and so are ${bad.length - 1} more` : "";
  const remark =
    bad.length > 0 ? ` | line ${bad[0]} of BELFRY_OUTPUT is not name=value, and is left out${more}` : "";
  return {
    ...outcome,
    detail: outcome.detail + remark,
    ...(pairs.length > 0 && { outputs: Object.fromEntries(pairs) }),
  };
}
