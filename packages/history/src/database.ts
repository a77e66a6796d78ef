import { messageOf } from "@belfry/runtime";
import type Sqlite from "better-sqlite3";
import { connectPrivately, migrate } from "./format.ts";
import { isDamage } from "./sqlite.ts";

export type Database = ReturnType<typeof openDatabase>;

/** Reads nothing yet: call `migrate` next. */
export function openDatabase(path: string) {
  let sqlite = connectPrivately(path);
  let damage: string | undefined;

  const prepared = new Map<string, Sqlite.Statement<unknown[]>>();
  /** The text must come from this package. Users' values go in as parameters. */
  function statement<Row>(sql: string): Sqlite.Statement<unknown[], Row> {
    const found = prepared.get(sql) ?? sqlite.prepare(sql);
    prepared.set(sql, found);
    // What a row holds follows from the text, which no type can check.
    return found as Sqlite.Statement<unknown[], Row>;
  }

  function watched<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (isDamage(error)) damage ??= messageOf(error);
      throw error;
    }
  }
  const run = (sql: string, ...values: unknown[]) => watched(() => statement(sql).run(...values));
  const get = <Row>(sql: string, ...values: unknown[]) => watched(() => statement<Row>(sql).get(...values));

  return {
    path,
    /** Another after `replaceFile`, so do not keep it across a wait. */
    connection: () => sqlite,
    migrate: () => watched(() => migrate(sqlite)),
    run,
    get,
    all: <Row>(sql: string, ...values: unknown[]) => watched(() => statement<Row>(sql).all(...values)),
    pragma: (text: string) => watched(() => sqlite.pragma(text, { simple: true })),
    transaction: <T>(work: () => T): T => watched(() => sqlite.transaction(work).immediate()),
    meta: (name: string) => get<{ value: string }>("SELECT value FROM meta WHERE name = ?", name)?.value,
    setMeta(name: string, value: string): void {
      run("INSERT OR REPLACE INTO meta VALUES (?, ?)", name, value);
    },

    /** What was first found wrong with this file. */
    damage: () => damage,
    noteDamage(why: string): void {
      damage ??= why;
    },

    /** Closes the file, lets `swap` put another at its path, and goes on with whichever is there then. */
    replaceFile(swap: () => void): void {
      sqlite.close();
      prepared.clear();
      damage = undefined;
      try {
        swap();
      } finally {
        sqlite = connectPrivately(path);
        watched(() => migrate(sqlite));
      }
    },
  };
}

/** A WHERE clause of the conditions whose value is given, with those values. */
export function where(conditions: Record<string, unknown>): { sql: string; values: unknown[] } {
  const given = Object.entries(conditions).filter(([, value]) => value !== undefined);
  return {
    sql: `WHERE ${given.map(([sql]) => sql).join(" AND ") || "1"}`,
    values: given.flatMap(([, value]) => value),
  };
}

/** A condition for `where`: that the column has one of the values, if any are given. An empty list matches nothing. */
export const among = (column: string, values: string[] | undefined) => ({
  [`${column} IN (SELECT value FROM json_each(?))`]: values && JSON.stringify(values),
});

/** One task, and the tasks that the caller may see. Either may be left out. */
export interface TaskFilter {
  task_key?: string;
  task_keys?: string[];
}

export const ofTasks = ({ task_key, task_keys }: TaskFilter) => ({
  "task_key = ?": task_key,
  ...among("task_key", task_keys),
});
