import { closest, distance } from "fastest-levenshtein";
import { z } from "zod";
import { type Findings, ignored, type Path } from "./mistakes.ts";
import { isObject } from "./values.ts";

/** Null stands for "not given": py-scheduler's dashboard leaves it in fields that it has no use for. */
export function withoutNulls(value: unknown): unknown {
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null))
    : (value ?? {});
}

export const group = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess(withoutNulls, z.object(shape, { error: "this should be an object; put it in { }" }));

/** Words that people reach for, and that no count of letters would lead to the right one. */
const OTHER_WORDS = new Map<string, string>([
  ["server", "url"],
  ["base_url", "url"],
  ["disabled", "enabled"],
  ["retry", "retries"],
  ["host", "ssh"],
  ["docker", "container"],
  ["container_name", "container"],
  ["warn_codes", "warning_codes"],
  ["ok_codes", "success_codes"],
  // Other schedulers' words.
  ...["depends", "depends_on", "dependencies", "needs", "requires"].map((word) => [word, "after"] as const),
  ...["schedule", "crontab", "timing", "on_calendar"].map((word) => [word, "cron"] as const),
  ...["cmd", "run", "exec"].map((word) => [word, "command"] as const),
  ...["dir", "workdir", "working_dir", "working_directory"].map((word) => [word, "cwd"] as const),
  ["environment", "env"],
  ["mutex", "lock"],
  ["labels", "tags"],
  ["tz", "timezone"],
  ["timeout_sec", "timeout"],
  ["max_retries", "retries"],
  ["no_overlap", "overlap"],
]);

/** Such a prefix marks a key as the user's own, or as switched off on purpose. */
export const isOwnName = (name: string) => /^(_|\$|x-|\/\/|#)/.test(name);

/** The known name that an unknown one is a slip for, if it is close to any. */
export function likelyName(name: string, known: string[]): string | undefined {
  if (name.length > 40 || isOwnName(name)) return undefined;
  const plain = name
    .trim()
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replaceAll("-", "_")
    .toLowerCase();
  const meant = OTHER_WORDS.get(plain);
  if (meant && known.includes(meant)) return meant;
  const nearest = closest(plain, known);
  if (distance(plain, nearest) <= (plain.length > 5 ? 2 : 1)) return nearest;
  const lettersOf = (word: string) => [...word].sort().join("");
  return known.find((word) => distance(plain, word) === 2 && lettersOf(word) === lettersOf(plain));
}

/** Unknown keys are the user's own and stay, but one that looks like a slip is pointed out. */
export function warnOfSlips(value: unknown, known: string[], at: Path, { warnings }: Findings): void {
  for (const name of isObject(value) ? Object.keys(value) : []) {
    const likely = known.includes(name) ? undefined : likelyName(name, known);
    if (likely)
      warnings.push({
        at: [...at, name],
        message: `this is unknown and has no effect; did you mean "${likely}"?`,
      });
  }
}

/**
 * A config written for an earlier release was free to use these names for values of its own. One that does not
 * fit is therefore left out with a warning, where an error would stop a task that ran.
 */
export function withoutMisfits(
  given: Record<string, unknown>,
  laterFields: Record<string, z.ZodType>,
  at: Path,
  { warnings }: Findings,
): Record<string, unknown> {
  const misfits = misfitsIn(given, laterFields);
  for (const { field, message } of misfits) warnings.push(ignored([...at, field], message));
  if (misfits.length === 0) return given;
  return Object.fromEntries(
    Object.entries(given).filter(([name]) => !misfits.some(({ field }) => field === name)),
  );
}

export function misfitsIn(given: Record<string, unknown>, fields: Record<string, z.ZodType>) {
  return Object.entries(fields).flatMap(([field, schema]) => {
    const value = given[field];
    const issue =
      value === undefined || value === null ? undefined : schema.safeParse(value).error?.issues[0];
    const within = issue?.path.filter((step) => typeof step === "string").join(".");
    return issue ? [{ field, message: within ? `${within}: ${issue.message}` : issue.message }] : [];
  });
}

/** Undefined when the value has faults, which are added to the findings. */
export function check<T>(
  schema: z.ZodType<T>,
  value: unknown,
  at: Path,
  { errors }: Findings,
): T | undefined {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const places = new Map(result.error.issues.map((issue) => [issue.path.join("\0"), issue]));
  for (const { path, message } of places.values()) {
    errors.push({ at: [...at, ...path.filter((step) => typeof step !== "symbol")], message });
  }
  return undefined;
}
