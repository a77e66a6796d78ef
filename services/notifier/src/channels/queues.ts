// Keeps a consumer on the queue of each channel, and of each former one until it is empty.

import { BEAT_MS } from "@belfry/bus";
import {
  type ChannelState,
  channelNames,
  isNotifying,
  isPush,
  NTFY_CHANNEL,
  type Owed,
  refusedTopics,
} from "@belfry/protocol";
import { createStopper, sleep, untilTick, withSignals } from "@belfry/runtime";
import { CATCH_UP } from "../delivery/kinds.ts";
import { LIST_BYTES } from "../notifications/wording.ts";
import type { CurrentSettings } from "../settings.ts";
import type { ChannelContext } from "./context.ts";
import { channelDeliverer } from "./deliver.ts";
import { catchUpNotification, mayRetry } from "./owed.ts";
import type { Senders } from "./senders/senders.ts";
import { blankState, updateState } from "./state.ts";

/** Queues an empty entry, since only whoever holds the head of a queue may send to its channel. */
async function askForCatchUp(
  { bus }: ChannelContext,
  { name, delivery }: ChannelState,
  owed: Owed,
  current: CurrentSettings,
) {
  const isNtfy = name === NTFY_CHANNEL;
  const { refusal, destination = "" } =
    (isNtfy ? await bus.notifierState.deliveryState.get() : delivery) ?? {};
  const isRefusing = refusal && (!isNtfy || refusedTopics(refusal).includes(current.topic));
  if (isRefusing && !mayRetry(refusal, Date.now())) return;
  const entry = catchUpNotification(owed, name, 0, Date.now());
  const notification = { ...entry, kind: CATCH_UP, id: `${entry.id}:${destination}:${refusal?.at}` };
  await bus.outbox.channels.of(name).add({ notification, outbox_seq: 0, given_to: [name] });
}

/** Clears what went wrong under other settings, and sees to what is owed. */
async function tend(context: ChannelContext, state: ChannelState, current: CurrentSettings, isIdle: boolean) {
  const { bus } = context;
  const { name, delivery, owed } = state;
  if (!channelNames(current).includes(name)) {
    const published = await bus.notifierSettings.get();
    if (!published || channelNames(published).includes(name)) return;
    // What is owed waits for a channel to hand it to, since the next may be about to be added.
    if (owed && !isNotifying(published)) return;
    const channels = channelNames(published).filter((other) => !owed?.given_to.includes(other));
    if (owed && channels.length > 0)
      await bus.outbox.add({ ...catchUpNotification(owed, name, LIST_BYTES, Date.now()), channels });
    return updateState(bus, name, () => blankState(name));
  }
  const { destination } = current.channels.find((channel) => channel.name === name) ?? {};
  if (delivery && delivery.destination !== destination)
    await updateState(bus, name, (now) =>
      now.delivery?.destination === destination ? now : { ...now, delivery: null, partly: null },
    );
  else if (owed && isIdle) await askForCatchUp(context, state, owed, current);
}

export async function keepQueues(context: ChannelContext, senders: Senders): Promise<void> {
  const { bus, settings, signal } = context;
  const queues = bus.outbox.channels;
  const consumers = new Map<string, { stopper: AbortController; done: Promise<void> }>();

  function start(name: string) {
    const stopper = createStopper();
    const handler = channelDeliverer(context, senders, name);
    const done = withSignals([signal, stopper.signal], (any) => queues.of(name).consume(any, handler));
    consumers.set(name, { stopper, done });
  }

  /** Resolves to whether there is anything to look at again. */
  async function look(current: CurrentSettings): Promise<boolean> {
    if (current.channels.length > 0) await queues.ensure();
    if (current.channels.some(isPush)) await senders.rememberDevices();
    const [usage, stored] = await Promise.all([queues.usage(), bus.notifierState.channels.get()]);
    const states = stored?.channels ?? [];
    const wanted = new Set([
      ...(current.channels.length > 0 ? channelNames(current) : []),
      ...(usage?.depths.keys() ?? []),
      ...states.map(({ name }) => name),
    ]);
    for (const name of wanted) if (!consumers.has(name)) start(name);
    for (const [name, { stopper, done }] of consumers) {
      if (wanted.has(name)) continue;
      stopper.abort();
      await done;
      consumers.delete(name);
      // Another notifier may have done so.
      await queues
        .of(name)
        .removeConsumer()
        .catch(() => {});
    }
    for (const state of states) await tend(context, state, current, !usage?.depths.has(state.name));
    return wanted.size > 0;
  }

  await bus.onEachConnection("look after the channels", signal, async (until) => {
    for (;;) {
      const current = await settings.current(until);
      const ms = (await look(current)) ? untilTick(BEAT_MS) : Infinity;
      await withSignals([until, current.outdated, current.channelsChanged], (any) => sleep(ms, any));
    }
  });
  await Promise.all([...consumers.values()].map(({ done }) => done));
}
