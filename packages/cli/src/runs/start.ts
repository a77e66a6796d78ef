import { UserError } from "@belfry/runtime";
import type { Api } from "../client/api.ts";
import { findRun, suggestingKeys } from "../client/names.ts";
import { print } from "../terminal.ts";
import { explainEnding, followAndExplain } from "./follow.ts";

function parseParams(pairs: string[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const equals = pair.indexOf("=");
      if (equals < 1) throw new UserError(`--param is "${pair}"; write NAME=VALUE`);
      return [pair.slice(0, equals), pair.slice(equals + 1)];
    }),
  );
}

export async function run(
  api: Api,
  key: string,
  flags: { param?: string[]; detach?: boolean; json?: boolean },
): Promise<void> {
  const body = { params: parseParams(flags.param ?? []) };
  const query = { wait: false, require_worker: !flags.detach };
  const asked = api.call("POST /tasks/{key}/run", { params: { key }, query, body, needs: ["run_id"] });
  await seeThrough(api, await suggestingKeys(api, key, asked), flags);
}

export async function rerun(
  api: Api,
  name: string,
  flags: { detach?: boolean; json?: boolean },
): Promise<void> {
  const id = await findRun(api, name, ["success,failure,timeout", "skipped"]);
  await seeThrough(
    api,
    await api.call("POST /runs/{id}/rerun", { params: { id }, needs: ["run_id"] }),
    flags,
  );
}

/** Follows a run that has just been queued, and exits with its code. */
async function seeThrough(
  api: Api,
  queued: { run_id: string },
  flags: { detach?: boolean; json?: boolean },
): Promise<void> {
  if (flags.detach) return print(flags, queued, () => queued.run_id);

  process.once("SIGINT", () => {
    console.error(`\nbelfry: the run goes on; to end it: belfry cancel ${queued.run_id}`);
    process.exit(130);
  });
  const finished = await followAndExplain(api, queued.run_id, Boolean(flags.json));
  if (flags.json) print(flags, finished, String);
  else explainEnding(finished);
  const hasFailed = finished.status === "failure" || finished.status === "timeout";
  // Only for a person: a program that reads stderr expects the script's own.
  if (hasFailed && process.stderr.isTTY) console.error("belfry: runs that are started by hand do not notify");
  process.exitCode = finished.status === "success" ? 0 : finished.exit_code || 1;
}
