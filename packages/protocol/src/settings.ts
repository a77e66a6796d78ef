import { z } from "zod";
import { ruleSchema } from "./alert.ts";
import { channelSchema, channelSecrets } from "./channels/channel.ts";
import { DEFAULT_LATE_AFTER } from "./fields/index.ts";
import { quietWindowSchema } from "./quiet.ts";
import { keyringSchema, sealedValuesSchema } from "./secrets.ts";
import { subscriptionSchema } from "./subscription.ts";
import { referencedSecrets } from "./variables.ts";

/** What the config tells schedulers and workers. Never holds a secret. */
export const sharedSettingsSchema = z.object({
  log_level: z.enum(["trace", "debug", "info", "warn", "error", "fatal"]),
  max_workers: z.number(),
  /** Seconds that a stopping worker gives its runs before it cancels them; 0 for no limit. */
  drain_timeout: z.number(),
  notifications_enabled: z.boolean(),
  /** False where only other channels are on. */
  ntfy_enabled: z.boolean().default(true),
  /** Names of the variables that the config's tokens refer to, which scripts must not inherit. */
  secret_variables: z.array(z.string()),
  /** The pools whose tasks make containers, and whose workers therefore look for any that were left behind. */
  image_pools: z.array(z.string()).default([]),
  /** For the workers, where secrets are in use. */
  keyring: keyringSchema.optional(),
});
export type SharedSettings = z.infer<typeof sharedSettingsSchema>;

/** Seconds. */
export const DEFAULT_SUMMARY_INTERVAL = 900;
export const DEFAULT_PROBLEM_AFTER = 60;

export const notifierSettingsSchema = z.object({
  /** Of ntfy alone, under its released name. Ask `isNtfyOn`, or `isNotifying` for any channel. */
  enabled: z.boolean(),
  url: z.string(),
  topic: z.string(),
  /** An access token, or `user:password`. May hold `${NAME}` and `${secret:NAME}`, which the notifier expands. */
  token: z.string(),
  /** The stored secrets that the tokens and channels name, under a key that workers are not given. */
  secrets: z.object({ keyring: keyringSchema, stored: sealedValuesSchema }).optional(),
  /** 0 never mutes. */
  strike_limit: z.number(),
  strike_reset_hours: z.number(),
  /** 0 for no cap. */
  global_cap: z.number(),
  global_cap_hours: z.number(),
  /** 0 for no summaries of what strikes and the cap hold back. */
  summary_interval: z.number().default(DEFAULT_SUMMARY_INTERVAL),
  problem_after: z.number().default(DEFAULT_PROBLEM_AFTER),
  /** The least `late_after` that any task has; 0 when none has one. A request younger than this cannot be late. */
  least_late_after: z.number().default(DEFAULT_LATE_AFTER),
  /** The zone in which times are told. */
  timezone: z.string().default("UTC"),
  /** Whether notifications carry buttons. */
  actions: z.boolean(),
  /** Where a phone reaches the gateway, and where it reaches ntfy if not at `url`. */
  api_public_url: z.string().nullable(),
  public_url: z.string().nullable(),
  quiet: z.array(quietWindowSchema),
  rules: z.array(ruleSchema),
  subscriptions: z.array(subscriptionSchema).default([]),
  channels: z.array(channelSchema).default([]),
});
export type NotifierSettings = z.infer<typeof notifierSettingsSchema>;

/** The stored secrets that a notifier needs. */
export function secretsOfNotifier({ token, subscriptions, channels }: NotifierSettings): string[] {
  const texts = [
    token,
    ...subscriptions.map((each) => each.token ?? ""),
    ...channelSecrets(channels).map(([, text]) => text),
  ];
  return [...new Set(texts.flatMap(referencedSecrets))];
}
