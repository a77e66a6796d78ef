import { subscriptionOf } from "@belfry/config";
import { deliveriesIn } from "@belfry/history";
import {
  forChannelsOn,
  ignoredIn,
  isNotifying,
  isNtfyOn,
  notificationOf,
  randomId,
  type Sending,
} from "@belfry/protocol";
import { hasRole } from "../access/callers.ts";
import { seesTaskKey, taskKeysSeenBy } from "../access/scope.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { pageOf } from "../http/paging.ts";
import { Refusal } from "../http/refusal.ts";
import { type Call, DONE, type Route } from "../http/route.ts";
import { askOverrides } from "../settings/overrides.ts";
import { queue } from "./queue.ts";

const TEST = { title: "Belfry test", message: "Notifications from Belfry reach this device." };

export function notificationRoutes(route: Route, gateway: Gateway): void {
  const { bus, config, history, recorder, env } = gateway;

  async function send(given: Sending, actor: string) {
    const id = randomId();
    const settings = config.current().notifier;
    const sending = isNotifying(settings)
      ? await bus.attachments.store(id, forChannelsOn(given, isNtfyOn(settings)))
      : given;
    const notification = notificationOf(sending, id, Date.now());
    const { queued, detail } = await queue(gateway, notification);
    await recorder.audit(actor, "notify", {
      detail: (notification.title ?? notification.message).slice(0, 100),
    });
    return { id, queued, detail, ignored: ignoredIn(sending) };
  }

  async function notify({ c, caller }: Call) {
    const { readNotifyRequest } = await import("./read-request.ts");
    const { id, ...reply } = await send(await readNotifyRequest(c.env.incoming, c.req.raw), caller.name);
    return { ...DONE, ...reply };
  }
  route("POST /notify", notify);
  route("PUT /notify", notify);

  route("POST /notifications/test", async ({ caller }) => ({
    ...DONE,
    id: (await send({ direct: TEST, extras: {}, ignored: [] }, caller.name)).id,
  }));

  route("GET /notifications", ({ query, caller }) => {
    const { journal } = history;
    const { rows, next_cursor } = pageOf(query, (page) =>
      query.id === undefined
        ? journal.notifications(query.state, page, { task_keys: taskKeysSeenBy(gateway, caller) })
        : journal
            .notificationsWithIds([query.id])
            .filter(({ task_key }) => seesTaskKey(gateway, caller, task_key)),
    );
    // Whoever knows a topic on a public server can read it and press its buttons.
    return {
      notifications: rows.map((row) => ({
        ...row,
        at: iso(row.at),
        deliveries: deliveriesIn(row.deliveries),
        topic: hasRole(caller, "operator") && !caller.scope ? row.topic : null,
      })),
      next_cursor,
    };
  });

  route("GET /notifications/subscription", async () => {
    const BELFRY_NTFY_URL = (await askOverrides(gateway))?.url ?? env.BELFRY_NTFY_URL;
    return subscriptionOf(config.current(), { ...env, BELFRY_NTFY_URL });
  });

  route("POST /actions/{grant}", async ({ param, wrongSecret }) => {
    const result = await bus.grants.redeem(param("grant"), Date.now());
    if (result === "forged") throw wrongSecret(new Refusal(403, "this is not one of Belfry's buttons"));
    if (result !== "accepted")
      throw new Refusal(410, `this button has ${result === "spent" ? "already been used" : "expired"}`);
    return DONE;
  });
}
