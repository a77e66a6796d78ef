import { homedir } from "node:os";
import { extname, resolve, sep } from "node:path";
import type { Task } from "@belfry/protocol";
import { UserError } from "@belfry/runtime";
import { typeScriptLoader } from "../installation.ts";
import type { Files } from "./disk.ts";
import { findInterpreter, type Lookup, type Shebang, shebangOf } from "./programs.ts";
import { pythonStart } from "./python.ts";

/** How to start a task. */
export interface Invocation {
  /** Without the task's `args`. */
  argv: string[];
  cwd: string;
  /** A binary with no run bit, which has to be run from a copy. */
  needsCopy?: boolean;
  /** A task's `code`, to be written to a file, whose path follows `argv`. */
  code?: string;
  /** It will start, but perhaps not as its author meant. */
  warning?: string;
}

type Start = Omit<Invocation, "cwd">;

/** By the first bytes of ELF and Mach-O programs. */
export const isBinary = (start: Buffer) =>
  /^(7f454c46|c[ef]faedfe|cafebabe)/.test(start.toString("hex", 0, 4));

export function firstLineOf(content: Buffer): Buffer {
  const end = content.indexOf("\n");
  return end === -1 ? content : content.subarray(0, end);
}

/** Throws with the reason when a task's `script` is not a file in the root. */
export async function locate(
  script: string,
  { files, root }: Pick<Lookup, "files" | "root">,
): Promise<{ file: string; firstLine: Buffer | undefined }> {
  const file = resolve(root, script);
  const found = await files.asScript(file, root);
  if (!found) {
    const kind = await files.kindOf(file);
    // It is a file if it has been put there this very moment.
    if (kind === "absent" || kind === "file") throw new UserError(`script not found: ${script}`);
    if (kind === "folder" || kind === "other") throw new UserError(`script ${script} is not a file`);
    throw new UserError(`script ${script} cannot be reached: ${kind}`);
  }
  if (found.pathFromRoot.split(sep)[0] === "..") {
    throw new UserError(`script ${script} lies outside the project root; move it in, or use "command"`);
  }
  return { file, firstLine: found.firstLine };
}

/** Throws for a first line that no system or no shell can read. `isShell` is for a script with no `#!` line. */
export function refuseUnreadable(what: string, start: Buffer, isShell: boolean): void {
  if (/^(efbbbf|fffe|feff)/.test(start.toString("hex", 0, 3)))
    throw new UserError(`${what} begins with a byte-order mark; save it as UTF-8 without one`);
  const line = start.toString();
  if ((shebangOf(line) ? /sh\b/.test(line) : isShell) && line.endsWith("\r"))
    throw new UserError(`${what} has Windows line ends (CRLF), which a shell cannot read; save it with LF`);
}

async function interpreterOf({ interpreter, argument, program }: Shebang, lookup: Lookup): Promise<string[]> {
  if (program && program !== interpreter) await findInterpreter(program, lookup);
  return [await findInterpreter(interpreter, lookup), ...argument];
}

async function byContent(script: string, file: string, start: Buffer, lookup: Lookup): Promise<Start> {
  const isProgram = () => lookup.files.isProgram(file);
  if (isBinary(start)) return { argv: [file], needsCopy: !(await isProgram()) };
  const isShell = extname(file) === ".sh";
  refuseUnreadable(`script ${script}`, start, isShell);
  const shebang = shebangOf(start.toString());
  if (shebang) return { argv: [...(await interpreterOf(shebang, lookup)), file] };
  if (isShell || (await isProgram())) return { argv: ["/bin/sh", file] };
  throw new UserError(`script ${script} does not say how to run it; begin it with a line such as #!/bin/sh`);
}

async function forCode(code: string, lookup: Lookup): Promise<Start> {
  const start = firstLineOf(Buffer.from(code));
  refuseUnreadable("the code", start, true);
  const shebang = shebangOf(start.toString());
  return { argv: shebang ? await interpreterOf(shebang, lookup) : ["/bin/sh"], code };
}

async function forScript(script: string, lookup: Lookup): Promise<Start> {
  const { file, firstLine: start } = await locate(script, lookup);
  if (!start) throw new UserError(`script ${script} cannot be read; let the worker's user read it`);
  const kind = extname(file);
  if (kind === ".py") return pythonStart(file, shebangOf(start.toString()), lookup);
  if (/^\.[cm]?js$/.test(kind)) return { argv: [process.execPath, file] };
  if (/^\.[cm]?ts$/.test(kind)) return { argv: [process.execPath, "--import", typeScriptLoader(), file] };
  return byContent(script, file, start, lookup);
}

/** Throws with the reason when a task cannot run in its `cwd`. */
export async function workingDirectoryOf({ cwd }: Task, root: string, files: Files): Promise<string> {
  if (cwd === null) return root;
  const folder = resolve(
    root,
    cwd.replace(/^~(?=\/|$)/, () => homedir()),
  );
  const kind = await files.kindOf(folder);
  if (kind === "folder") return folder;
  if (["absent", "file", "other"].includes(kind)) throw new UserError(`working directory not found: ${cwd}`);
  throw new UserError(`working directory ${cwd} cannot be entered: ${kind}`);
}

/** Throws with the reason when the task cannot be started. */
export async function invocationOf({ script, command, code }: Task, lookup: Lookup): Promise<Invocation> {
  const { cwd } = lookup;
  if (command !== null) return { argv: ["/bin/sh", "-c", command, "sh"], cwd };
  if (script !== null) return { ...(await forScript(script, lookup)), cwd };
  if (code !== null) return { ...(await forCode(code, lookup)), cwd };
  throw new UserError("the task has no script, command or code");
}
