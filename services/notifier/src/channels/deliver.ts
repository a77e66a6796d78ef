// Delivers one channel's queue.

import type { Context, QueuedCopy } from "@belfry/bus";
import { type ChannelCopy, channelNames, type NotificationState, NTFY_CHANNEL } from "@belfry/protocol";
import { createRecent, sleep, withSignals } from "@belfry/runtime";
import { urgentFinder } from "../delivery/backlog.ts";
import { CATCH_UP } from "../delivery/kinds.ts";
import { closedQuestion, QUESTION_CLOSED } from "../delivery/outdated.ts";
import { createPacer } from "../delivery/pace.ts";
import { REPLACED, updateThrottle } from "../delivery/updates.ts";
import type { CurrentSettings } from "../settings.ts";
import type { ChannelContext } from "./context.ts";
import { fallBack, passOn, recordDeliveries } from "./dispatch.ts";
import { type Outlet, outletOf } from "./outlet.ts";
import { addOwed, catchUpNotification } from "./owed.ts";
import type { Senders } from "./senders/senders.ts";
import { readState, updateState } from "./state.ts";

/** Past this many, or with the shared stream half full, a dead channel's oldest are kept only as lines. */
export const MOST_WAITING = 1000;
const ALWAYS_KEPT = 10;

/** One turn at the head of the queue. */
interface Turn {
  head: QueuedCopy;
  outlet: Outlet;
  current: CurrentSettings;
  until: AbortSignal;
  waiting: number;
}

