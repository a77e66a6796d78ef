import {
  type Channel,
  expandSetting,
  isSecretField,
  type Problem,
  problemKeyOfChannel,
  type SecretLookup,
} from "@belfry/protocol";
import { messageOf } from "@belfry/runtime";
import { destinationOf } from "../delivery/destination.ts";

/** A channel with its `${NAME}` and `${secret:NAME}` filled in. */
export interface ResolvedChannel extends Channel {
  /** A digest of where its notifications go and as whom. */
  destination: string;
  /** Why nothing can be sent with these fields. */
  fault: string | undefined;
}

function expanded({ name, type, fields, mistake }: Channel, env: NodeJS.ProcessEnv, secrets: SecretLookup) {
  if (mistake) return { fields, fault: mistake };
  try {
    const entries = Object.entries(fields).map(([field, text]): [string, string] => [
      field,
      isSecretField(type, field) ? expandSetting(text, env, `channels.${name}.${field}`, secrets) : text,
    ]);
    return { fields: Object.fromEntries(entries), fault: undefined };
  } catch (error) {
    return { fields, fault: `${messageOf(error)} for the notifier` };
  }
}

/** Gives the same object as in `earlier` for a channel that has not changed. */
export function resolveChannel(
  written: Channel,
  earlier: ResolvedChannel[],
  env: NodeJS.ProcessEnv,
  secrets: SecretLookup,
): ResolvedChannel {
  const channel = { ...written, ...expanded(written, env, secrets) };
  const identityOf = ({ name, type, fields, mistake }: Channel) =>
    JSON.stringify([name, type, fields, mistake]);
  const same = earlier.find((other) => identityOf(other) === identityOf(channel));
  return (
    same ?? {
      ...channel,
      destination: destinationOf(identityOf(channel)),
    }
  );
}

/** What is known to keep a channel from working, before it has been tried. */
export function problemsOfChannel({ name, fault, mistake }: ResolvedChannel, since: number): Problem[] {
  if (!fault) return [];
  const unset = fault.includes("${secret:")
    ? 'set it with "belfry secret set" while the notifier is running'
    : "set that variable where the notifier runs, and restart it";
  const fix = mistake ? `mend channels.${name} in the config; what waits for it is kept` : unset;
  const message = `Nothing can be sent to '${name}': ${fault}`;
  return [
    { key: problemKeyOfChannel(name), since, name: `Channel '${name}'`, message, fix, disabling: true },
  ];
}
