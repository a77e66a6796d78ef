// What `belfry check` looks for inside a script that can be started. A run spares itself these looks.

import { basename, dirname } from "node:path";
import { shellQuote } from "@belfry/protocol";
import type { Lookup } from "./programs.ts";

const PARSE_PYTHON = `import sys
try: compile(open(sys.argv[1], "rb").read(), "", "exec")
except SyntaxError as error: print("line %s: %s" % (error.lineno, error.msg))`;

/** Shell code that prints the name of a module which the script imports, and which lies both beside it and in `$root`. */
const IN_BOTH = `for near in "\${p%/*}"/*; do
  [ -e "$root/\${near##*/}" ] || continue
  name=\${near##*/} name=\${name%.py}
  case $name in *[!A-Za-z0-9_]*) continue ;; esac
  if grep -Eq "^[[:space:]]*(from|import) $name([ .,]|$)" "$p"; then printf %s "$name"; break; fi
done`;

const AS_FILE = 'to run it as a plain file, use a "command" of python3 and the file';

async function aboutPython(python: string, file: string, { files, root }: Lookup) {
  const complaint = await files.evaluate(
    file,
    `${shellQuote(python)} -I -S -W ignore -c ${shellQuote(PARSE_PYTHON)} "$p"`,
  );
  if (complaint) return `Python cannot read it (${complaint.trim()})`;
  if (dirname(file) === root) return undefined;
  if (await files.evaluate(file, `grep -F -m 1 'sys.path[0]' "$p"`))
    return `it runs as a module, so sys.path[0] is not its own folder; ${AS_FILE}`;
  const name = await files.evaluate(file, `root=${shellQuote(root)}\n${IN_BOTH}`);
  return name
    ? `${name} lies both beside it and in the root, and the root's comes first; ${AS_FILE}`
    : undefined;
}

async function aboutShell(shell: string, file: string, { files }: Lookup) {
  if (await files.evaluate(file, `grep -m 1 "$(printf '\\r')$" "$p"`))
    return "it has Windows line ends (CRLF), which a shell takes for a part of the line; save it with LF";
  // A script may turn this on as it goes, which a look at its syntax would not see.
  const options = basename(shell) === "bash" ? "-O extglob -n" : "-n";
  const [complaint] = (await files.evaluate(file, `${shellQuote(shell)} ${options} "$p" 2>&1`)).split("\n");
  const advice = basename(shell) === "bash" ? "" : "; if it is for bash, make #!/bin/bash its first line";
  return complaint
    ? `${basename(shell)} cannot read it (${complaint.replace(`${file}: `, "")})${advice}`
    : undefined;
}

/** `argv` is how the script is started. */
export async function warningAboutScript(
  argv: string[],
  file: string,
  lookup: Lookup,
): Promise<string | undefined> {
  const [program = "", argument = ""] = argv;
  const isEnv = basename(program) === "env";
  if (isEnv && /^[^-].*\s/.test(argument))
    return `its #! line gives env "${argument}" as one word; write: #!${program} -S ${argument}`;
  const interpreter = isEnv ? argument : program;
  if (/^(ba|da)?sh$/.test(basename(interpreter))) return aboutShell(interpreter, file, lookup);
  return file.endsWith(".py") && /^python/.test(basename(program))
    ? aboutPython(program, file, lookup)
    : undefined;
}
