// What to send next when more than one notification waits. Whoever holds the head of a queue decides for all of it.

import type { Queued } from "@belfry/bus";
import type { Notification } from "@belfry/protocol";
import { formatLocal } from "@belfry/schedule";
import { LIST_BYTES, oneLine, PLAIN, shortLine } from "../notifications/wording.ts";
import { goesAlone, isAboutProblem, isList } from "./kinds.ts";

/** Delivered this long after it was decided, a notification says when that was. */
const LATE_MS = 60_000;
const MOST_LOOKED_AT = 200;

/** The outbox, or a channel's queue. */
interface Queue<Entry extends Queued> {
  behind(seq: number): AsyncGenerator<Entry>;
}

/** On ntfy a list would lose its lines in another list, and a sender's message its extras. */
const canMerge = ({ kind, extras, sequence_id }: Notification) =>
  !goesAlone(kind) && !isList(kind) && !(kind === "direct" && (extras || sequence_id));

/** It reads each notification that waits only once. */
function finderForOneConnection<Entry extends Queued>(queue: Queue<Entry>, problemsFirst: boolean) {
  let readTo = 0;
  let notable: { seq: number; kind: string }[] = [];

  /** A question first, since someone waits for it. Then a problem, unless a summary before it may tell of the same. */
  function pick(head: Queued) {
    const inOrder = [{ seq: head.seq, kind: head.notification.kind }, ...notable];
    const question = inOrder.find(({ kind }) => kind === "question");
    const other = inOrder.find(({ kind }) => kind === "summary" || isAboutProblem(kind));
    return question ?? (problemsFirst && other?.kind !== "summary" ? other : undefined);
  }

  return async (head: Entry): Promise<Entry | undefined> => {
    notable = notable.filter(({ seq }) => seq > head.seq);
    for await (const { seq, notification } of queue.behind(Math.max(head.seq, readTo))) {
      const { kind } = notification;
      if (kind === "question" || kind === "summary" || isAboutProblem(kind)) notable.push({ seq, kind });
      readTo = seq;
    }
    for (let next = pick(head); next; next = pick(head)) {
      const wanted = next.seq;
      if (wanted === head.seq) return head;
      const { value: found } = await queue.behind(wanted - 1).next();
      if (found?.seq === wanted) return found;
      notable = notable.filter(({ seq }) => seq !== wanted);
    }
    return undefined;
  };
}

/** Finds the notification that goes ahead of its turn. `until` stands for the connection to the bus. */
export function urgentFinder<Entry extends Queued>(queue: Queue<Entry>, { problemsFirst = true } = {}) {
  /** Each connection may be to a wiped bus, which numbers from 1 again. */
  const finders = new WeakMap<AbortSignal, (head: Entry) => Promise<Entry | undefined>>();
  return (head: Entry, until: AbortSignal) => {
    const find = finders.get(until) ?? finderForOneConnection(queue, problemsFirst);
    finders.set(until, find);
    return find(head);
  };
}

/** The head, and as many of the next for its topic as fit in one message. */
export async function gather<Entry extends Queued>(
  queue: Queue<Entry>,
  head: Entry,
  timezone: string,
): Promise<Entry[]> {
  const sizeOf = ({ notification }: Queued) =>
    Buffer.byteLength(JSON.stringify(oneLine(notification, timezone, Date.now())));
  const batch = [head];
  let room = LIST_BYTES - sizeOf(head);
  let looks = 0;
  if (!canMerge(head.notification)) return batch;
  for await (const queued of queue.behind(head.seq)) {
    if (++looks > MOST_LOOKED_AT) break;
    if (queued.notification.topic !== head.notification.topic) continue;
    room -= sizeOf(queued);
    if (room < 0 || !canMerge(queued.notification)) break;
    batch.push(queued);
  }
  return batch;
}

/** A locked phone shows only the first line, and in order of time that may be good news that has been overtaken. */
function stillWrongLine(batch: Notification[]): string[] {
  const tellings = batch.flatMap(({ tells, task_key, title }) =>
    tells.map((telling) => ({ ...telling, name: task_key ?? title ?? telling.key })),
  );
  const last = new Map(tellings.map((telling) => [`${telling.kind} ${telling.key}`, telling]));
  const names = new Set([...last.values()].filter(({ told }) => told !== null).map(({ name }) => name));
  const isMixed = names.size > 0 && tellings.some(({ told }) => told === null);
  return isMixed ? [shortLine(`Still wrong: ${[...names].join(", ")}`)] : [];
}

/** The one message for a batch, as it reads at `now`. */
export function mergedMessage(
  batch: Notification[],
  timezone: string,
  now: number,
  entryOf = (each: Notification) => oneLine(each, timezone, now),
): Notification {
  const [first] = batch;
  if (first && batch.length === 1) {
    if (now - first.at < LATE_MS) return first;
    // After the cause, and ahead of output that may be cut.
    const [cause, ...rest] = first.message.split("\n");
    const when = `(From ${formatLocal(first.at, timezone, now)}; it could not be delivered then.)`;
    return { ...first, message: [cause, when, ...rest].join("\n") };
  }
  return {
    ...PLAIN,
    id: `backlog:${first?.id}`,
    kind: "backlog",
    at: now,
    topic: first?.topic ?? null,
    title: `BACKLOG: ${batch.length} notifications that had to wait`,
    message: [...stillWrongLine(batch), ...batch.map(entryOf)].join("\n"),
    priority: Math.max(...batch.map(({ priority }) => priority)),
  };
}
