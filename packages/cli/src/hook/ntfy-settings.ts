import { readConfig, subscriptionOf } from "@belfry/config";
import { expandSetting, isNotifying, isNtfyOn, NO_SECRETS, referencedSecrets } from "@belfry/protocol";
import { type Paths, readSecret, UserError } from "@belfry/runtime";

/** The config's ntfy server, as a notifier with this process's environment would use it. */
export async function readNtfySettings(paths: Paths) {
  const { env } = process;
  const config = await readConfig(paths.config);
  const { url, token, topic, actions, subscriptions } = config.notifier;
  if (!isNotifying(config.notifier)) throw new UserError("notifications are off in the config");
  if (!isNtfyOn(config.notifier))
    throw new UserError("ntfy is off in the config, and only Belfry sends to the other channels");

  async function configuredToken(): Promise<string> {
    const isStored = referencedSecrets(token).length > 0;
    const vault = isStored ? await (await import("@belfry/secrets")).openVault(paths.data, env) : undefined;
    return expandSetting(token, env, "ntfy.token", vault?.get ?? NO_SECRETS);
  }

  return {
    url: readSecret("BELFRY_NTFY_URL", env) ?? url,
    token: readSecret("BELFRY_NTFY_TOKEN", env) ?? (await configuredToken()),
    topic,
    actions,
    subscriptions,
    /** Where the phone reaches it, without any login. */
    publicUrl: subscriptionOf(config, env).url,
  };
}

export type NtfySettings = Awaited<ReturnType<typeof readNtfySettings>>;
