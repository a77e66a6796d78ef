import { basename, extname } from "node:path";
import type { Task } from "@belfry/protocol";
import { UserError } from "@belfry/runtime";
import type { Files } from "../execution/disk.ts";
import { firstLineOf, isBinary, locate, refuseUnreadable } from "../execution/invocation.ts";
import { shebangOf } from "../execution/programs.ts";

const MOST_BYTES = 1024 * 1024;

/** A task's `script` or `code`, to be sent to where it runs. */
export interface SentScript {
  name: string;
  content: Buffer;
  /** The words before its path on the command line. None for a binary. */
  runner: string[];
  /** The programs that must be there. */
  needs: string[];
}

function describe(what: string, name: string, content: Buffer): SentScript {
  const line = firstLineOf(content);
  if (isBinary(line)) return { name, content, runner: [], needs: [] };
  const shebang = shebangOf(line.toString());
  const kind = extname(name);
  if (!shebang && kind === ".py") return { name, content, runner: ["python3"], needs: ["python3"] };
  if (!shebang && /^\.[cm]?[jt]s$/.test(kind)) return { name, content, runner: ["node"], needs: ["node"] };
  refuseUnreadable(what, line, !shebang);
  if (!shebang) return { name, content, runner: ["sh"], needs: [] };
  const { interpreter, argument, program = interpreter } = shebang;
  // A small system may keep `env` elsewhere than in /usr/bin.
  const first = program === interpreter ? interpreter : "env";
  return { name, content, runner: [first, ...argument], needs: [...new Set([first, program])] };
}

/** Undefined for a task with a `command`. Throws with the reason when its script cannot be sent. */
export async function sentScriptOf(
  { script, code }: Task,
  root: string,
  files: Files,
): Promise<SentScript | undefined> {
  if (code !== null) return describe("the code", "code", Buffer.from(code));
  if (script === null) return undefined;
  const { file } = await locate(script, { files, root });
  const read = await files.evaluate(
    file,
    `[ -r "$p" ] && printf + && head -c ${MOST_BYTES + 1} "$p" | base64`,
  );
  if (read === "") throw new UserError(`script ${script} cannot be read; let the worker's user read it`);
  const content = Buffer.from(read.slice(1), "base64");
  if (content.length > MOST_BYTES)
    throw new UserError(
      `script ${script} is over the limit of 1 MiB for one that is sent along; install it there, and use "command"`,
    );
  return describe(`script ${script}`, basename(file), content);
}
