import type { Bus } from "@belfry/bus";
import { OUTPUT_WAIT_MS, type OutputPiece, type Task } from "@belfry/protocol";
import { every, type Logger, persist, within } from "@belfry/runtime";
import { createRunLog, type RunLog } from "./run-log.ts";
import { createSpool } from "./spool.ts";

const MIB = 1024 * 1024;
const DRAFT_MS = 1000;
const ADOPT_MS = 4000;
/** How long a stopping worker goes on sending. */
const LAST_CALL_MS = 10_000;

export type Logs = ReturnType<typeof createLogs>;

/** The logs of a worker's runs: it serves them to viewers, and sends them to the history one block at a time. */
export function createLogs(bus: Bus, folder: string, log: Logger, signal: AbortSignal) {
  const spool = createSpool(folder, bus.id);
  const logs = new Map<string, RunLog>();
  let sending: Promise<unknown> | undefined;
  let drafting: NodeJS.Timeout | undefined;

  function forgetIfSent(runId: string) {
    if (logs.get(runId)?.isSent()) logs.delete(runId);
    if (logs.size > 0) return;
    clearInterval(drafting);
    drafting = undefined;
  }

  /** One block of each run in turn, so that a flood holds no other log up. Throws when the bus does not take one. */
  async function sendAll() {
    for (let sentAny = true; sentAny; ) {
      sentAny = false;
      for (const [runId, runLog] of logs) {
        const block = runLog.nextToSend();
        if (!block) continue;
        const encoded = block.spooled.read();
        if (encoded) await bus.logs.add(encoded);
        runLog.markSent(block);
        forgetIfSent(runId);
        sentAny = true;
      }
    }
  }

  function send() {
    sending ??= persist({ what: "send a log", log, signal }, sendAll).finally(() => {
      sending = undefined;
    });
  }

  function saveDrafts() {
    for (const runLog of logs.values()) runLog.saveDraft();
    send();
  }

  const isAway = async (worker: string) => (await bus.peers.stateOf(worker)) !== "live";

  async function sendLeftBehind() {
    // Until then the others have not been heard. A mistake would only send a block twice.
    if (!bus.isConnected() || bus.roster.beats() < 2) return;
    for await (const spooled of spool.leftBehind(isAway)) {
      if (signal.aborted) return;
      const encoded = spooled.read();
      if (encoded?.length) await bus.logs.add(encoded);
      spooled.remove();
    }
  }

  const adopting = every(ADOPT_MS, { what: "send spooled logs", log, signal }, sendLeftBehind);

  return {
    /** End it with `finish`, or with `discard` if the run is not this worker's after all. */
    open(runId: string, task: Task) {
      const surroundings = { spool, onBlock: send, showDraft: bus.logs.showDraft };
      const runLog = createRunLog(runId, task.max_log_mb * MIB, surroundings);
      // An earlier log of this id is that of the run itself, and this is a second copy of its request.
      if (!logs.has(runId)) logs.set(runId, runLog);
      drafting ??= setInterval(saveDrafts, DRAFT_MS).unref();
      const finish: RunLog["finish"] = (outcome) => {
        const finished = runLog.finish(outcome);
        forgetIfSent(runId);
        if (logs.has(runId)) send();
        return finished;
      };
      function discard() {
        if (logs.get(runId) === runLog) logs.delete(runId);
        forgetIfSent(runId);
      }
      return { write: runLog.write, finish, discard };
    },

    /** Null when nothing of the run is here. */
    async read(asked: { run_id: string; from: number; wait: boolean }): Promise<OutputPiece | null> {
      const runLog = logs.get(asked.run_id);
      if (runLog && asked.wait) await within(OUTPUT_WAIT_MS, runLog.available(asked.from));
      return runLog?.read(asked.from) ?? null;
    },

    /** For when the runs are over and the signal has aborted. */
    async close(): Promise<void> {
      clearInterval(drafting);
      const lastCall = async () => {
        await Promise.all([adopting, sending]);
        await sendAll();
      };
      await within(LAST_CALL_MS, lastCall()).catch(() => {});
      if (logs.size > 0) log.warn("logs stay in the spool until a worker starts here again");
      await spool.close();
    },
  };
}
