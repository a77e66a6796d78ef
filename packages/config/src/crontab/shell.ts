import { basename } from "node:path";

/** One simple command, with quotes and redirections taken out, and the operator that follows it. */
export interface Step {
  words: string[];
  next: string;
  /** Whether it has bash's `&>`, which a plain `sh` reads as `&` and `>`. */
  redirectsBoth: boolean;
}

const QUOTED = String.raw`\\.|'[^']*'|"(?:\\.|[^"\\])*"|\x60[^\x60]*\x60|\$\((?:[^()]|\([^()]*\))*\)`;
const WORD = String.raw`(?:${QUOTED}|[^\s;&|()<>])+`;
const TOKEN = new RegExp(
  String.raw`(?<comment>#.*)|(?<redirection>(?:&>>?|\d?[<>]+[&|]?)\s*(?:${WORD})?)|(?<operator>&&|\|[|&]?|[;&()])|${WORD}`,
  "gs",
);

const unquoted = (word: string) =>
  word.replace(
    /\\(.)|'([^']*)'|"((?:\\.|[^"\\])*)"/gs,
    (_, escaped, single, double) => escaped ?? single ?? double,
  );

/** Whether a quote or a substitution is left open, so that no shell could run it. */
export const isUnfinished = (command: string) =>
  /['"`]|\$\(/.test(command.replace(new RegExp(`${QUOTED}|\\s#.*`, "gs"), ""));

/** Enough of the shell's grammar to name a job and to warn of it. Nothing that runs depends on it. */
export function stepsOf(command: string): Step[] {
  const steps: Step[] = [];
  let step: Step = { words: [], next: "", redirectsBoth: false };
  for (const { 0: token, groups } of command.matchAll(TOKEN)) {
    if (groups?.operator) {
      steps.push({ ...step, next: token });
      step = { words: [], next: "", redirectsBoth: false };
    } else if (groups?.redirection) step.redirectsBoth ||= token.startsWith("&");
    else if (!groups?.comment) step.words.push(unquoted(token));
  }
  return step.words.length > 0 ? [...steps, step] : steps;
}

/** Programs that run another: their options that take a value, and how many operands come first. */
const WRAPPERS = new Map<string, { valued?: RegExp; operands?: number }>([
  ["nice", { valued: /^-n$/ }],
  ["ionice", { valued: /^-[cn]$/ }],
  ["flock", { valued: /^(-[a-z]*[wE]|--(wait|timeout|conflict-exit-code))$/, operands: 1 }],
  ["timeout", { valued: /^(-[ks]|--(signal|kill-after))$/, operands: 1 }],
  ["chrt", { operands: 1 }],
  ["taskset", { operands: 1 }],
  ["env", { valued: /^-[uC]$/ }],
  ["sudo", { valued: /^-[a-zA-Z]*[ug]$/ }],
  ["doas", { valued: /^-u$/ }],
  ["runuser", { valued: /^-[ug]$/ }],
  ["systemd-cat", { valued: /^-[tp]$/ }],
  ["runitor", { valued: /^-(uuid|slug|ping-key|api-url)$/ }],
  ..."nohup setsid exec time chronic cronic nocache run-one stdbuf then else do { !"
    .split(" ")
    .map((name) => [name, {}] as const),
]);

/** The words from the program that does the work on, past assignments and the likes of `nice` and `flock`. */
export function unwrapped(words: string[]): string[] {
  let at = 0;
  while (at < words.length) {
    const word = words[at] ?? "";
    const wrapper = WRAPPERS.get(basename(word));
    if (!wrapper && !/^\w+=/.test(word)) break;
    at += 1;
    while (wrapper && words[at]?.startsWith("-")) at += wrapper.valued?.test(words[at] ?? "") ? 2 : 1;
    at += wrapper?.operands ?? 0;
  }
  return words.slice(at);
}

/** The text that a step hands to another shell, as in `sh -c`, `su -c` and `flock FILE -c`. */
export function innerCommandOf({ words }: Step): string | undefined {
  const rest = unwrapped(words);
  if (!/^((ba|da|z|k|a)?sh|su|-c)$/.test(basename(rest[0] ?? ""))) return undefined;
  const flag = rest.findIndex((word) => /^-[a-z]*c$/.test(word));
  return flag < 0 ? undefined : rest[flag + 1];
}

/** Whether a step only asks if the job should run. */
export function isGuard({ words }: Step): boolean {
  const [program = "", option = ""] = unwrapped(words);
  const name = basename(program);
  return (
    /^(test|\[\[?|which|type|hash|pgrep|pidof|mountpoint|findmnt|ping|grep|on_ac_power)$/.test(name) ||
    (name === "command" && option === "-v") ||
    (name === "systemctl" && words.includes("is-active"))
  );
}
