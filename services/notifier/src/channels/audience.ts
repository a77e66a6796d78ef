// Which channels a notification goes to.

import { type Notification, NTFY_CHANNEL, problemKeyOfChannel } from "@belfry/protocol";
import { isAboutProblem } from "../delivery/kinds.ts";

/** ntfy may refuse one topic and take another, so it does hear of its own refusals. */
function isOwnProblem(key: string, name: string): boolean {
  return name === NTFY_CHANNEL
    ? ["ntfy:outage", "ntfy:settings"].includes(key)
    : key === problemKeyOfChannel(name);
}

/** `wanted` is what its task names, and `on` the channels that can reach anyone. Empty only if `on` is. */
export function audienceOf({ kind, tells, extras }: Notification, wanted: string[], on: string[]): string[] {
  // Any other channel would bring a reminder at once.
  if (extras?.deliver_at !== undefined && on.includes(NTFY_CHANNEL)) return [NTFY_CHANNEL];
  const isOnlyAbout = (name: string) => tells.length > 0 && tells.every(({ key }) => isOwnProblem(key, name));
  const chosen = on.filter((name) => (isAboutProblem(kind) ? !isOnlyAbout(name) : wanted.includes(name)));
  return chosen.length > 0 ? chosen : on;
}
