import { statSync } from "node:fs";
import type { LogBlock, RunEvent } from "@belfry/protocol";
import { messageOf, UserError } from "@belfry/runtime";
import { openChains } from "./chains.ts";
import { checkIfLarge, checkIfSmall, moveAside, replaceDamaged } from "./damage.ts";
import { type Database, openDatabase } from "./database.ts";
import { useTimezone } from "./day-counts.ts";
import { removeDraft } from "./files.ts";
import { openRunQueries } from "./find-runs.ts";
import { keyBeside, settleKey } from "./installation-key.ts";
import { openJournal } from "./journal.ts";
import { type IsTask, prune } from "./prune.ts";
import { openLogs } from "./read-logs.ts";
import { recordBlock } from "./record-logs.ts";
import { type RecordOptions, recordRun } from "./record-runs.ts";
import { renameTask } from "./rename.ts";
import { rewrite } from "./rewrite.ts";
import type { RunRow } from "./run-row.ts";
import { canShrinkInPlace, shrinkInPlace, sizeOf } from "./shrink.ts";
import { openSignIns } from "./sign-ins.ts";
import { isDamage, isDiskFault } from "./sqlite.ts";
import { openStatistics } from "./statistics.ts";
import { openTokens } from "./tokens.ts";
import { trim } from "./trim.ts";
import { openUsers } from "./users.ts";

export { backUpHistory, faultOfHistory, usedBytesOfHistory } from "./backup.ts";
export { damagedHistories } from "./damage.ts";
export type { TaskFilter } from "./database.ts";
export { deliveriesIn } from "./deliveries.ts";
export { SUFFIXES as HISTORY_SUFFIXES } from "./files.ts";
export type { RunFilter } from "./find-runs.ts";
export { type AlertRow, alertIdOf, type NotificationRow } from "./journal.ts";
export { GATEWAY_LOCK, lockDataFolder } from "./lock.ts";
export { firstDayKept } from "./prune.ts";
export { unpackBlock } from "./read-logs.ts";
export { isOpen, type RunRow } from "./run-row.ts";
export type { SignIn } from "./sign-ins.ts";
export { isDiskFault } from "./sqlite.ts";
export type { Counts } from "./statistics.ts";
export type { User } from "./users.ts";

export const HISTORY_FILE = "history.db";

export type History = ReturnType<typeof openHistory>;

/** Hears why a file was set aside, and where it lies now. */
type OnSetAside = (why: string, movedTo: string) => void;

function openOrReplace(path: string, onSetAside: OnSetAside | undefined): { db: Database; key: string } {
  if (onSetAside) {
    removeDraft(path);
    // SQLite would take a file of no more than a byte for a new one, and delete its log.
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (size !== undefined && size <= 1 && keyBeside(path)) onSetAside("the file is empty", moveAside(path));
  }
  const db = openDatabase(path);
  try {
    try {
      db.migrate();
      if (onSetAside) checkIfSmall(db);
      if (!db.damage()) return { db, key: settleKey(db) };
    } catch (error) {
      if (!onSetAside || !isDamage(error)) throw error;
    }
    onSetAside?.(String(db.damage()), replaceDamaged(db));
    return { db, key: settleKey(db) };
  } catch (error) {
    db.connection().close();
    throw error;
  }
}

function open(path: string, onSetAside: OnSetAside | undefined) {
  try {
    return openOrReplace(path, onSetAside);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const advice = isDiskFault(error) ? "; see that its disk has room, and can be written" : "";
    throw new UserError(`${path} cannot be opened: ${messageOf(error)}${advice}`);
  }
}

/** With `onSetAside`, a damaged file is replaced and not refused. That is for the holder of the gateway's lock alone. */
export function openHistory(path: string, onSetAside?: OnSetAside) {
  const lastWritten = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const { db, key } = open(path, onSetAside);
  let checking: Promise<unknown> = Promise.resolve();
  return {
    /** A secret from which heartbeats' URLs and the MQTT client id derive. */
    installationKey: key,
    /** When the file was last written before this opening, or else when it was made. */
    lastWritten: lastWritten ?? statSync(path).mtimeMs,
    /** Small things that the gateway must remember across a restart. */
    meta: { get: db.meta, set: db.setMeta },
    transaction: db.transaction,
    /** Call it inside a transaction. */
    recordRun: (event: RunEvent, options: RecordOptions) => recordRun(db, event, options),
    /** Call it inside a transaction. The log's middle goes if it would take up more than `most` bytes. */
    recordBlock: (run: RunRow, block: LogBlock, most: number) => recordBlock(db, run, block, most),
    runs: openRunQueries(db),
    logs: openLogs(db),
    chains: openChains(db),
    renameTask: (from: string, to: string) => renameTask(db, from, to),
    statistics: openStatistics(db),
    journal: openJournal(db),
    tokens: openTokens(db),
    users: openUsers(db),
    signIns: openSignIns(db),
    useTimezone: (timezone: string, signal?: AbortSignal) => useTimezone(db, timezone, signal),
    prune: (before: number, isTask: IsTask, signal: AbortSignal) => prune(db, before, isTask, signal),

    size: () => sizeOf(db),
    trim: (maxBytes: number, isTask: IsTask, signal: AbortSignal) => trim(db, maxBytes, isTask, signal),
    canShrinkInPlace: () => canShrinkInPlace(db),
    shrinkInPlace: (signal: AbortSignal) => shrinkInPlace(db, signal),
    /** A file cannot be replaced while a check has it open. */
    rewrite: (signal: AbortSignal) => checking.then(() => rewrite(db, signal)),

    /** What a read, a write or a check has found wrong with the file. */
    damage: db.damage,
    /** A small file was checked as it was opened. */
    checkIfLarge(signal: AbortSignal): Promise<void> {
      const check = checkIfLarge(db, signal);
      checking = check.catch(() => {});
      return check;
    },
    setAside(): void {
      onSetAside?.(String(db.damage()), replaceDamaged(db));
      db.setMeta("key", key);
    },
    close(): void {
      db.connection().close();
    },
  };
}
