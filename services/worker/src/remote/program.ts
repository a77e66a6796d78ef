// The shell text that is sent to a container or a host. It all travels by standard input, so no value is on a command line.
import { readFileSync } from "node:fs";
import { shellQuote, type Task } from "@belfry/protocol";
import { OUTPUTS_READ_BYTES } from "../execution/outputs.ts";
import { SUPERVISOR } from "../installation.ts";
import type { SentScript } from "./sent-script.ts";

const BYTES_PER_PRINTF = 8192;

const supervisor = readFileSync(SUPERVISOR, "utf8").replace(/^\s*#.*\n/gm, "");

export interface Work {
  task: Task;
  /** Undefined for a `command`. */
  script: SentScript | undefined;
  variables: NodeJS.ProcessEnv;
  stdin: Buffer | string | null;
}

/**
 * The first thing sent. The shell must lead a session, as sshd and the engines arrange, since all of that session is
 * ended with the run. Nothing more may be sent until it answers, because a shell reads ahead.
 */
export function greeting(mark: string): string {
  return `{ stat=; [ ! -r /proc/$$/stat ] || read -r stat </proc/$$/stat; set -- \${stat##*) }
printf '\\036%s ready\\n' ${mark}
[ "\${3:-$$}" = $$ ] || ! command -v setsid >/dev/null || exec setsid sh; }\n`;
}

/** Commands that print these bytes. `printf` is built in. */
function printing(bytes: Buffer): string {
  const commands = [":"];
  for (let at = 0; at < bytes.length; at += BYTES_PER_PRINTF) {
    const text = bytes.toString("latin1", at, at + BYTES_PER_PRINTF);
    const escaped = text.replace(
      /[^ -~]|[%\\'-]/g,
      (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
    );
    commands.push(`printf '${escaped}'`);
  }
  return `{ ${commands.join(" &&\n")}; }`;
}

/** `~` is the home folder there. */
function folderWord(path: string): string {
  if (/^~(\/|$)/.test(path)) return `"$HOME"${shellQuote(path.slice(1))}`;
  return shellQuote(path.startsWith("/") ? path : `./${path}`);
}

/** `$PATH` and `$HOME` at the start of an entry are left to the shell there; see `remoteVariables`. */
function pathWord(path: string): string {
  const entries = path.split(":").map((entry) => {
    const variable = /^\$(PATH|HOME)(?=\/|$)/.exec(entry)?.[0];
    return variable ? `"${variable}"${shellQuote(entry.slice(variable.length))}` : shellQuote(entry);
  });
  return entries.join(":");
}

const refusal = (why: string) => `refuse ${shellQuote(why.replaceAll("\n", " "))}`;
const fileOf = ({ name }: SentScript) => `"$folder"/${shellQuote(name)}`;

function preparation({ task, script }: Work): string[] {
  const steps = ["shell=$(command -v sh)"];
  if (task.cwd !== null)
    steps.push(
      `cd ${folderWord(task.cwd)} || ${refusal(`working directory ${task.cwd} is missing, or cannot be entered`)}`,
    );
  steps.push("make_folder");
  if (script) {
    const full = refusal("the script could not be written to the temporary folder; its disk may be full");
    steps.push(
      `[ -n "$folder" ] || ${refusal("there is no temporary folder to write the script in; set TMPDIR there, or use a command")}`,
      `${printing(script.content)} >${fileOf(script)} || { rm -rf "$folder"; ${full}; }`,
    );
    if (script.runner.length === 0) steps.push(`chmod 700 ${fileOf(script)}`);
  }
  return steps;
}

function startingSteps({ task, script, variables, stdin }: Work): string[] {
  const exports = Object.entries(variables).map(
    // With `command`, a name that the shell keeps for itself, such as bash's UID, is no reason to exit.
    ([name, value = ""]) => `command export ${name}=${name === "PATH" ? pathWord(value) : shellQuote(value)}`,
  );
  const checks = (script?.needs ?? []).map(
    (program) =>
      `command -v ${shellQuote(program)} >/dev/null || ${refusal(`interpreter not found: ${program}`)}`,
  );
  const words = script
    ? [...script.runner.map((word) => (word === "sh" ? '"$1"' : shellQuote(word))), '"$2"']
    : ['"$1"', "-c", shellQuote(task.command ?? ""), "sh"];
  // Of the supervisor's streams, only its output is the terminal.
  const inTerminal = stdin === null ? "<&1 2>&1" : "2>&1";
  const run = `exec ${[...words, ...task.args.map(shellQuote)].join(" ")} ${task.tty ? inTerminal : "2>&4"} 3<&- 4>&-`;
  return [
    // The task's variables come last, since they may have the names of ours.
    `set -- "$shell" ${script ? fileOf(script) : '""'}`,
    'export BELFRY_OUTPUT="${folder:-/no-temporary-folder}/.outputs"',
    ...exports,
    ...checks,
    "tell started",
    run,
  ];
}

/** One compound command, so that a shell which gets only a part of it runs none. */
export function programOf(work: Work, mark: string, silenceS: number): string {
  const { stdin } = work;
  const start = `(${startingSteps(work).join("\n")})`;
  return `{
BELFRY_MARK=${mark} SILENCE_S=${silenceS} OUTPUTS_BYTES=${OUTPUTS_READ_BYTES}
prepare() {
${preparation(work).join("\n")}
}
start() {
${stdin === null ? start : `${printing(Buffer.from(stdin))} 3<&- 4>&- | ${start}`}
}
${supervisor}}
`;
}
