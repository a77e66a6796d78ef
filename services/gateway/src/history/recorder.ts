import type { Bus } from "@belfry/bus";
import { type History, isDiskFault, type RunRow } from "@belfry/history";
import { type AuditEntry, type JournalEntry, type LogBlock, type RunEvent, randomId } from "@belfry/protocol";
import { type Logger, messageOf } from "@belfry/runtime";
import type { Changes } from "../events/changes.ts";
import type { OwnProblems } from "../problems/own-problems.ts";
import type { Metrics } from "../status/metrics.ts";

interface RecorderParts {
  bus: Bus;
  history: History;
  changes: Changes;
  ownProblems: OwnProblems;
  metrics: Metrics;
  log: Logger;
  /** Whether finished runs also go to JSONL files. */
  toLog(): boolean;
}

/** Whether anyone is held up until a write is made. */
export type Pace = "now" | "soon";

interface Write {
  /** Runs inside the transaction, and gives what to do once that is committed. */
  apply(): () => void;
  resolve(): void;
  reject(error: unknown): void;
}

/** How long a write that nobody waits for lets others join its commit, whose flush holds this whole process up. */
const GATHER_MS = 100;
/** Fewer than the bus hands over at once, so that a backlog does not wait. */
const FULL_COMMIT = 100;

/** What is kept of a notification's text, which may quote output, while the disk is nearly full. */
const SHORT_MESSAGE = 200;

function shortened(entry: JournalEntry): JournalEntry {
  if (entry.type !== "notification" || entry.notification.message.length <= SHORT_MESSAGE) return entry;
  const message = `${entry.notification.message.slice(0, SHORT_MESSAGE)}…`;
  return { ...entry, notification: { ...entry.notification, message } };
}

export type Recorder = ReturnType<typeof createRecorder>;

/** Writes to the history. Writes that come together share a commit, and each resolves once it is durable. */
export function createRecorder({ bus, history, changes, ownProblems, metrics, log, toLog }: RecorderParts) {
  let waiting: Write[] = [];
  let gathering: NodeJS.Timeout | undefined;
  let hurrying: NodeJS.Immediate | undefined;
  /** The runs whose result a caller is waiting for. */
  const awaited = new Set<string>();

  function fail(writes: Write[], error: unknown) {
    // A damaged file is about to be replaced, which is a problem of its own, and the bus will offer these again.
    if (!history.damage()) {
      // One write that can never succeed must not take the others with it.
      if (writes.length > 1 && !isDiskFault(error)) {
        for (const write of writes) commit([write]);
        return;
      }
      ownProblems.raise(
        "history",
        `history.db cannot be written (${messageOf(error)}); runs wait on the bus until it can`,
      );
    }
    for (const { reject } of writes) reject(error);
  }

  function commit(writes: Write[]) {
    let afterwards: (() => void)[];
    try {
      afterwards = history.transaction(() => writes.map(({ apply }) => apply()));
    } catch (error) {
      fail(writes, error);
      return;
    }
    ownProblems.clear("history");
    for (const { resolve } of writes) resolve();
    for (const tell of afterwards) tell();
  }

  function commitWaiting() {
    clearTimeout(gathering);
    clearImmediate(hurrying);
    const writes = waiting;
    [waiting, gathering, hurrying] = [[], undefined, undefined];
    commit(writes);
  }

  function write(pace: Pace, apply: Write["apply"]): Promise<void> {
    if (pace === "now" || waiting.length >= FULL_COMMIT) hurrying ??= setImmediate(commitWaiting);
    else gathering ??= setTimeout(commitWaiting, GATHER_MS);
    return new Promise((resolve, reject) => waiting.push({ apply, resolve, reject }));
  }

  function tellOfRun(row: RunRow | undefined, event: RunEvent) {
    if (!row) return;
    if (event.type === "finished") metrics.countRun(event);
    changes.emitter.emit("run", row);
  }

  function entry(journalEntry: JournalEntry, pace: Pace): Promise<void> {
    return write(pace, () => {
      const isNews = history.journal.record(ownProblems.has("disk") ? shortened(journalEntry) : journalEntry);
      return () => {
        if (isNews && journalEntry.type === "notification") metrics.countNotification(journalEntry.state);
        if (isNews) changes.announce(journalEntry.type);
      };
    });
  }

  /** For what happens in the gateway itself. If the disk refuses it, it waits on the bus. Never rejects. */
  async function note(journalEntry: JournalEntry, pace: Pace = "now"): Promise<void> {
    await entry(journalEntry, pace)
      .catch(() => bus.journal.add(journalEntry))
      .catch((error) => log.error(`an ${journalEntry.type} entry is lost: ${messageOf(error)}`));
  }

  return {
    entry,
    note,

    /** Has this run's result written as soon as it comes, for as long as `work` takes. */
    whileAwaiting<T>(runId: string, work: Promise<T>): Promise<T> {
      awaited.add(runId);
      return work.finally(() => awaited.delete(runId));
    },

    run: (event: RunEvent, pace: Pace = "now") =>
      write(event.type === "finished" && awaited.has(event.request.run_id) ? "now" : pace, () => {
        const row = history.recordRun(event, { toLog: toLog(), withoutOutput: ownProblems.has("disk") });
        return () => tellOfRun(row, event);
      }),

    /** Its log may take up `most` bytes of the history. */
    block: (block: LogBlock, most: number) =>
      write("now", () => {
        const run = history.runs.get(block.run_id);
        if (run) history.recordBlock(run, block, ownProblems.has("disk") ? 0 : most);
        return () => {};
      }),

    audit(
      actor: string,
      action: string,
      about: Partial<Pick<AuditEntry, "task_key" | "run_id" | "detail">> = {},
      pace: Pace = "now",
    ) {
      return note(
        {
          type: "audit",
          id: randomId(),
          at: Date.now(),
          actor,
          action,
          task_key: null,
          run_id: null,
          detail: null,
          ...about,
        },
        pace,
      );
    },
  };
}
