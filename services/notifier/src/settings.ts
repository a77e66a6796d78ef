import {
  expandSetting,
  isNtfyOn,
  type NotifierSettings,
  type Problem,
  referencedSecrets,
  type SecretLookup,
} from "@belfry/protocol";
import { createStopper, messageOf, readSecret, sleep, withSignals } from "@belfry/runtime";
import { problemsOfChannel, type ResolvedChannel, resolveChannel } from "./channels/resolve.ts";
import { destinationOf } from "./delivery/destination.ts";

export interface CurrentSettings extends NotifierSettings {
  channels: ResolvedChannel[];
  /** Aborts when any of those changes, comes or goes. */
  channelsChanged: AbortSignal;
  /** A digest of where ntfy's notifications go and as whom. */
  destination: string;
  /** Aborts when the destination changes. */
  outdated: AbortSignal;
  /** Why nothing can be sent to ntfy with these settings. */
  fault: Error | undefined;
}

const namesSecrets = (token: string) => referencedSecrets(token).length > 0;

export type Settings = ReturnType<typeof createSettings>;

/** The settings that the gateway publishes, with this process's environment applied. */
export function createSettings(env: NodeJS.ProcessEnv) {
  const ownUrl = readSecret("BELFRY_NTFY_URL", env);
  const ownToken = readSecret("BELFRY_NTFY_TOKEN", env);
  const ownPublicUrl = env.BELFRY_NTFY_PUBLIC_URL || undefined;
  let latest: CurrentSettings | undefined;
  let change = createStopper();
  let changedAt = 0;
  let channelChange = createStopper();
  let channelsChangedAt = 0;

  function tokenOf(
    { token }: NotifierSettings,
    secrets: SecretLookup,
  ): Pick<CurrentSettings, "token" | "fault"> {
    try {
      return { token: ownToken ?? expandSetting(token, env, "ntfy.token", secrets), fault: undefined };
    } catch (cause) {
      const where = namesSecrets(token)
        ? ", or has not reached the notifier"
        : " in the notifier's environment";
      return { token, fault: new Error(messageOf(cause) + where) };
    }
  }

  return {
    take(published: NotifierSettings, secrets: SecretLookup): CurrentSettings {
      const next = {
        ...published,
        ...tokenOf(published, secrets),
        url: ownUrl ?? published.url,
        public_url: ownPublicUrl ?? published.public_url,
      };
      const where = JSON.stringify([
        isNtfyOn(next),
        next.url,
        next.topic,
        next.token,
        next.actions,
        next.api_public_url,
      ]);
      const destination = destinationOf(where);
      const old = change;
      if (destination !== latest?.destination) change = createStopper();
      const earlier = latest?.channels ?? [];
      const channels = published.channels.map((channel) => resolveChannel(channel, earlier, env, secrets));
      const oldChannels = channelChange;
      if (channels.length !== earlier.length || channels.some((channel) => !earlier.includes(channel)))
        channelChange = createStopper();
      latest = {
        ...next,
        destination,
        outdated: change.signal,
        channels,
        channelsChanged: channelChange.signal,
      };
      if (channelChange !== oldChannels) {
        channelsChangedAt = Date.now();
        oldChannels.abort();
      }
      if (change !== old) {
        changedAt = Date.now();
        old.abort();
      }
      return latest;
    },

    /** What is known to keep notifications from going out, before any has been tried. */
    problems(): Problem[] {
      const ofChannels = latest?.channels.flatMap((each) => problemsOfChannel(each, channelsChangedAt)) ?? [];
      if (!latest?.fault || !isNtfyOn(latest)) return ofChannels;
      const message = `No notification can be sent${latest.channels.length > 0 ? " to ntfy" : ""}: ${latest.fault.message}`;
      const fix = namesSecrets(latest.token)
        ? 'set it with "belfry secret set" while the notifier is running, or change ntfy.token'
        : "set that variable where the notifier runs and restart it, or change ntfy.token";
      return [
        { key: "ntfy:settings", since: changedAt, name: "Notifications", message, fix, disabling: true },
        ...ofChannels,
      ];
    },

    /** Waits for the first settings. Throws once `until` has aborted, so that a message in hand is given back. */
    async current(until: AbortSignal): Promise<CurrentSettings> {
      for (;;) {
        until.throwIfAborted();
        if (latest) return latest;
        await withSignals([until, change.signal], (any) => sleep(Infinity, any));
      }
    },
  };
}
