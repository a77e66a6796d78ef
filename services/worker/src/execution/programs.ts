import { basename, delimiter, resolve } from "node:path";
import { UserError } from "@belfry/runtime";
import type { Files } from "./disk.ts";

/** Where a task looks for programs. */
export interface Lookup {
  files: Files;
  root: string;
  cwd: string;
  path: string;
}

export interface Shebang {
  interpreter: string;
  /** All that follows it, as one word, which is how Linux passes it. */
  argument: string[];
  /** What it comes down to, behind any `env`. Undefined where `env` is given more than can be read here. */
  program: string | undefined;
}

export async function findProgram(name: string, { files, cwd, path }: Lookup): Promise<string | undefined> {
  for (const folder of name.includes("/") ? [""] : path.split(delimiter)) {
    const file = resolve(cwd, folder, name);
    if (await files.isProgram(file)) return file;
  }
  return undefined;
}

export async function findInterpreter(name: string, lookup: Lookup): Promise<string> {
  // It is what would do the looking.
  if (name === "/bin/sh") return name;
  const found = await findProgram(name, lookup);
  if (!found) throw new UserError(`interpreter not found: ${name}; install it where the worker runs`);
  return found;
}

export function shebangOf(line: string): Shebang | undefined {
  const [, interpreter, argument] = /^#!\s*(\S+)\s*(.*?)\s*$/s.exec(line) ?? [];
  if (!interpreter) return undefined;
  const program =
    basename(interpreter) === "env"
      ? /^(?:-S\s*)?([\w/][\w./+-]*)(?:\s|$)/.exec(argument ?? "")?.[1]
      : interpreter;
  return { interpreter, argument: argument ? [argument] : [], program };
}
