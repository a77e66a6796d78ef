import type { Unheard } from "@belfry/api";
import { HOW_TO_NOTIFY } from "@belfry/config";
import {
  isNotifying,
  type Mute,
  NO_STRIKES,
  type NotifierSettings,
  type StrikeReport,
} from "@belfry/protocol";
import { endOfWindow, formatLocal } from "@belfry/schedule";
import type { Caller } from "../access/callers.ts";
import { seesMuteKey } from "../access/scope.ts";
import type { Gateway } from "../context.ts";

const KEYS_NAMED = 5;

function named(keys: string[]): string {
  const more = keys.length > KEYS_NAMED ? ` and ${keys.length - KEYS_NAMED} more` : "";
  return `${keys.slice(0, KEYS_NAMED).join(", ")}${more} ${keys.length === 1 ? "is" : "are"}`;
}

interface Silencers {
  settings: NotifierSettings;
  mutes: Mute[];
  strikes: StrikeReport;
}

function whyUnheard({ settings, mutes, strikes }: Silencers, now: number): Unheard {
  if (!isNotifying(settings)) {
    return [{ key: "off", message: "Notifications are off, so a failure tells nobody", fix: HOW_TO_NOTIFY }];
  }
  const time = (at: number) => formatLocal(at, settings.timezone, now);
  const later = settings.summary_interval > 0 ? "news comes only in summaries" : "nothing is sent";
  const found: Unheard = [];

  const everything = mutes.find(({ key }) => key === null);
  const byHand = mutes.flatMap(({ key }) => key ?? []);
  if (everything)
    found.push({
      key: "mute",
      message: `Everything is muted until ${time(everything.until)}`,
      fix: "belfry unmute",
    });
  else if (byHand.length > 0)
    found.push({ key: "mute", message: `${named(byHand)} muted by hand`, fix: "belfry unmute" });

  for (const window of settings.quiet) {
    const end = endOfWindow(window, now);
    if (end === undefined) continue;
    const message = `${window.keys ? named(window.keys) : "Everything is"} in a quiet window until ${time(end)}`;
    found.push({
      key: "window",
      message,
      fix: "wait for its end, or change it under Settings in the dashboard, or as ntfy.quiet in the config",
    });
  }
  if (strikes.global_lifts_at !== null) {
    const message = `The cap of ${settings.global_cap} notifications is reached, so ${later} until ${time(strikes.global_lifts_at)}`;
    found.push({ key: "cap", message, fix: "belfry strikes --reset" });
  }
  const struck = strikes.tasks.filter(({ muted }) => muted).map(({ key }) => key);
  if (struck.length > 0)
    found.push({
      key: "strikes",
      message: `${named(struck)} muted at the strike limit, so ${later}`,
      fix: "belfry strikes --reset",
    });
  return found;
}

/** With the bus away it knows only what the config says. With a caller, it names only what that one may see. */
export async function findUnheard(
  gateway: Gateway,
  report: StrikeReport | undefined,
  caller?: Caller,
): Promise<Unheard> {
  const now = Date.now();
  const isSeen = (key: string | null) => key === null || !caller || seesMuteKey(gateway, caller, key);
  const { notifier, tasks } = gateway.config.current();
  const quiet = notifier.quiet
    .map((window) => ({ ...window, keys: window.keys?.filter(isSeen) ?? null }))
    .filter(({ keys }) => keys?.length !== 0);
  const mutes = (await gateway.bus.mutes.list(now).catch(() => [])).filter(({ key }) => isSeen(key));
  const { tasks: struck, ...cap } = report ?? NO_STRIKES;
  const strikes = { ...cap, tasks: struck.filter(({ key }) => tasks.get(key)?.enabled && isSeen(key)) };
  return whyUnheard({ settings: { ...notifier, quiet }, mutes, strikes }, now);
}
