import { z } from "zod";
import { isSecretField } from "./types.ts";

/** The name by which a task means ntfy. It has a section of its own, and no entry in `channels`. */
export const NTFY_CHANNEL = "ntfy";
/** A name is a subject token and part of a consumer's name. */
export const CHANNEL_NAME = /^[A-Za-z0-9][\w-]{0,63}$/;
export const MOST_CHANNELS = 20;

/** A way other than ntfy by which notifications go out. Its secret fields are as written. */
export const channelSchema = z.object({
  name: z.string().regex(CHANNEL_NAME),
  type: z.string(),
  fields: z.record(z.string(), z.string()),
  /** What is wrong with it in the config. It then has no fields, and keeps its queue until it is mended. */
  mistake: z.string().optional(),
});
export type Channel = z.infer<typeof channelSchema>;

export const isPush = ({ type }: Channel) => type === "web_push";

/** The channels' secret settings, each as its path in the config and its text. */
export function channelSecrets(channels: Channel[]): [path: string, text: string][] {
  return channels.flatMap(({ name, type, fields }) =>
    Object.entries(fields)
      .filter(([field]) => isSecretField(type, field))
      .map(([field, text]): [string, string] => [`channels.${name}.${field}`, text]),
  );
}

interface Ways {
  /** Of ntfy alone. Read it through `isNtfyOn` or `isNotifying`, which say what is meant. */
  enabled: boolean;
  channels: Channel[];
}

/** Other channels may be on without it. */
export const isNtfyOn = ({ enabled }: Ways) => enabled;

/** Of all that are on, ntfy included. */
export function channelNames({ enabled, channels }: Ways): string[] {
  return [...(enabled ? [NTFY_CHANNEL] : []), ...channels.map(({ name }) => name)];
}

/** Whether notifications have anywhere to go. */
export const isNotifying = ({ enabled, channels }: Ways) => enabled || channels.length > 0;

export const problemKeyOfChannel = (name: string) => `channel:${name}`;
