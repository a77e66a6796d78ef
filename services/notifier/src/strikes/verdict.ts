// What a failure or a recovery does to the strikes and the standing of a task or an alert, and what to say of it.
import {
  hasReached,
  isNotifying,
  type Moment,
  type Notice,
  type NotifierSettings,
  type Strikes,
  type Verdict,
} from "@belfry/protocol";
import { dropStaleWithheld, endIncident, isKnown } from "../summaries/standing.ts";
import { addStrike, type SubjectState } from "./strikes.ts";

export interface Circumstances {
  settings: NotifierSettings;
  moment: Moment;
  /** A mute or a quiet window covers the task or alert. */
  quiet: boolean;
}

/** `state` is undefined when nothing has changed. */
export interface Judgement {
  state: Strikes | undefined;
  verdict: Verdict | null;
}

export const UNCOUNTED: Notice = { kind: "failure", strike: 1, limit: 0 };

export const isAtStrikeLimit = ({ strikes }: Strikes, settings: NotifierSettings) =>
  hasReached(strikes, settings.strike_limit);

/** Whether the incident has been told, or waits to be. */
export const isAccountedFor = ({ standing }: SubjectState) =>
  standing.incident !== null && (isKnown(standing) || standing.withheld !== null);

function verdictOf({ standing }: SubjectState, notice: Notice, fields: Partial<Verdict>): Verdict {
  const plain = { withheld: null, incident: null, told: null, news: false, flapping: false };
  return { notice, before: standing.told, ...plain, ...fields };
}

export function goodNews(before: SubjectState, notice: Notice, { settings, quiet }: Circumstances): Verdict {
  if (!isNotifying(settings)) return verdictOf(before, notice, { withheld: "off" });
  return verdictOf(before, notice, { withheld: quiet ? "quiet" : null });
}

/** A failure that adds no strike and is not worth a word. */
export function withoutStrike(state: SubjectState, because?: Verdict["because"]): Judgement {
  return { state, verdict: verdictOf(state, UNCOUNTED, { withheld: "streak", because }) };
}

export interface Failure {
  id: string;
  lost: boolean;
  cause: string;
  /** Its notification must sound, and leave the earlier ones on the phone. */
  standsAlone: boolean;
}

/** Adds a failure to the streak and the incident. A muted task's incident outlasts a success or two. */
export function withFailure(
  before: SubjectState,
  failure: Failure,
  { settings, moment }: Circumstances,
): SubjectState {
  const open = before.streak > 0 || isAtStrikeLimit(before, settings) ? before.standing.incident : null;
  const { id, since, failures } = open ?? { id: failure.id, since: moment.at, failures: 0 };
  const incident = { id, since, failures: failures + 1, successes: 0 };
  return {
    ...before,
    streak: before.streak + 1,
    standing: { ...before.standing, incident, cause: failure.cause },
  };
}

/**
 * Takes the result of `withFailure`. A failure during a mute or quiet window adds no strike, so that the strike
 * limit is never reached without its warning.
 */
export function judgeFailure(
  failed: SubjectState,
  failure: Failure,
  { settings, moment, quiet }: Circumstances,
) {
  const told = failed.standing.incident?.id ?? null;
  if (quiet && isNotifying(settings))
    return { state: failed, verdict: verdictOf(failed, UNCOUNTED, { withheld: "quiet", told, news: true }) };

  const { state, notice } = addStrike(failed, failure, settings, moment);
  if (!notice)
    return {
      state,
      verdict: verdictOf(state, UNCOUNTED, { withheld: isNotifying(settings) ? "strikes" : "off", told }),
    };
  // Android sounds only once for a sequence id while its notification shows, so what must be heard gets a new one.
  const news = notice.kind !== "failure";
  const follows = notice.kind === "failure" && notice.strike > 1 && !failure.standsAlone;
  const incident = (follows && state.incident) || failure.id;
  return { state: { ...state, incident }, verdict: verdictOf(state, notice, { incident, told, news }) };
}

/** Ends the incident, if there is one. At the strike limit the good news waits for a summary. */
export function judgeRecovery(before: SubjectState, wanted: boolean, circumstances: Circumstances) {
  const { incident } = before.standing;
  const standing = endIncident(before.standing);
  const state = { ...before, streak: 0, incident: null, standing };
  if (!incident) return { state: { ...state, standing: before.standing }, verdict: null };
  const forgotten = { ...state, standing: dropStaleWithheld({ ...standing, told: null }) };
  if (!wanted) return { state: forgotten, verdict: null };

  const notice: Notice = {
    kind: "recovery",
    failures: Math.max(before.streak, incident.failures),
    since: incident.since,
  };
  const verdict: Verdict = { ...goodNews(before, notice, circumstances), incident: before.incident };
  if (verdict.withheld === "off") return { state: forgotten, verdict };
  if (verdict.withheld) return { state, verdict };
  if (!isKnown(before.standing))
    return { state, verdict: verdictOf(before, notice, { withheld: "streak", because: "untold" }) };
  if (isAtStrikeLimit(before, circumstances.settings))
    return { state, verdict: verdictOf(before, notice, { withheld: "strikes" }) };
  return { state, verdict };
}
