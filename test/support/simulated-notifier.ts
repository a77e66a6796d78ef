// The notifier's pure decisions, strung together as its loops do, on a clock that the test moves.

import { problemRecordsSchema, strikesSchema, summariesSchema } from "@belfry/protocol";
import { identityOfAlert, judgeAlert } from "../../services/notifier/src/alerts/verdict.ts";
import { alertNotification } from "../../services/notifier/src/alerts/wording.ts";
import { capWarning } from "../../services/notifier/src/notifications/wording.ts";
import { judgeProblems } from "../../services/notifier/src/problems/judge.ts";
import {
  afterSending,
  isOpen,
  NO_RECORDS,
  withStanding,
} from "../../services/notifier/src/problems/records.ts";
import { identityOfRun, judgeRun } from "../../services/notifier/src/runs/verdict.ts";
import { runNotification } from "../../services/notifier/src/runs/wording.ts";
import { judgeCap } from "../../services/notifier/src/strikes/cap.ts";
import { stateNow } from "../../services/notifier/src/strikes/strikes.ts";
import { keepUndelivered, NO_SUMMARIES, planSummary } from "../../services/notifier/src/summaries/plan.ts";
import {
  endsWhatWasRefused,
  markTold,
  takeBack,
  withhold,
} from "../../services/notifier/src/summaries/standing.ts";
import { isForSummary, tellingOf } from "../../services/notifier/src/summaries/telling.ts";
import { untoldOf } from "../../services/notifier/src/summaries/untold.ts";
import { NOTIFIER_SETTINGS } from "./notifier.ts";

export function simulatedNotifier(fields = {}) {
  const settings = { ...NOTIFIER_SETTINGS, ...fields };
  const states = new Map();
  let [cap, records, summaries, timers] = [undefined, NO_RECORDS, NO_SUMMARIES, new Map()];
  let [seq, refused] = [0, false];
  const outbox = [];

  const self = {
    settings,
    now: Date.parse("2027-01-04T00:00:00Z"),
    /** `up`, `down` or `refusing`. */
    ntfy: "up",
    /** Keys, or null for everything. */
    mutes: new Set(),
    /** The problems that stand. */
    problems: [],
    /** What ntfy has taken. */
    phone: [],
    stateOf: (key) => states.get(key),
  };
  const isQuiet = (key) => self.mutes.has(null) || self.mutes.has(key);

  function standingOf({ kind, key }) {
    return (kind === "problem" ? records.records.find((record) => record.key === key) : states.get(key))
      ?.standing;
  }

  function change({ kind, key }, how) {
    if (kind === "problem") records = withStanding(records, key, how);
    else if (states.get(key))
      states.set(key, { ...states.get(key), standing: how(states.get(key).standing) });
  }

  function eachTelling({ seq, notification }, how) {
    const isSummary = notification.kind === "summary";
    for (const telling of notification.tells)
      change(telling, (standing) => how(standing, { telling, seq, isSummary, now: self.now }));
  }

  function queue(notification) {
    const queued = { seq: ++seq, notification };
    outbox.push(queued);
    return queued;
  }

  function decide(kind, identity, at, judge, word) {
    const { key } = identity;
    const moment = { at, now: self.now };
    const { state, verdict } = judge(states.get(key), { settings, moment, quiet: isQuiet(key) });
    if (state) states.set(key, state);
    if (!verdict) return;
    const notification = word(verdict);
    const telling = tellingOf({ kind, key }, verdict, notification, self.now);
    if (!verdict.withheld) {
      const judged = judgeCap(cap, settings, moment);
      cap = judged.state;
      if (judged.verdict === "warn") queue(capWarning(notification, settings));
      if (judged.verdict === "send")
        return eachTelling(queue({ ...notification, tells: [telling] }), markTold);
    } else if (!isForSummary(verdict)) return;
    const current = stateNow(states.get(key), identity, settings, moment);
    states.set(key, { ...current, standing: withhold(current.standing, telling.content, settings) });
  }

  function lookAtProblems() {
    const standing = new Set(self.problems.map(({ key }) => key));
    const gone = new Map(
      records.records
        .filter((record) => isOpen(record) && !standing.has(record.key))
        .map(({ key }) => [key, {}]),
    );
    const view = {
      problems: self.problems,
      gone,
      settings,
      isQuiet,
      clock: self.now,
      now: self.now,
      nonce: `${self.now}`,
    };
    ({ state: records, timers } = judgeProblems(records, timers, view));
    for (const notification of records.unsent)
      records = afterSending(records, notification, queue(notification).seq, self.now);
  }

  function summarise() {
    const untold = [
      ...[...states].flatMap(([key, { standing }]) =>
        untoldOf({ kind: key.startsWith("alert:") ? "alert" : "task", key }, key, standing),
      ),
      ...records.records.flatMap(({ key, task, standing }) =>
        untoldOf({ kind: "problem", key }, task, standing),
      ),
    ];
    const planned = planSummary(summaries, untold, { settings, isQuiet, refused, now: self.now }, `${seq}`);
    if (!planned) return;
    eachTelling(queue(planned.unsent), markTold);
    summaries = { ...planned, unsent: null };
    summarise();
  }

  function deliver() {
    while (outbox.length > 0 && self.ntfy !== "down") {
      const queued = outbox.shift();
      const { kind, tells } = queued.notification;
      const standing = kind !== "summary" && tells.length === 1 && standingOf(tells[0]);
      if (standing && endsWhatWasRefused(standing, tells[0])) {
        eachTelling(queued, takeBack);
        continue;
      }
      refused = self.ntfy === "refusing";
      if (!refused) self.phone.push(queued.notification);
      else {
        eachTelling(queued, takeBack);
        if (kind === "summary" || !tells.some(standingOf))
          summaries = keepUndelivered(summaries, queued.notification, "UTC", self.now);
      }
    }
  }

  return Object.assign(self, {
    takeRun(run) {
      const word = (verdict) => runNotification(run, verdict, { timezone: settings.timezone, now: self.now });
      decide(
        "task",
        identityOfRun(run),
        run.finished_at,
        (stored, given) => judgeRun(stored, run, given),
        word,
      );
    },
    takeAlert(alert) {
      const word = (verdict) => alertNotification(alert, verdict, []);
      decide(
        "alert",
        identityOfAlert(alert),
        alert.at,
        (stored, given) => judgeAlert(stored, alert, given),
        word,
      );
    },
    /** One round of its loops. */
    look() {
      lookAtProblems();
      deliver();
      summarise();
      deliver();
    },
    /** Keeps only what is stored on the bus, as it would be read back. */
    restart() {
      const stored = (schema, value) => schema.parse(JSON.parse(JSON.stringify(value)));
      for (const [key, state] of states) states.set(key, stored(strikesSchema, state));
      [records, summaries, timers] = [
        stored(problemRecordsSchema, records),
        stored(summariesSchema, summaries),
        new Map(),
      ];
    },
  });
}
