import { shellQuote } from "@belfry/protocol";
import { findProgram, type Lookup } from "./programs.ts";

const PLAIN_WORDS = /^[\w\s./:=,@%+-]*$/;
/** A first word that the line has no way to do without. */
const NEEDED_WORD =
  /^\s*(?:\w+=[\w./:-]* +|cd [\w./~-]+ && (?=[\w-]+(?: |$)))*([\w./+-]+|\[\[)(?: (?!\s*\()(?!.*(?:\|\||;|\n)).*)?$/s;

/** Why a command is going to fail or surprise, as far as that can be told without running it. */
export async function warningAboutCommand(
  command: string,
  args: string[],
  lookup: Lookup,
): Promise<string | undefined> {
  const sh = (code: string) => lookup.files.evaluate("/bin/sh", code);
  const complaint = PLAIN_WORDS.test(command) ? "" : await sh(`"$p" -n -c ${shellQuote(command)} sh 2>&1`);
  if (complaint) return `sh cannot read this (${complaint.split("\n")[0]}); if it is for bash, use bash -c`;

  if (args.length > 0 && !/\$\{?[1-9@*#]|\bfor \w+;? *do\b|getopts/.test(command))
    return 'it never uses its args, which are not added to the line; write "$@" where they belong';
  if (/(?<![&\\])&\s*$/.test(command) && !/\bsetsid\b/.test(command))
    return "what it starts in the background is ended as soon as the line is; leave the & out, or start a daemon with setsid";
  if (/(^|[;&|!] *|\bif )\[\[ /.test(command) && !/\bbash\b/.test(command) && !(await sh("command -v '[['")))
    return "sh has no [[ here; write [ ], or use bash -c";
  if (/^\s*PATH=/.test(command)) return undefined;

  const word = NEEDED_WORD.exec(command)?.[1];
  if (!word) return undefined;
  const isBuiltIn = !word.includes("/") && (await sh(`PATH=/dev/null command -v ${shellQuote(word)}`)) !== "";
  if (isBuiltIn || word === "belfry" || (await findProgram(word, lookup))) return undefined;
  return `${word} is not a program that sh can find and run; look at its name, its run bit and the PATH`;
}

/** Linux passes no longer argument. */
const LONGEST_ARGUMENT = 100_000;

/** A syntax error in `code` that is for a shell. `argv` is its interpreter. */
export async function warningAboutCode(
  code: string,
  argv: string[],
  { files }: Lookup,
): Promise<string | undefined> {
  const shell = argv.findLast((word) => /(^|\/)(ba|da)?sh$/.test(word));
  // With extglob, what bash can read depends on what has run before.
  if (!shell || Buffer.byteLength(code) > LONGEST_ARGUMENT || code.includes("extglob")) return undefined;
  const complaint = await files.evaluate(shell, `"$p" -n -c ${shellQuote(code)} code 2>&1`);
  return complaint ? `${shell} cannot read this (${complaint.split("\n")[0]})` : undefined;
}
