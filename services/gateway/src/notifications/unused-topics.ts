import type { Config } from "@belfry/config";
import { refusedTopics, withoutTopic } from "@belfry/protocol";
import type { Gateway } from "../context.ts";

function topicsOf({ notifier, tasks, webhooks, mqtt }: Config): Set<string | null | undefined> {
  const senders = [notifier, ...tasks.values(), ...webhooks.values(), ...(mqtt?.routes ?? [])];
  return new Set(senders.map(({ topic }) => topic));
}

/** That ntfy refuses a topic stops being a problem when the config no longer names it. */
export function forgetUnusedTopics({ bus, config, signal }: Gateway): Promise<void> {
  const forget = () =>
    bus.notifierState.deliveryState.update((state) => {
      if (!state?.refusal) return undefined;
      const used = topicsOf(config.current());
      const unused = refusedTopics(state.refusal).filter((topic) => !used.has(topic));
      return unused.length > 0
        ? { ...state, refusal: unused.reduce<typeof state.refusal | null>(withoutTopic, state.refusal) }
        : undefined;
    });
  // With the bus away it is done at the next connection.
  config.onChange(() => forget().catch(() => {}));
  return bus.onEachConnection("forget unused topics", signal, async () => {
    await forget();
  });
}
