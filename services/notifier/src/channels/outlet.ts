// What sets ntfy's queue apart from another channel's: how a message is offered, and how a backlog is merged.
import type { ChannelQueue, QueuedCopy } from "@belfry/bus";
import { isNtfyOn, type Notification, NTFY_CHANNEL } from "@belfry/protocol";
import { attemptDelivery } from "../delivery/attempt.ts";
import { gather, mergedMessage } from "../delivery/backlog.ts";
import { type Pace, shouldMerge } from "../delivery/pace.ts";
import { type Attempt, afterAttempt, cachedLoginRefusal, forgetOutage, stateFor } from "../delivery/state.ts";
import { LIST_BYTES } from "../notifications/wording.ts";
import type { CurrentSettings } from "../settings.ts";
import type { ChannelContext } from "./context.ts";
import { entryOf, gatherCopies } from "./merge.ts";
import type { ResolvedChannel } from "./resolve.ts";
import { roomOf, type Senders } from "./senders/senders.ts";
import { readState, updateState } from "./state.ts";

/** A mail costs more attention than a line on a phone, so a shorter backlog is merged than ntfy's. */
const MERGE_ABOVE = 3;
/** Where an update cannot replace the last, each is a message to read. */
const UPDATE_INTERVAL_MS = 5 * 60_000;

export interface Outlet {
  /** Between a sender's updates, beyond the pause that the outbox makes for all. */
  updateIntervalMs: number;
  destination: string;
  /** The bytes that a list may take in one message. */
  room: number;
  /** Offers it once, and notes what that says of delivery. Undefined if it says nothing. */
  attempt(
    notification: Notification,
    terms: { until: AbortSignal; onDelivered(): void },
  ): Promise<Attempt | undefined>;
  /** The head, with those that should go in one message with it. */
  batchOf(queue: ChannelQueue, head: QueuedCopy, pace: Pace, waiting: number): Promise<QueuedCopy[]>;
  merge(batch: Notification[]): Notification;
  /** For a queue that has emptied without a try, after which nothing would show that an outage is over. */
  forgetOutage(): Promise<unknown>;
}

function ntfyOutlet(context: ChannelContext, current: CurrentSettings): Outlet {
  const { destination, timezone } = current;
  return {
    destination,
    room: LIST_BYTES,
    updateIntervalMs: 0,
    attempt: (notification, terms) => attemptDelivery(context, notification, current, terms),
    batchOf: async (queue, head, pace, waiting) =>
      shouldMerge(pace, waiting) ? gather(queue, head, timezone) : [head],
    merge: (batch) => mergedMessage(batch, timezone, Date.now()),
    forgetOutage: () => forgetOutage(context.bus),
  };
}

/** Notes what an attempt says of a channel's health. */
export function noteAttempt(
  { bus }: ChannelContext,
  { name, destination }: ResolvedChannel,
  attempt: Attempt,
  notification: Notification,
): Promise<void> {
  const now = Date.now();
  return updateState(bus, name, (state) => {
    const delivery = afterAttempt(
      stateFor(state.delivery ?? undefined, destination),
      attempt,
      { ...notification, topic: name },
      now,
    );
    if (attempt.result !== "delivered") return delivery === state.delivery ? state : { ...state, delivery };
    const partly = attempt.partly ? { since: state.partly?.since ?? now, message: attempt.partly } : null;
    return { ...state, delivery, partly };
  });
}

function channelOutlet(
  context: ChannelContext,
  senders: Senders,
  channel: ResolvedChannel,
  current: CurrentSettings,
): Outlet {
  const { bus, log } = context;
  const { name, destination } = channel;
  const { timezone } = current;
  const room = roomOf(channel);
  return {
    destination,
    room,
    updateIntervalMs: channel.type === "webhook" ? 0 : UPDATE_INTERVAL_MS,

    async attempt(notification, { until, onDelivered }) {
      const before = stateFor((await readState(bus, name)).delivery ?? undefined, destination);
      const attempt =
        cachedLoginRefusal(before, Date.now()) ?? (await senders.send(channel, notification, current, until));
      const about = { channel: name, kind: notification.kind, task: notification.task_key ?? undefined };
      if (attempt.result === "delivered") {
        onDelivered();
        log.info(about, "notification delivered");
      } else if (until.aborted || current.channelsChanged.aborted) return undefined;
      else if (attempt.result === "refused") log.error(about, `notification refused: ${attempt.message}`);
      else if (attempt.message !== before.outage?.message)
        log.warn(about, `could not deliver a notification: ${attempt.message}; trying again`);
      await noteAttempt(context, channel, attempt, notification);
      return attempt;
    },

    async batchOf(queue, head, pace, waiting) {
      // A program wants each as it is.
      const merges = pace.heldUp !== undefined && waiting > MERGE_ABOVE && channel.type !== "webhook";
      return merges ? gatherCopies(queue, head, room, timezone) : [head];
    },

    merge: (batch) =>
      mergedMessage(batch, timezone, Date.now(), (each) => entryOf(each, room, timezone, Date.now())),

    forgetOutage: () =>
      updateState(bus, name, (state) =>
        state.delivery?.outage ? { ...state, delivery: { ...state.delivery, outage: null } } : state,
      ),
  };
}

/** Undefined for a channel that is gone, and for ntfy when it is off. */
export function outletOf(
  context: ChannelContext,
  senders: Senders,
  name: string,
  current: CurrentSettings,
): Outlet | undefined {
  if (name === NTFY_CHANNEL) return isNtfyOn(current) ? ntfyOutlet(context, current) : undefined;
  const channel = current.channels.find((each) => each.name === name);
  return channel && channelOutlet(context, senders, channel, current);
}
