// When a problem is told, and when its end is. A problem gets a record once it has stood for long enough to be told.

import { type FoundProblem, isAboutDelivery, worthMentioning } from "@belfry/problems";
import {
  HOUR_MS,
  hasLapsed,
  isNotifying,
  kindOfProblem,
  type Notification,
  type NotifierSettings,
  type ProblemRecord,
  type ProblemRecords,
  type Standing,
  type Telling,
} from "@belfry/protocol";
import type { IsQuiet } from "@belfry/schedule";
import { HIGH, shortLine } from "../notifications/wording.ts";
import { contentOf, endIncident, isKnown, newStanding, withhold } from "../summaries/standing.ts";
import { isOpen, withoutOldest } from "./records.ts";
import { clearAfter, isSilence, raiseAfter, relapsesAfter } from "./timing.ts";
import {
  allClearNotification,
  type Ended,
  type Ending,
  flappingRemark,
  problemNotification,
  type Raised,
} from "./wording.ts";

/** When the all-clear will take longer than this, the notification says so. */
const PROMPT_END_MS = 60_000;
/** Past this many notifications about problems in a day, the rest come in summaries. */
const MOST_IN_A_DAY = 20;

export interface View {
  problems: FoundProblem[];
  /** By key, the open records whose cause is seen to be gone. */
  gone: Map<string, Ending>;
  settings: NotifierSettings;
  isQuiet: IsQuiet;
  /** The watcher's own time, which stands still while it is paused. */
  clock: number;
  now: number;
  /** Sets apart the ids that come of this view. */
  nonce: string;
}

/** When this watcher first saw each pending raise or clear, on its own clock. A gap resets the entry. */
export type Timers = ReadonlyMap<string, number>;

function raise(
  problem: FoundProblem,
  earlier: ProblemRecord | undefined,
  { nonce, settings, now }: View,
): Raised {
  const { key, source, task = null, run_id, causes = [], name, since, message } = problem;
  const open = earlier?.standing.incident;
  const relapses = relapsesAfter(earlier, now);
  const standing: Standing = {
    ...(earlier?.standing ?? newStanding({ name, topic: null, priority: HIGH })),
    name,
    incident: open ?? { id: `${key}:${nonce}`, since, failures: 1, successes: 0 },
    cause: shortLine(message),
  };
  const record = { key, source, task, run_id, causes, relapses, cleared_at: null, standing };
  const wait = clearAfter(record, settings);
  const isLongWait = relapses > 0 && wait > Math.min(PROMPT_END_MS, settings.summary_interval * 1000);
  return { record, problem, remark: isLongWait ? flappingRemark(wait) : undefined };
}

/** Changes that are due, with the others of their kind that are on their way, so that one cause is one notification. */
function dueTogether<T extends { key: string }>(coming: T[], isDue: (change: T) => boolean): T[][] {
  const groupOf = ({ key }: T) => (isSilence(key) ? key : kindOfProblem(key));
  const due = new Set(coming.filter(isDue).map(groupOf));
  return [...due].map((group) => coming.filter((change) => groupOf(change) === group));
}

