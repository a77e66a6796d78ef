// What one channel did not take is owed to that channel alone. The others have told it, so no standing is taken back.

import {
  type ChannelCopy,
  type DeliveryState,
  HOUR_MS,
  hasLapsed,
  type Notification,
  type Owed,
  withoutRoomText,
} from "@belfry/protocol";
import { CATCH_UP } from "../delivery/kinds.ts";
import { counted, NORMAL, oneLine, PLAIN, shortLine } from "../notifications/wording.ts";

const LINES_KEPT = 50;
const WRONG_KEPT = 100;
const NAME_BYTES = 60;
const FIRST_RETRY_MS = 10_000;

/** The most urgent first, and among equals the newest. */
const byWorth = (lines: Owed["lines"]) => lines.toReversed().toSorted((a, b) => b.priority - a.priority);

export function addOwed(owed: Owed | null, copy: ChannelCopy, timezone: string, now: number): Owed {
  const dropped = withoutRoomText(copy.notification);
  if (owed?.last_id === dropped.id) return owed;
  const wrong = new Map(owed?.wrong.map(({ subject, name }) => [subject, name]));
  // A problem is often the very fault that has just been mended, and has its own all-clear.
  for (const { kind, key, told } of dropped.tells.filter((each) => each.kind !== "problem")) {
    const name = kind === "task" || dropped.tells.length > 1 ? key : (dropped.title ?? key);
    if (told === null) wrong.delete(`${kind} ${key}`);
    else wrong.set(`${kind} ${key}`, shortLine(name, NAME_BYTES));
  }
  const lines = [
    ...(owed?.lines ?? []),
    { text: oneLine(dropped, timezone, now), priority: dropped.priority },
  ];
  const kept = new Set(byWorth(lines).slice(0, LINES_KEPT));
  return {
    count: (owed?.count ?? 0) + 1,
    lines: lines.filter((line) => kept.has(line)),
    given_to: copy.given_to.filter((name) => owed?.given_to.includes(name) ?? true),
    wrong: Array.from(wrong, ([subject, name]) => ({ subject, name })).slice(-WRONG_KEPT),
    priority: Math.max(owed?.priority ?? NORMAL, dropped.priority),
    last_id: dropped.id,
  };
}

/** With a `room` of 0 it holds nothing of theirs, for a server that objects to their text. */
export function catchUpNotification(owed: Owed, channel: string, room: number, now: number): Notification {
  const wrong = owed.wrong.map(({ name }) => name).join(", ");
  const head = wrong && room > 0 ? [shortLine(`Still wrong by the last of these: ${wrong}`, 1000)] : [];
  let left = room - Buffer.byteLength(head.join());
  const shown = byWorth(owed.lines)
    .map(({ text }) => text)
    .filter((line) => {
      left -= Buffer.byteLength(JSON.stringify(line));
      return left >= 0;
    });
  const more = owed.count - shown.length;
  const rest = `${shown.length > 0 ? `And ${more} more; see` : "See"} Notifications in the dashboard.`;
  return {
    ...PLAIN,
    id: `${CATCH_UP}:${channel}:${owed.last_id}`,
    kind: "summary",
    at: now,
    title: `SUMMARY: ${counted(owed.count, "notification")} not delivered to ${channel}`,
    message: [...head, ...shown, ...(more > 0 ? [rest] : [])].join("\n"),
    priority: owed.priority,
  };
}

/** Only a message shows that a refusal has been mended. Each wait is as long as the refusal has lasted, up to an hour. */
export function mayRetry({ at, since = at }: NonNullable<DeliveryState["refusal"]>, now: number): boolean {
  return hasLapsed(at, Math.min(Math.max(FIRST_RETRY_MS, at - since), HOUR_MS), { at: now, now });
}
