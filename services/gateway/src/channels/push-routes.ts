import { ECDH } from "node:crypto";
import { addChannel } from "@belfry/config";
import { isPush } from "@belfry/protocol";
import { hasRole, sha256Of } from "../access/callers.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE, type Route } from "../http/route.ts";
import { editSettings } from "../settings/edit.ts";
import { changeDevices } from "./push-store.ts";

const MOST_DEVICES = 100;
const MOST_OF_ONE_CALLER = 20;
/** Those of Chrome, Firefox, Safari and Edge. */
const PUSH_SERVICES =
  /(^|\.)(fcm\.googleapis\.com|push\.services\.mozilla\.com|push\.apple\.com|notify\.windows\.com)$/;

/** Only an admin may have the notifier post to any other address, which could be one inside the network. */
export const isBrowsersPushService = (endpoint: string) => PUSH_SERVICES.test(new URL(endpoint).host);

function isOnCurve(key: string): boolean {
  try {
    ECDH.convertKey(key, "prime256v1", "base64url");
    return true;
  } catch {
    return false;
  }
}

export function pushRoutes(route: Route, gateway: Gateway): void {
  const { bus, config, recorder } = gateway;
  const listDevices = async () => (await bus.notifierState.webPush.get())?.devices ?? [];

  /** What went wrong was about other devices than there are now. What the channel is owed then goes out at once. */
  async function forgetFaults() {
    const push = config.current().notifier.channels.find(isPush);
    await bus.notifierState.channels.update(
      (stored) =>
        stored && {
          channels: stored.channels.map((state) =>
            state.name === push?.name ? { ...state, delivery: null, partly: null } : state,
          ),
        },
    );
  }

  route("POST /push/key", async () => {
    const { public_key } =
      (await bus.notifierState.webPush.get()) ?? (await changeDevices(gateway, (same) => same));
    return { public_key };
  });

  route("POST /push/subscriptions", async ({ body, caller }) => {
    const isAdmin = hasRole(caller, "admin");
    if (!isOnCurve(body.keys.p256dh)) throw new Refusal(422, "keys.p256dh: this is not a P-256 public key");
    if (!isAdmin && !isBrowsersPushService(body.endpoint))
      throw new Refusal(
        422,
        "this browser's push service is not one that Belfry knows, so only an admin can subscribe it",
      );
    const { channels } = config.current().notifier;
    if (!channels.some(isPush)) {
      if (!isAdmin)
        throw new Refusal(409, "web push is off; an admin can turn it on under Settings, Channels");
      const name = channels.some((channel) => channel.name === "push") ? "web-push" : "push";
      await editSettings(gateway, caller.name, "channel.create", name, (path) =>
        addChannel(path, name, { type: "web_push" }),
      );
    }
    const id = sha256Of(body.endpoint);
    await changeDevices(gateway, (devices) => {
      const others = devices.filter((device) => device.id !== id);
      const own = others.filter(({ by }) => by === caller.name);
      if (others.length >= MOST_DEVICES || own.length >= MOST_OF_ONE_CALLER)
        throw new Refusal(
          429,
          `the limit is ${MOST_DEVICES} devices, and ${MOST_OF_ONE_CALLER} for one user or token; an admin can remove some`,
        );
      return [...others, { ...body, id, by: caller.name, at: Date.now() }];
    });
    await forgetFaults();
    await recorder.audit(caller.name, "push.subscribe", { detail: body.label });
    return { ...DONE, id };
  });

  route("GET /push/subscriptions", async () => ({
    subscriptions: (await listDevices()).map(({ id, label, by, at }) => ({ id, label, by, at: iso(at) })),
  }));

  route("GET /push/subscriptions/{id}", async ({ param }) => ({
    subscribed:
      config.current().notifier.channels.some(isPush) &&
      (await listDevices()).some(({ id }) => id === param("id")),
  }));

  route("DELETE /push/subscriptions/{id}", async ({ param, caller }) => {
    const device = (await listDevices()).find(({ id }) => id === param("id"));
    if (!device) throw new Refusal(404, "there is no such subscription");
    await changeDevices(gateway, (devices) => devices.filter(({ id }) => id !== device.id));
    await forgetFaults();
    await recorder.audit(caller.name, "push.unsubscribe", { detail: device.label });
    return DONE;
  });
}
