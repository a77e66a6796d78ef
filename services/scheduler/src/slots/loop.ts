import type { Bus } from "@belfry/bus";
import { type CatalogEntry, hasSlots, LEAD_MS, LONGEST_LEAD_MS } from "@belfry/protocol";
import { type Logger, messageOf, persist } from "@belfry/runtime";
import type { TaskFollower } from "../tasks/follow-catalog.ts";
import { createTimers } from "../timers.ts";
import { cursorAt, ensureSpanAt } from "./cursor.ts";
import { dispatch, recordHeldAsMissed, type TaskProgress } from "./dispatch.ts";
import { createLeads } from "./lead.ts";
import { nextOwed } from "./plan.ts";

const DISPATCHES_AT_ONCE = 64;

/** The instant up to which slots are owed. */
const horizon = () => Date.now() + LEAD_MS;

interface Tracked extends TaskProgress {
  /** The last request went to a pool with no worker. */
  awaitsWorker: boolean;
}

/**
 * Requests each task's slots as they come due.
 *
 * A pool with no worker is sent one request per task, which shows that work is waiting. Further slots are held
 * back, so that the queue stays short and `catch_up` decides about them when a worker returns.
 */
export function requestSlots(bus: Bus, log: Logger, signal: AbortSignal): TaskFollower {
  const tracked = new Map<string, Tracked>();
  /** At any moment a tracked task has a timer set, or is in one of these, or has no slots left. */
  const ready = new Set<Tracked>();
  const busy = new Map<Tracked, Promise<void>>();
  const held = new Set<Tracked>();
  const ended = new WeakSet<Tracked>();
  const leads = createLeads<Tracked>();

  const timers = createTimers<Tracked>({
    fire(task) {
      // The timer was set for the longest lead, since only now is it known how many share the slot.
      const at = leads.requestAt(leads.slotOf(task) ?? 0);
      if (Date.now() < at) {
        timers.set(task, at);
        return;
      }
      ready.add(task);
      startReady();
    },
    steppedBack() {
      log.warn("the clock went back; no slot will be repeated");
      for (const task of tracked.values()) if (!ready.has(task) && !busy.has(task)) setTimer(task);
    },
  });

  function setTimer(task: Tracked) {
    const owedUntil = horizon();
    held.delete(task);
    task.cursor = ensureSpanAt(task.cursor, owedUntil);
    try {
      const slot = nextOwed(task.entry.task, task.cursor, owedUntil);
      leads.set(task, slot ?? undefined);
      if (slot !== null) timers.set(task, slot - LONGEST_LEAD_MS);
    } catch (error) {
      log.error({ task: task.entry.task.key }, `cannot work out the next slot: ${messageOf(error)}`);
    }
  }

  async function serve(task: Tracked) {
    await bus.connected(signal);
    if (ended.has(task) || signal.aborted) return;
    const hasWorker = bus.roster.serving(task.entry.task.pool).length > 0;
    if (!hasWorker && task.awaitsWorker) {
      held.add(task);
      return;
    }
    try {
      task.cursor = ensureSpanAt(task.cursor, horizon());
      const ahead = Math.min(leads.slotOf(task) ?? 0, Date.now() + LONGEST_LEAD_MS);
      task.awaitsWorker = (await dispatch(bus, task, Math.max(horizon(), ahead))) > 0 && !hasWorker;
      if (!ended.has(task)) setTimer(task);
    } catch (error) {
      log.warn({ task: task.entry.task.key }, `could not request a run: ${messageOf(error)}; trying again`);
      if (!ended.has(task)) timers.set(task, Date.now() + 1000);
    }
  }

  function startReady() {
    for (const task of ready) {
      if (busy.size >= DISPATCHES_AT_ONCE || signal.aborted) return;
      ready.delete(task);
      busy.set(
        task,
        serve(task).finally(() => {
          busy.delete(task);
          startReady();
        }),
      );
    }
  }

  function track(keyHash: string, entry: CatalogEntry | undefined) {
    const old = tracked.get(keyHash);
    if (old && entry?.task.enabled && entry.since === old.entry.since) {
      if (entry.task.pool !== old.entry.task.pool) old.awaitsWorker = false;
      old.entry = entry;
      if (held.has(old)) setTimer(old);
      return;
    }
    if (old) {
      tracked.delete(keyHash);
      ended.add(old);
      ready.delete(old);
      timers.clear(old);
      leads.set(old, undefined);
      const now = Date.now();
      if (held.delete(old))
        void persist({ what: "record missed slots", log, signal }, () => recordHeldAsMissed(bus, old, now));
    }
    if (!entry || !hasSlots(entry.task)) return;
    const task = { entry, cursor: cursorAt(entry.since), awaitsWorker: false };
    tracked.set(keyHash, task);
    setTimer(task);
  }

  bus.onBeat(({ worker, phase }) => {
    if (!worker || worker.draining || phase === "leave") return;
    for (const task of [...held]) if (worker.pools.includes(task.entry.task.pool)) setTimer(task);
  });

  return {
    track,
    async stop() {
      timers.stop();
      await Promise.all(busy.values());
    },
  };
}
