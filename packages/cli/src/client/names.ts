// Finds the task or the run that someone meant.
import { UserError } from "@belfry/runtime";
import type { Api } from "./api.ts";

const MOST_SUGGESTED = 5;

/** The mistake that keeps a task of this key from loading, or else a question about those like it. Empty if there are none. */
async function suggestion(api: Api, text: string): Promise<string> {
  const status = await api.call("GET /status", {}).catch(() => undefined);
  const mistake = status?.config?.errors.find((error) => error.includes(` tasks.${text}.`));
  if (mistake) return `; it is in the config, with a mistake: ${mistake}`;
  const { tasks } = await api.call("GET /tasks", { needs: ["tasks"] });
  const sought = text.toLowerCase();
  const holding = Object.values(tasks).filter(({ key, name }) =>
    `${key}\n${name}`.toLowerCase().includes(sought),
  );
  const keys = holding.map(({ key }) => key).slice(0, MOST_SUGGESTED);
  if (keys.length === 0 && Object.keys(tasks).length > 0) {
    const { likelyName } = await import("@belfry/config");
    // It expects known names as the config's are written.
    const bySpelling = new Map(
      Object.keys(tasks).map((key) => [key.toLowerCase().replaceAll("-", "_"), key]),
    );
    const likely = bySpelling.get(likelyName(sought, [...bySpelling.keys()]) ?? "");
    if (likely !== undefined) keys.push(likely);
  }
  return keys.length > 0 ? `; did you mean ${keys.map((key) => `'${key}'`).join(" or ")}?` : "";
}

/** Adds a suggestion to the refusal of a key that no task has. Nothing is ever done to a task by a guess. */
export async function suggestingKeys<T>(api: Api, key: string, call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof UserError) || error.message !== `Task '${key}' not found`) throw error;
    throw new UserError(error.message + (await suggestion(api, key).catch(() => "")));
  }
}

/** Reads a run's id, the start of one, or a task's key. For that it is the last run with the first of `statuses` that has one. */
export async function findRun(api: Api, text: string, statuses: string[]): Promise<string> {
  if (/^[0-9a-f]{24}-\d+$/.test(text)) return text;
  const list = async (query: { task_key?: string; status?: string; id_prefix?: string; limit: number }) =>
    (await api.call("GET /runs", { query: { ...query, output: false }, needs: ["runs"] })).runs;
  for (const status of text === "" ? [] : statuses) {
    const [last] = await list({ task_key: text, status, limit: 1 });
    if (last) return last.run_id;
  }
  const { tasks } = await api.call("GET /tasks", { needs: ["tasks"] });
  const wanted = statuses.join().includes("success") ? "run yet" : `run that is ${statuses.join(" or ")}`;
  if (Object.hasOwn(tasks, text)) throw new UserError(`the task '${text}' has no ${wanted}`);

  const found = /^[0-9a-f-]{1,30}$/.test(text) ? await list({ id_prefix: text, limit: 200 }) : [];
  // An older gateway ignores the filter.
  const matches = found.filter(({ run_id }) => run_id.startsWith(text));
  const works = [...new Set(matches.map(({ run_id }) => run_id.split("-")[0]))];
  if (works.length > 1)
    throw new UserError(`several runs begin with ${text}: ${works.slice(0, MOST_SUGGESTED).join(", ")}`);
  const [lastAttempt] = matches.toSorted((a, b) => b.attempt - a.attempt);
  if (lastAttempt) return lastAttempt.run_id;
  throw new UserError(`Run '${text}' not found, and no task has that key${await suggestion(api, text)}`);
}
