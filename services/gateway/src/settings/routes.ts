import { randomBytes } from "node:crypto";
import {
  addQuietWindow,
  addWebhook,
  type Config,
  editNtfy,
  editQuietWindow,
  editWebhook,
  readSettingsView,
  removeQuietWindow,
  removeWebhook,
} from "@belfry/config";
import type { Gateway } from "../context.ts";
import { type Call, DONE, type Route, revisionIn } from "../http/route.ts";
import { editSettings } from "./edit.ts";
import { askOverrides } from "./overrides.ts";

const newSecret = () => randomBytes(16).toString("hex");
/** Viewers read the audit trail, so it gets the names of fields and never their values. */
const namesIn = (change: object) => Object.keys(change).join(", ");

export function settingsRoutes(route: Route, gateway: Gateway): void {
  const { config, paths } = gateway;

  const edit = (
    { caller }: Call,
    action: string,
    detail: string | null,
    write: (path: string) => Promise<Config>,
  ) => editSettings(gateway, caller.name, action, detail, write);

  route("GET /settings", async ({ client }) => {
    const [view, overrides = null] = await Promise.all([
      readSettingsView(paths.config),
      askOverrides(gateway),
    ]);
    return {
      ...view,
      overrides,
      timezone: config.current().history.timezone,
      webhooks: view.webhooks.map((webhook) => ({
        ...webhook,
        url: `${client.baseUrl}/webhooks/${webhook.name}`,
      })),
    };
  });

  route("PATCH /settings/ntfy", async (call) => {
    const { send_logins, ...change } = call.body;
    const terms = {
      expect: revisionIn(call),
      sendLogins: send_logins,
      overrides: await askOverrides(gateway),
    };
    const detail = namesIn(change) + (send_logins ? "; stored logins may go to the new server" : "");
    return edit(call, "ntfy.update", detail, (path) => editNtfy(path, change, terms));
  });

  route("POST /settings/quiet", (call) =>
    edit(call, "quiet.create", `${call.body.from} to ${call.body.to}`, (path) =>
      addQuietWindow(path, call.body),
    ),
  );

  route("PATCH /settings/quiet/{id}", (call) =>
    edit(call, "quiet.update", namesIn(call.body), (path) =>
      editQuietWindow(path, call.param("id"), call.body),
    ),
  );

  route("DELETE /settings/quiet/{id}", (call) =>
    edit(call, "quiet.delete", null, (path) => removeQuietWindow(path, call.param("id"))),
  );

  route("POST /settings/webhooks", async (call) => {
    const { name, secret = newSecret(), ...fields } = call.body;
    await edit(call, "webhook.create", name, (path) => addWebhook(path, name, { secret, ...fields }));
    return { ...DONE, secret: call.body.secret === undefined ? secret : undefined };
  });

  route("PATCH /settings/webhooks/{name}", async (call) => {
    const name = call.param("name");
    const { new_secret, ...fields } = call.body;
    const secret = new_secret ? newSecret() : undefined;
    const change = secret ? { ...fields, secret } : fields;
    await edit(call, "webhook.update", `${name}: ${namesIn(change)}`, (path) =>
      editWebhook(path, name, change, revisionIn(call)),
    );
    return { ...DONE, secret };
  });

  route("DELETE /settings/webhooks/{name}", (call) => {
    const name = call.param("name");
    return edit(call, "webhook.delete", name, (path) => removeWebhook(path, name, revisionIn(call)));
  });
}
