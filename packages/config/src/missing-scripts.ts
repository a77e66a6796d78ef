import { spawn } from "node:child_process";
import { resolve } from "node:path";
import type { Task } from "@belfry/protocol";
import { within } from "@belfry/runtime";
import { type Finding, quote } from "./mistakes.ts";

const ANSWER_MS = 1000;
const ARGUMENTS_GO_APART = '. If that is a command line, write "command" in place of "script"';
const PRINT_MISSING = 'while IFS= read -r path; do [ -e "$path" ] || printf "%s\\n" "$path"; done';

/** Paths that were given to a shell that is still stuck. They are passed over, so that such shells do not pile up. */
const stuck = new Set<string>();

/** A script may lie on a mount that does not answer, so another process looks, and is not waited for long. */
async function missingOf(paths: string[]): Promise<Set<string>> {
  const shell = spawn("/bin/sh", ["-c", PRINT_MISSING], {
    cwd: "/",
    env: {},
    stdio: ["pipe", "pipe", "ignore"],
  });
  let printed = "";
  shell.stdout?.setEncoding("utf8").on("data", (text: string) => {
    printed += text;
  });
  shell.stdin?.on("error", () => {}).end(paths.map((path) => `${path}\n`).join(""));
  const gone = new Promise((resolve) => shell.on("close", resolve).on("error", resolve));
  if ((await within(ANSWER_MS, gone)) === undefined) {
    for (const path of paths) stuck.add(path);
    void gone.then(() => stuck.clear());
    shell.kill("SIGKILL");
    shell.stdin?.destroy();
    shell.stdout?.destroy();
    shell.unref();
  }
  return new Set(printed.split("\n"));
}

export async function findMissingScripts(tasks: Iterable<Task>, root: string): Promise<Finding[]> {
  const scripts = [...tasks].flatMap(({ key, script, enabled }) =>
    enabled && script !== null ? [{ key, script, path: resolve(root, script) }] : [],
  );
  const paths = [...new Set(scripts.map(({ path }) => path))].filter((path) => !stuck.has(path));
  if (paths.length === 0) return [];
  const missing = await missingOf(paths);
  return scripts
    .filter(({ path }) => missing.has(path))
    .map(({ key, script }) => ({
      at: ["tasks", key, "script"],
      message: `${quote(script)} is not in the config's folder; its runs fail unless the worker has it${/\s/.test(script) ? ARGUMENTS_GO_APART : ""}`,
    }));
}
