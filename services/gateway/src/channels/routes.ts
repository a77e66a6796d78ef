import { addChannel, editChannel, readChannelsView, removeChannel } from "@belfry/config";
import { CHANNEL_TYPES } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import { Refusal } from "../http/refusal.ts";
import { type Route, revisionIn } from "../http/route.ts";
import { editSettings } from "../settings/edit.ts";
import { liveBeats } from "../status/services.ts";

/** Longer than a notifier waits for any server. */
const TEST_MS = 50_000;

export function channelRoutes(route: Route, gateway: Gateway): void {
  const { bus, config, catalog, recorder, paths } = gateway;

  route("GET /settings/channels", async () => {
    const [channels, usage] = await Promise.all([
      readChannelsView(paths.config),
      bus.outbox.channels.usage().catch(() => undefined),
    ]);
    return {
      channels: channels.map((channel) => ({ ...channel, waiting: usage?.depths.get(channel.name) ?? 0 })),
      types: Array.from(CHANNEL_TYPES, ([type, definition]) => ({ type, ...definition })),
    };
  });

  route("POST /settings/channels", ({ body: { name, ...entry }, caller }) =>
    editSettings(gateway, caller.name, "channel.create", name, (path) => addChannel(path, name, entry)),
  );

  route("PATCH /settings/channels/{name}", (call) => {
    const name = call.param("name");
    const detail = `${name}: ${Object.keys(call.body).join(", ")}`;
    return editSettings(gateway, call.caller.name, "channel.update", detail, (path) =>
      editChannel(path, name, call.body, revisionIn(call)),
    );
  });

  route("DELETE /settings/channels/{name}", (call) => {
    const name = call.param("name");
    return editSettings(gateway, call.caller.name, "channel.delete", name, (path) =>
      removeChannel(path, name, revisionIn(call)),
    );
  });

  route("POST /settings/channels/{name}/test", async ({ param, caller }) => {
    const name = param("name");
    if (!config.current().notifier.channels.some((channel) => channel.name === name))
      throw new Refusal(404, `there is no channel "${name.slice(0, 64)}"`);
    const [notifier] = liveBeats(gateway, "notifier");
    if (!notifier) throw new Refusal(503, "no notifier is running, so nothing can be sent");
    await catalog.published();
    const result = await bus.calls.testChannel.ask(notifier.id, { name }, TEST_MS);
    if (!result)
      throw new Refusal(503, "the notifier did not answer; if it is of an earlier release, upgrade it");
    await recorder.audit(caller.name, "channel.test", { detail: name });
    return result;
  });
}
