import { randomId } from "@belfry/protocol";
import { localDate, nextSlot } from "@belfry/schedule";
import type { Gateway } from "../context.ts";
import { isoOrNull } from "../http/iso.ts";
import { DONE, type Route } from "../http/route.ts";
import { queue } from "../notifications/queue.ts";

export function digestRoutes(route: Route, gateway: Gateway): void {
  const { config, history, recorder } = gateway;

  async function upToNow() {
    const [{ readWeek }, { digestNotification }] = await Promise.all([
      import("./week.ts"),
      import("./wording.ts"),
    ]);
    const { timezone } = config.current().history;
    const week = await readWeek(history, localDate(Date.now(), timezone), timezone);
    return digestNotification(week, randomId(), Date.now());
  }

  route("GET /digest", async () => {
    const { title, message } = await upToNow();
    const { weeklyDigest, history: settings } = config.current();
    const next = weeklyDigest && nextSlot(weeklyDigest, settings.timezone, Date.now());
    return { title: title ?? "", message, next_at: isoOrNull(next) };
  });

  route("POST /digest", async ({ caller }) => {
    const reply = await queue(gateway, await upToNow());
    await recorder.audit(caller.name, "notify", { detail: "the digest" });
    return { ...DONE, ...reply };
  });
}
