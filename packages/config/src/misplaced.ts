// What is well formed, but stands at the wrong depth of the file, and so would silently do nothing.
import type { Findings, Path } from "./mistakes.ts";
import { isOwnName } from "./section.ts";
import { isObject } from "./values.ts";

const unknownEntries = (value: Record<string, unknown>, known: string[]) =>
  Object.entries(value).filter(([name]) => !known.includes(name) && !isOwnName(name));

const looksLikeTask = (value: unknown) =>
  isObject(value) && ["command", "script", "cron", "frequency"].some((field) => field in value);

/** A task that was pasted beside `tasks`, or inside another task. */
export function warnOfStrayTasks(
  value: Record<string, unknown>,
  known: string[],
  at: Path,
  { warnings }: Findings,
): void {
  for (const [name, entry] of unknownEntries(value, known))
    if (looksLikeTask(entry))
      warnings.push({
        at: [...at, name],
        message: 'this looks like a task, but does not run from here; move it directly under "tasks"',
      });
}

/** A setting at the top of the file that belongs in one of `sections`, which are given with their fields. */
export function warnOfStraySettings(
  file: Record<string, unknown>,
  known: string[],
  sections: Record<string, object>,
  { warnings }: Findings,
): void {
  for (const [name] of unknownEntries(file, known)) {
    const homes = Object.entries(sections).flatMap(([section, fields]) =>
      Object.hasOwn(fields, name) ? `"${section}"` : [],
    );
    if (homes.length > 0)
      warnings.push({ at: [name], message: `this has no effect here; move it under ${homes.join(" or ")}` });
  }
}
