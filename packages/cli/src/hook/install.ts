import { existsSync } from "node:fs";
import { mkdir, realpath, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { shellQuote } from "@belfry/protocol";
import { messageOf, type Paths, UserError, writeAtomically } from "@belfry/runtime";
import type { JSONPath } from "jsonc-parser";
import { paint } from "../terminal.ts";
import { type AgentSettings, BELFRY_HOOK, EVENTS, readAgentSettings, withValue } from "./agent-settings.ts";
import { type HookFlags, timeoutOf } from "./flags.ts";

/** The agent must give the hook this much more time than the hook gives the user, to start and to report. */
const SPARE_S = 30;

const WORD = String.raw`(?:[\w@%+=:,./-]|'[^']*'|\\')+`;
/** A command that `install` wrote. Any other is the user's own, and keeps its program and its config. */
const INSTALLED = new RegExp(
  `^(?=['/])${WORD} ${WORD} hook --fallback \\w+(?: --timeout [\\d.]+)?(?: --config (${WORD}))?$`,
);

/** It leaves bare all that `WORD` takes bare, so that installing again changes no command. */
const quoted = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : shellQuote(word));
const unquoted = (word: string) => word.replace(/'([^']*)'|\\(')/g, "$1$2");
const flagPattern = (name: string) => new RegExp(` --${name}[= ]["']?([\\w.]+)["']?(?=\\s|$)`);

function withFlag(command: string, name: string, value: string): string {
  const flag = ` --${name} ${value}`;
  if (flagPattern(name).test(command)) return command.replace(flagPattern(name), flag);
  return command.replace(BELFRY_HOOK, (words) => words + flag);
}

/** The config that `install` wrote into the settings, if it is still there. */
export function installedConfig(settings: AgentSettings): string | undefined {
  const words = EVENTS.flatMap(settings.ours).flatMap(({ command }) => INSTALLED.exec(command)?.[1] ?? []);
  return words.map(unquoted).find(existsSync);
}

interface Wanted extends HookFlags {
  /** The words that start this Belfry. */
  program: string[];
  config: string | undefined;
}

function handlerFor(wanted: Wanted, existing?: string) {
  const { program, config } = wanted;
  const fallback = wanted.fallback ?? flagPattern("fallback").exec(existing ?? "")?.[1] ?? "prompt";
  const timeout = wanted.timeout ?? flagPattern("timeout").exec(existing ?? "")?.[1];
  const seconds = timeoutOf({ timeout });
  let command: string;
  if (existing === undefined || INSTALLED.test(existing)) {
    const words = [...program, "hook", "--fallback", fallback];
    if (timeout !== undefined) words.push("--timeout", String(seconds));
    if (config !== undefined) words.push("--config", config);
    command = words.map(quoted).join(" ");
  } else {
    command = withFlag(existing, "fallback", fallback);
    if (wanted.timeout !== undefined) command = withFlag(command, "timeout", String(seconds));
  }
  return { type: "command", command, timeout: Math.ceil(seconds) + SPARE_S };
}

function editsOf(settings: AgentSettings, wanted: Wanted): [JSONPath, unknown][] {
  const edits: [JSONPath, unknown][] = [];
  for (const event of EVENTS) {
    const ours = settings.ours(event);
    if (ours.length === 0)
      edits.push([["hooks", event, settings.groupCount(event)], { hooks: [handlerFor(wanted)] }]);
    for (const { at, command, timeout } of ours) {
      const handler = handlerFor(wanted, command);
      if (handler.command !== command) edits.push([[...at, "command"], handler.command]);
      if (typeof timeout !== "number" || timeout < handler.timeout)
        edits.push([[...at, "timeout"], handler.timeout]);
    }
  }
  return edits;
}

/** The lines that one edit takes out and puts in. */
function changedLines(before: string, after: string): string[] {
  const [old, fresh] = [before.split(/\r?\n/), after.split(/\r?\n/)];
  for (const end of [0, -1]) {
    while (old.length > 0 && old.at(end) === fresh.at(end)) {
      old.splice(end, 1);
      fresh.splice(end, 1);
    }
  }
  return [
    ...old.map((line) => paint(`- ${line}`, "red")),
    ...fresh.map((line) => paint(`+ ${line}`, "green")),
  ];
}

/** Through a link, as dotfile managers make, and with the file's own mode and owner. */
async function save(path: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    if (!existsSync(path)) return await writeAtomically(path, text);
    const { mode, uid, gid } = await stat(path);
    await writeAtomically(await realpath(path), text, { mode: mode & 0o777, owner: { uid, gid } });
  } catch (error) {
    throw new UserError(`${path} cannot be written (${messageOf(error)})`);
  }
}

export async function install(paths: Paths, path: string, flags: HookFlags & { dryRun?: boolean }) {
  const config = existsSync(paths.config) ? paths.config : undefined;
  if (!config && !process.env.BELFRY_URL)
    throw new UserError(
      `there is no ${paths.config}; name Belfry's config with --config, or set BELFRY_URL and BELFRY_TOKEN`,
    );
  const settings = await readAgentSettings(path);
  // Whole paths, since an agent's PATH is seldom the shell's.
  const program = [process.execPath, await realpath(process.argv[1] ?? "")];
  const edits = editsOf(settings, { timeout: flags.timeout, fallback: flags.fallback, program, config });

  let { text } = settings;
  const lines: string[] = [];
  for (const [at, value] of edits) {
    const edited = withValue(text, at, value);
    lines.push(paint(at.slice(0, 2).join("."), "dim"), ...changedLines(text, edited));
    text = edited;
  }
  if (edits.length === 0) console.log(`${path} already has the hook. Nothing is changed.`);
  else {
    if (!flags.dryRun) await save(path, text);
    console.log([`${flags.dryRun ? "Would change" : "Changed"} ${path}:`, ...lines].join("\n"));
  }
  if (process.env.BELFRY_URL)
    console.log("BELFRY_URL and BELFRY_TOKEN are not written there. Start the agent with them set.");
}
