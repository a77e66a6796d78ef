import type { Bus, Context, Queued } from "@belfry/bus";
import { KEPT_FOR_SUMMARY, type Notification, type NotificationState } from "@belfry/protocol";
import { createRecent, type Logger, sleep, withSignals } from "@belfry/runtime";
import type { ChannelsOnDemand } from "../channels/on-demand.ts";
import type { CurrentSettings, Settings } from "../settings.ts";
import { keepForSummary } from "../summaries/standing-store.ts";
import { attemptDelivery } from "./attempt.ts";
import { gather, mergedMessage, urgentFinder } from "./backlog.ts";
import { dropIfOutdated } from "./outdated.ts";
import { createPacer, shouldMerge } from "./pace.ts";
import { forgetOutage } from "./state.ts";
import { REPLACED, updateThrottle } from "./updates.ts";

/** The outbox's handler. It returns when the notification has been delivered, dropped or handed to the channels' queues. */
export function deliverer(bus: Bus, settings: Settings, channelsOnDemand: ChannelsOnDemand, log: Logger) {
  /** When the bus fails just after ntfy took a notification, it comes again and need not be sent again. */
  const delivered = createRecent<true>(500);
  const findUrgent = urgentFinder(bus.outbox);
  const isReplaced = updateThrottle(bus.outbox.behind);
  const pacer = createPacer();

  const record = (notification: Notification, state: NotificationState, why: string | null) =>
    bus.journal.add({ type: "notification", notification: { ...notification, tells: [] }, state, why });

  /** Resolves to the notifications that are done with. */
  async function tryNext(head: Queued, current: CurrentSettings, until: AbortSignal): Promise<Queued[]> {
    const urgent = await findUrgent(head, until);
    const next = urgent ?? head;
    const asSent = ({ notification }: Queued) => ({
      ...notification,
      topic: notification.topic ?? current.topic,
    });
    const alreadySent = delivered.get(next.notification.id);
    const whyDropped = alreadySent ? undefined : await dropIfOutdated(bus, next, current);
    if (alreadySent || whyDropped !== undefined) {
      await record(asSent(next), alreadySent ? "sent" : "suppressed", whyDropped ?? null);
      if ((await bus.outbox.depth()) <= 1) await forgetOutage(bus);
      return [next];
    }

    const waiting = pacer.pace().heldUp ? await bus.outbox.depth() : 0;
    const batch =
      !urgent && shouldMerge(pacer.pace(), waiting)
        ? await gather(bus.outbox, head, current.timezone)
        : [next];
    const notifications = batch.map(({ notification }) => notification);
    const onDelivered = () => {
      for (const { id } of notifications) delivered.set(id, true);
    };
    const message = mergedMessage(notifications, current.timezone, Date.now());
    const attempt = await attemptDelivery({ bus, log }, message, current, { until, onDelivered });
    if (!attempt) return [];
    pacer.noteAttempt(attempt, current.destination);
    if (attempt.result === "failed") {
      await record(asSent(next), "queued", attempt.message);
      return [];
    }

    if (waiting <= batch.length) pacer.noteEmptyQueue();
    const merged = batch.length > 1 ? `merged with ${batch.length - 1} more` : null;
    for (const queued of batch) {
      if (attempt.result === "refused") {
        await keepForSummary(bus, queued);
        await record(asSent(queued), "undeliverable", attempt.message + KEPT_FOR_SUMMARY);
      } else await record(asSent(queued), "sent", merged ?? attempt.note ?? null);
    }
    return batch;
  }

  return async (notification: Notification, { seq, until }: Context): Promise<void> => {
    const head = { notification, seq };
    pacer.noteHead(notification.at);
    if (await isReplaced(head, until)) return record(notification, "suppressed", REPLACED);
    for (;;) {
      const current = await settings.current(until);
      const channels = await channelsOnDemand.get(current);
      if (channels && (await channels.areInUse(current))) return channels.dispatch(head, current);
      const pauseMs = pacer.pauseBeforeTry(current.destination);
      if (pauseMs > 0) {
        await withSignals([until, current.outdated, current.channelsChanged], (any) => sleep(pauseMs, any));
        continue;
      }
      const done = await tryNext(head, current, until);
      for (const other of done) if (other !== head) await bus.outbox.remove(other.seq);
      if (done.includes(head)) return;
    }
  };
}
