// Tells the user of problems. When the bus itself is down or full, it keeps state in memory and sends past the outbox.

import type { Bus } from "@belfry/bus";
import { NtfyError, publish } from "@belfry/ntfy";
import type { FoundProblem, ProblemFinder } from "@belfry/problems";
import { isNtfyOn, type Mute, type Notification, type ProblemRecords, randomId } from "@belfry/protocol";
import { createRecent, type Logger } from "@belfry/runtime";
import { quietAt } from "@belfry/schedule";
import type { ChannelsOnDemand } from "../channels/on-demand.ts";
import { LOGIN_PAUSE_MS } from "../delivery/state.ts";
import type { CurrentSettings } from "../settings.ts";
import { type Untold, untoldOf } from "../summaries/untold.ts";
import { endingFinder } from "./endings.ts";
import { judgeProblems, type Timers } from "./judge.ts";
import { afterSending, NO_RECORDS } from "./records.ts";

/** A longer gap between two looks means that this process was paused, and does not count. */
const LONGEST_STEP_MS = 10_000;
const RETRY_MS = 15_000;

/** A bus with a full disk goes back and forth between storing nothing and being away, and that is one problem. */
const asTold = (problem: FoundProblem): FoundProblem =>
  problem.key === "store" ? { ...problem, key: "bus" } : problem;

/** What is stored, with what this notifier decided and could not store laid over it. */
function overlay(stored: ProblemRecords, unsaved: ProblemRecords): ProblemRecords {
  const own = new Set(unsaved.records.map(({ key }) => key));
  return {
    records: [...stored.records.filter(({ key }) => !own.has(key)), ...unsaved.records],
    sent_at: unsaved.sent_at,
    unsent: [...new Map([...stored.unsent, ...unsaved.unsent].map((each) => [each.id, each])).values()],
  };
}

export function watchProblems(
  bus: Bus,
  finder: ProblemFinder,
  channels: ChannelsOnDemand,
  log: Logger,
  signal: AbortSignal,
) {
  const store = bus.notifierState.problems;
  const findEndings = endingFinder(bus);
  const sentStraight = createRecent<true>(100);
  let timers: Timers = new Map();
  let clock = 0;
  let lookedAt = performance.now();
  let nextTryAt = 0;
  /** As last read. They serve while the bus is away. */
  let stored = NO_RECORDS;
  let mutes: Mute[] = [];
  let unsaved: ProblemRecords | undefined;

  /** Resolves to the notifications that are decided and not yet sent. */
  async function decide(settings: CurrentSettings): Promise<Notification[]> {
    // Read before looking, so that a view older than another notifier's decision cannot overwrite it.
    const read = await store.read().catch(() => undefined);
    if (read) stored = read.value ?? NO_RECORDS;
    const before = unsaved ? overlay(stored, unsaved) : stored;
    const { problems, unseen } = await finder.look(settings);
    const scan = { problems: problems.map(asTold), unseen };
    const gone = await findEndings(before.records, scan);
    const now = Date.now();
    if (problems.length > 0 || gone.size > 0) mutes = await bus.mutes.list(now).catch(() => mutes);
    clock += Math.min(performance.now() - lookedAt, LONGEST_STEP_MS);
    lookedAt = performance.now();

    const isQuiet = (key: string | null) => quietAt(mutes, settings.quiet, now)(key);
    const view = { problems: scan.problems, gone, settings, isQuiet, clock, now, nonce: randomId() };
    const { state, timers: next } = judgeProblems(before, timers, view);
    timers = next;
    if (state === stored) return state.unsent;
    const saved = read && (await store.replace(state, read.revision).catch(() => undefined));
    if (saved === false) return [];
    for (const { message } of state.unsent.slice(before.unsent.length)) log.warn(message);
    unsaved = saved
      ? undefined
      : { ...state, records: state.records.filter((record) => !stored.records.includes(record)) };
    return state.unsent;
  }

  async function sendToNtfy(notification: Notification, settings: CurrentSettings): Promise<void> {
    try {
      await publish(settings, { ...notification, topic: settings.topic }, { signal });
    } catch (error) {
      nextTryAt =
        performance.now() + (error instanceof NtfyError && error.permanent ? LOGIN_PAUSE_MS : RETRY_MS);
      throw error;
    }
  }

  /** Resolves to whether any channel has it. */
  async function sendStraight(notification: Notification, settings: CurrentSettings): Promise<boolean> {
    if (sentStraight.get(notification.id)) return true;
    const others = settings.channels.length > 0 ? await channels.get(settings) : undefined;
    const triesNtfy = isNtfyOn(settings) && !settings.fault && performance.now() >= nextTryAt;
    const tries = [
      ...(triesNtfy ? [sendToNtfy(notification, settings)] : []),
      ...(others?.sendStraight(notification, settings) ?? []),
    ];
    if (tries.length === 0) return false;
    await Promise.any(tries).catch((all: AggregateError) => Promise.reject(all.errors[0]));
    sentStraight.set(notification.id, true);
    return true;
  }

  return {
    untold: (): Untold[] =>
      stored.records.flatMap(({ key, task, standing }) => untoldOf({ kind: "problem", key }, task, standing)),

    /** A notification is stored with its record, so whichever notifier looks next sends it if this one dies here. */
    async look(settings: CurrentSettings): Promise<void> {
      for (const notification of await decide(settings)) {
        const queues = !unsaved && !sentStraight.get(notification.id);
        const seq = queues ? await bus.outbox.add(notification).catch(() => undefined) : undefined;
        if (seq === undefined && !(await sendStraight(notification, settings))) return;
        const sent = (records: ProblemRecords) => afterSending(records, notification, seq, Date.now());
        if (unsaved) unsaved = sent(unsaved);
        else await store.update((records) => records && sent(records));
      }
    },
  };
}