/** Raises and clears the records whose time has come. The state is the same object when nothing has changed. */
export function judgeProblems(
  before: ProblemRecords,
  running: Timers,
  view: View,
): { state: ProblemRecords; timers: Timers } {
  const { settings, clock, now, nonce } = view;
  const isOlder = (since: number, ms: number) => hasLapsed(since, ms, { at: now, now });
  const records = new Map(withoutOldest(before.records).map((record) => [record.key, record]));
  const sent_at = before.sent_at.filter((at) => !isOlder(at, 24 * HOUR_MS));
  const unsent = [...before.unsent];
  const timers = new Map<string, number>();

  /** A change must be seen in two looks at least. The name has the record's state in it, which another watcher may change. */
  function hasLasted(key: string, change: string, ms: number): boolean {
    const record = records.get(key);
    const name = `${change} ${key} ${record?.standing.incident?.id ?? record?.cleared_at} ${record?.causes.length}`;
    const since = running.get(name) ?? clock;
    timers.set(name, since);
    return clock > since && clock - since >= ms;
  }

  /** Sends one notification for those of the changed records that may be told now, and keeps the others for a summary. */
  function announce<T extends { record: ProblemRecord; remark?: string }>(
    changes: T[],
    word: (changes: T[]) => Notification,
  ) {
    const hasRoom = sent_at.length < MOST_IN_A_DAY || settings.summary_interval === 0;
    const told: { change: T; telling: Telling }[] = [];
    for (const change of changes) {
      const { key, task, standing } = change.record;
      const begins = Number(standing.incident !== null);
      const quiet = !isSilence(key) && view.isQuiet(task);
      const fields = {
        failures: begins,
        news: begins,
        quiet: Number(quiet),
        notes: change.remark ? [change.remark] : [],
      };
      const content = contentOf(`${key}:${nonce}`, standing.incident?.since ?? now, now, fields);
      const telling = {
        kind: "problem" as const,
        key,
        told: standing.incident?.id ?? null,
        before: standing.told,
        content,
      };
      const passes = isSilence(key) || (hasRoom && !quiet);
      if (passes) told.push({ change, telling });
      records.set(key, {
        ...change.record,
        standing: passes ? standing : withhold(standing, content, settings),
      });
    }
    const key = told[0]?.telling.key;
    if (key === undefined) return;
    if (!isSilence(key)) sent_at.push(now);
    const notification = word(told.map(({ change }) => change));
    unsent.push({
      ...notification,
      id: `${notification.kind}:${key}:${nonce}`,
      tells: told.map(({ telling }) => telling),
    });
  }

  // A cause that has been mended is news again if it comes back.
  for (const { key, causes = [] } of view.problems) {
    const record = records.get(key);
    if (!record) continue;
    const remaining = record.causes.filter((cause) => causes.includes(cause));
    if (remaining.length < record.causes.length) records.set(key, { ...record, causes: remaining });
  }

  const isNews = ({ key, causes = [] }: FoundProblem) => {
    const record = records.get(key);
    return !record || !isOpen(record) || causes.some((cause) => !record.causes.includes(cause));
  };
  // A problem that stops all delivery cannot be delivered. A summary covers it once it is over.
  const canBeTold = (problem: FoundProblem) => !(problem.disabling && isAboutDelivery(problem));
  const coming = isNotifying(settings) ? worthMentioning(view.problems).filter(canBeTold).filter(isNews) : [];
  for (const group of dueTogether(coming, ({ key }) => hasLasted(key, "raise", raiseAfter(key, settings)))) {
    const raised = group.map((problem) => raise(problem, records.get(problem.key), view));
    announce(raised, (changes) => problemNotification(changes, now));
  }

  const isQueued = (key: string) =>
    before.unsent.some(({ tells }) => tells.some((telling) => telling.key === key));
  const going = [...records.values()].filter((record) => isOpen(record) && view.gone.has(record.key));
  const over = going.filter((record) => hasLasted(record.key, "clear", clearAfter(record, settings)));
  for (const group of dueTogether(over, () => true)) {
    const ended: Ended[] = [];
    for (const open of group) {
      const ending = view.gone.get(open.key);
      // A summary gives the cause, so one that ended badly says that too.
      const cause = ending?.badly ? shortLine(ending.words ?? "") : open.standing.cause;
      const record = { ...open, cleared_at: now, standing: { ...endIncident(open.standing), cause } };
      if (isKnown(open.standing) || isQueued(open.key)) ended.push({ record, ...ending });
      else records.set(open.key, record);
    }
    announce(ended, (changes) => allClearNotification(changes, now));
  }

  const known = new Set(before.records);
  const changed = [...records.values()].some((record) => !known.has(record));
  return { timers, state: changed ? { records: [...records.values()], sent_at, unsent } : before };
}
