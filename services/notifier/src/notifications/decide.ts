import type { Bus } from "@belfry/bus";
import {
  type Alert,
  isLost,
  KEPT_FOR_SUMMARY,
  type Notification,
  type NotifierSettings,
  type RunFinished,
  type Strikes,
  type Verdict,
  willRetry,
} from "@belfry/protocol";
import { quietAt } from "@belfry/schedule";
import { identityOfAlert, judgeAlert } from "../alerts/verdict.ts";
import { alertNotification } from "../alerts/wording.ts";
import { noteMissed } from "../runs/missed-slots.ts";
import { identityOfRun, isJudged, judgeRun } from "../runs/verdict.ts";
import { outcomeNotification, runNotification } from "../runs/wording.ts";
import { judgeCap } from "../strikes/cap.ts";
import { countOnce, type MessageRef } from "../strikes/count-once.ts";
import { markAnnounced, stateNow } from "../strikes/strikes.ts";
import type { Circumstances, Judgement } from "../strikes/verdict.ts";
import { type Identity, withhold } from "../summaries/standing.ts";
import { queueAndMarkTold, strikesOf } from "../summaries/standing-store.ts";
import { isForSummary, tellingOf } from "../summaries/telling.ts";
import { capWarning, WITHHELD } from "./wording.ts";

/** A run's result or an alert. */
interface NotifiableEvent {
  kind: "task" | "alert";
  identity: Identity & { key: string };
  messageRef: MessageRef;
  at: number;
  judge(stored: Strikes | undefined, circumstances: Circumstances): Judgement;
  word(verdict: Verdict): Notification;
  afterQueueing?(): Promise<unknown>;
}

/**
 * Applies mutes, strikes and the cap to an event, then queues its notification or keeps it for a summary. Any
 * step may be repeated.
 */
async function decide(bus: Bus, settings: NotifierSettings, event: NotifiableEvent): Promise<void> {
  const { kind, identity, messageRef } = event;
  const { key } = identity;
  const strikes = strikesOf(bus, kind);
  const now = Date.now();
  const moment = { at: Math.min(event.at, now), now };
  // Asked together, since each wake-up of the bus counts in a burst.
  const [mutes, ...readAhead] = await Promise.all([bus.mutes.list(now), strikes.read(key)]);
  const quiet = quietAt(mutes, settings.quiet, now)(key);
  const counter = {
    read: async () => readAhead.pop() ?? strikes.read(key),
    replace: (value: Strikes, revision: number) => strikes.replace(key, value, revision),
  };
  const verdict = await countOnce(bus, counter, messageRef, (stored) =>
    event.judge(stored, { settings, moment, quiet }),
  );
  if (!verdict) return;
  const notification = event.word(verdict);
  const telling = tellingOf({ kind, key }, verdict, notification, now);
  const record = (why: string) =>
    bus.journal.add({ type: "notification", notification, state: "suppressed", why });

  async function holdBack(why: string) {
    const after = await strikes.update(key, (stored) => {
      const state = stateNow(stored, identity, settings, moment);
      const standing = withhold(state.standing, telling.content, settings);
      return standing === state.standing ? undefined : { ...state, standing };
    });
    if (after?.standing?.withheld) return record(why + KEPT_FOR_SUMMARY);
    const known = telling.told !== null && after?.standing?.told === telling.told;
    return record(known ? `${why}; you had been told that it is failing` : why);
  }

  if (verdict.withheld) {
    const why = WITHHELD[verdict.because ?? verdict.withheld];
    return isForSummary(verdict) ? holdBack(why) : record(why);
  }
  // A correction takes back a notification that the cap let through.
  const capVerdict =
    verdict.notice.kind === "correction"
      ? "send"
      : await countOnce(bus, bus.notifierState.cap, messageRef, (stored) =>
          judgeCap(stored, settings, moment),
        );
  if (capVerdict === undefined) return;
  if (capVerdict === "warn") await bus.outbox.add(capWarning(notification, settings));
  if (capVerdict !== "send") return holdBack(`the cap of ${settings.global_cap} notifications is reached`);
  await queueAndMarkTold(bus, { ...notification, tells: [telling] });
  await event.afterQueueing?.();
}

const whyNotRetried = ({ outcome }: RunFinished) =>
  outcome.reason === "declined" ? "the next attempt had nothing to do" : outcome.detail;

export async function decideRun(
  bus: Bus,
  record: RunFinished,
  seq: number,
  settings: NotifierSettings,
): Promise<void> {
  const messageRef: MessageRef = { lane: "runs", id: record.request.run_id, seq };
  const run = await bus.ledger.resultThatCounts(record);
  const { run_id, task_key, reports } = run.request;
  const notRetried = run === record ? undefined : whyNotRetried(record);
  const context = { timezone: settings.timezone, now: Date.now(), notRetried };
  if (reports && !willRetry(run)) await bus.outbox.add(outcomeNotification(run, context));
  else if (run.outcome.reason === "missed") await noteMissed(bus, run, messageRef, settings);
  else if (isJudged(run)) {
    await decide(bus, settings, {
      kind: "task",
      identity: identityOfRun(run),
      messageRef,
      at: record.finished_at,
      judge: (stored, circumstances) => judgeRun(stored, run, circumstances),
      word: (verdict) => runNotification(run, verdict, context),
      async afterQueueing() {
        if (!isLost(run)) return;
        await bus.notifierState.strikes.update(task_key, (state) => state && markAnnounced(state, run_id));
      },
    });
  }
}

export function decideAlert(bus: Bus, alert: Alert, seq: number, settings: NotifierSettings): Promise<void> {
  return decide(bus, settings, {
    kind: "alert",
    identity: identityOfAlert(alert),
    messageRef: { lane: "alerts", id: alert.id, seq },
    at: alert.at,
    judge: (stored, circumstances) => judgeAlert(stored, alert, circumstances),
    word: (verdict) => alertNotification(alert, verdict, settings.rules),
  });
}
