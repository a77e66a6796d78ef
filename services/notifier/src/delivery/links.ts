import type { Bus } from "@belfry/bus";
import {
  type Action,
  HOUR_MS,
  hashOf,
  type Notification,
  type NotifierSettings,
  replyTopicOf,
} from "@belfry/protocol";
import { questionPageOf } from "../questions/page-link.ts";

const GRANT_LIFE_MS = 24 * HOUR_MS;

/** Without a trailing slash, and without a login, which every subscriber could read. */
export function baseOf(address: string): string {
  const { origin, pathname } = new URL(address);
  return origin + pathname.replace(/\/+$/, "");
}

/** Null where it is not known how a phone reaches the gateway. */
export function dashboardOf({ api_public_url }: Pick<NotifierSettings, "api_public_url">): string | null {
  return api_public_url ? baseOf(api_public_url) : null;
}

async function expiryOf(bus: Bus, action: Action): Promise<number> {
  const question = action.do === "answer" ? await bus.questions.get(action.question) : undefined;
  // A little past the question's end, so that a late press is told that it came too late.
  return Math.max(question?.expires_at ?? 0, Date.now()) + GRANT_LIFE_MS;
}

/** What a notification leads to on the phone: the page that a tap opens, and its buttons with their grants. */
export async function linksOf(bus: Bus, notification: Notification, settings: NotifierSettings) {
  const gateway = dashboardOf(settings);
  const { run_id, kind, buttons } = notification;
  const page =
    kind === "question" ? await questionPageOf(bus, notification, settings) : run_id && `runs/${run_id}`;
  const click = notification.click ?? (gateway && page ? `${gateway}/#/${page}` : null);
  const ntfy = settings.public_url ?? settings.url;
  if (!settings.actions || !URL.canParse(ntfy)) return { click, actions: [] };

  const actions = buttons.map(async ({ label, action }, index) => {
    // A notification that is delivered twice still has each button once.
    const id = hashOf(`${notification.id}\0${index}`).slice(0, 24);
    const grant = await bus.grants.sign({ id, action, expires_at: await expiryOf(bus, action) });
    if (gateway) return { label, url: `${gateway}/actions/${grant}` };
    return { label, url: `${baseOf(ntfy)}/${replyTopicOf(settings.topic)}`, body: grant };
  });
  return { click, actions: await Promise.all(actions) };
}
