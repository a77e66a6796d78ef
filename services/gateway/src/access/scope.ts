// What a limited user or token may see. A task is judged by the tags that it has now, so a deleted one's runs are hidden.
import { alertIdOf } from "@belfry/history";
import { alertKeyOf, type Task } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import type { Caller } from "./callers.ts";

const seesTask = ({ scope }: Caller, task: Task | undefined) =>
  scope === null || task?.tags.some((tag) => scope.tags.includes(tag)) === true;

export const seesTaskKey = ({ config }: Gateway, caller: Caller, key: string | null | undefined) =>
  seesTask(caller, key == null ? undefined : config.current().tasks.get(key));

export const seesSource = ({ scope }: Caller, source: string) =>
  scope === null || scope.sources.includes(source);

/** An alert's key does not say where a source that holds a colon ends, so the alert on record is asked. */
export function seesAlertKey({ history }: Gateway, caller: Caller, alertKey: string): boolean {
  if (caller.scope === null) return true;
  const source = caller.scope.sources.find((each) =>
    alertKey.startsWith(alertKeyOf({ source: each, key: "" })),
  );
  if (source === undefined) return false;
  const key = alertKey.slice(alertKeyOf({ source, key: "" }).length);
  return seesSource(caller, history.journal.alert(alertIdOf({ source, key }))?.source ?? source);
}

/** The key is a task's or an alert's. Null stands for everything. */
export const seesMuteKey = (gateway: Gateway, caller: Caller, key: string | null) =>
  seesTaskKey(gateway, caller, key) || (key !== null && seesAlertKey(gateway, caller, key));

export const tasksSeenBy = ({ config }: Gateway, caller: Caller): Task[] =>
  [...config.current().tasks.values()].filter((task) => seesTask(caller, task));

/** For the history's queries. Undefined for a caller who sees all, deleted tasks included. */
export const taskKeysSeenBy = (gateway: Gateway, caller: Caller): string[] | undefined =>
  caller.scope ? tasksSeenBy(gateway, caller).map(({ key }) => key) : undefined;