/** The handler of a channel's queue. It returns when the copy has been dealt with, with any that went before it. */
export function channelDeliverer(context: ChannelContext, senders: Senders, channel: string) {
  const { bus, settings } = context;
  const queue = bus.outbox.channels.of(channel);
  /** When the bus fails just after a message was taken, it comes again and need not be sent again. */
  const delivered = createRecent<true>(MOST_WAITING);
  const findUrgent = urgentFinder(queue, { problemsFirst: channel === NTFY_CHANNEL });
  const overdueReadTo = new WeakMap<AbortSignal, number>();
  const pacer = createPacer();
  let isReplaced: ReturnType<typeof updateThrottle> | undefined;

  const record = (
    copy: ChannelCopy,
    current: CurrentSettings,
    state: NotificationState,
    why: string | null,
  ) => recordDeliveries(bus, copy, current, [{ channel, state, why }]);

  async function owe(copy: ChannelCopy, current: CurrentSettings, why: string) {
    await updateState(bus, channel, (state) => ({
      ...state,
      owed: addOwed(state.owed, copy, current.timezone, Date.now()),
    }));
    await record(copy, current, "undeliverable", `${why}; it is kept for this channel's summary`);
  }

  /** Those that no other channel was given, once they have waited for as long as a problem does. */
  async function passOnOverdue({ head, current, until }: Turn): Promise<QueuedCopy[]> {
    const done: QueuedCopy[] = [];
    const before = Date.now() - current.problem_after * 1000;
    for await (const copy of queue.behind(Math.max(head.seq - 1, overdueReadTo.get(until) ?? 0))) {
      if (copy.notification.at > before || channelNames(current).length === 1) break;
      const others = copy.notification.kind === CATCH_UP ? [] : await fallBack(bus, copy, current);
      if (others.length > 0) {
        await owe(
          { ...copy, given_to: [channel, ...others] },
          current,
          `it does not answer, so this went to ${others.join(", ")}`,
        );
        if (copy.seq === head.seq) done.push(head);
        else await queue.remove(copy.seq);
      }
      overdueReadTo.set(until, copy.seq);
    }
    return done;
  }

  /** Sends what is owed, ahead of anything newer. Resolves to false if that is to be tried again first. */
  async function catchUp({ head, outlet, until }: Turn): Promise<boolean> {
    const { owed } = await readState(bus, channel);
    if (!owed) return true;
    const offer = (room: number) =>
      outlet.attempt(catchUpNotification(owed, channel, room, Date.now()), { until, onDelivered() {} });
    let attempt = await offer(outlet.room);
    if (attempt?.result === "refused" && !attempt.login && head.notification.kind === CATCH_UP)
      attempt = await offer(0);
    if (!attempt) return false;
    pacer.noteAttempt(attempt, outlet.destination);
    if (attempt.result === "delivered")
      await updateState(bus, channel, (state) => ({ ...state, owed: null }));
    return attempt.result !== "failed";
  }

  /** Resolves to whether the copy needs no sending, and has been dealt with. */
  async function settle(copy: QueuedCopy, { current, outlet, waiting }: Turn): Promise<boolean> {
    const wasSent = delivered.get(copy.notification.id);
    const closed = wasSent ? undefined : await closedQuestion(bus, copy.notification);
    if (wasSent) await record(copy, current, "sent", null);
    else if (!closed) return false;
    else if (closed.unasked) await owe({ ...copy, notification: closed.unasked }, current, QUESTION_CLOSED);
    else await record(copy, current, "suppressed", QUESTION_CLOSED);
    if (waiting <= 1) await outlet.forgetOutage();
    return true;
  }

  /** Resolves to the copies that are done with. */
  async function tryNext(turn: Turn): Promise<QueuedCopy[]> {
    const { head, outlet, current, until, waiting } = turn;
    const urgent = await findUrgent(head, until);
    const next = urgent ?? head;
    if (await settle(next, turn)) return [next];
    if (!(await catchUp(turn))) return passOnOverdue(turn);
    if (next.notification.kind === CATCH_UP) return [next];

    const batch = urgent ? [urgent] : await outlet.batchOf(queue, head, pacer.pace(), waiting);
    const notifications = batch.map(({ notification }) => notification);
    const onDelivered = () => {
      for (const { id } of notifications) delivered.set(id, true);
    };
    const attempt = await outlet.attempt(outlet.merge(notifications), { until, onDelivered });
    if (!attempt) return [];
    pacer.noteAttempt(attempt, outlet.destination);
    if (attempt.result === "failed") {
      await record(next, current, "queued", attempt.message);
      return passOnOverdue(turn);
    }

    if (waiting <= batch.length) pacer.noteEmptyQueue();
    const merged = batch.length > 1 ? `merged with ${batch.length - 1} more` : null;
    for (const copy of batch) {
      if (attempt.result === "refused") {
        const given_to = [...copy.given_to, ...(await fallBack(bus, copy, current))];
        await owe({ ...copy, given_to }, current, attempt.message);
      } else await record(copy, current, "sent", attempt.partly ?? attempt.note ?? merged);
    }
    return batch;
  }

  return async (copy: ChannelCopy, { seq, until }: Context): Promise<void> => {
    const head = { ...copy, seq };
    const isEmpty = copy.notification.kind === CATCH_UP;
    pacer.noteHead(copy.notification.at);
    let hasHadItsPause = false;
    for (;;) {
      const current = await settings.current(until);
      const pause = (ms: number) =>
        withSignals([until, current.outdated, current.channelsChanged], (any) => sleep(ms, any));
      const outlet = outletOf(context, senders, channel, current);
      if (!outlet) {
        // Another notifier may have heard of a new channel first.
        const published = await bus.notifierSettings.get();
        if (published && !channelNames(published).includes(channel))
          return isEmpty ? undefined : passOn(bus, channel, copy, published);
        await pause(1000);
        continue;
      }

      isReplaced ??= updateThrottle(queue.behind, outlet.updateIntervalMs);
      if (!hasHadItsPause && (await isReplaced(head, until)))
        return record(copy, current, "suppressed", REPLACED);
      hasHadItsPause = true;

      const { depths, filled = 0 } = (await bus.outbox.channels.usage()) ?? {};
      const waiting = depths?.get(channel) ?? 0;
      if (pacer.pace().failures > 0 && waiting > (filled > 0.5 ? ALWAYS_KEPT : MOST_WAITING))
        return isEmpty ? undefined : owe(copy, current, "too many were waiting");

      const pauseMs = pacer.pauseBeforeTry(outlet.destination);
      if (pauseMs > 0) {
        await pause(pauseMs);
        continue;
      }
      const done = await tryNext({ head, outlet, current, until, waiting });
      for (const other of done) if (other !== head) await queue.remove(other.seq);
      if (done.includes(head)) return;
    }
  };
}
