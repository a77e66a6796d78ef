import { type AlertRow, alertIdOf } from "@belfry/history";
import { alertKeyOf, alertOf } from "@belfry/protocol";
import { sameSecret } from "../access/callers.ts";
import { canBeGuessed } from "../access/guesses.ts";
import { seesAlertKey, seesSource } from "../access/scope.ts";
import { expectedSecret, noSecret, offeredSecrets } from "../access/sent-secrets.ts";
import type { Gateway } from "../context.ts";
import { readBody } from "../http/body.ts";
import { iso } from "../http/iso.ts";
import { pageOf } from "../http/paging.ts";
import { Refusal } from "../http/refusal.ts";
import { type Call, DONE, type Route } from "../http/route.ts";
import { mute } from "../mutes/mute.ts";
import { acceptAlert } from "./accept.ts";
import { lookInHeaders } from "./ntfy-headers.ts";
import { readWebhook } from "./webhook-payloads.ts";

export function alertRoutes(route: Route, gateway: Gateway): void {
  const { bus, config, history, recorder, changes } = gateway;
  function alertIn({ param, caller }: Call): AlertRow {
    const alert = history.journal.alert(param("id"));
    if (!alert || !seesSource(caller, alert.source))
      throw new Refusal(404, `Alert '${param("id").slice(0, 100)}' not found`);
    return alert;
  }
  async function changed({ caller }: Call, alert: AlertRow, action: string) {
    await recorder.audit(caller.name, action, { detail: alertKeyOf(alert) });
    changes.announce("alert");
    return DONE;
  }

  route("POST /alerts", async ({ body, caller }) => {
    // Whoever reads the topic gets the alert's buttons, which may run any task.
    if (caller.scope && body.topic)
      throw new Refusal(403, `topic: '${caller.name}' is limited, and cannot choose one`);
    const alertKey = alertKeyOf(alertOf(body.source, body, "", 0));
    if (!seesSource(caller, body.source) || !seesAlertKey(gateway, caller, alertKey))
      throw new Refusal(
        403,
        `source: '${caller.name}' may report only as: ${caller.scope?.sources.join(", ") || "none"}`,
      );
    return { ...DONE, id: alertIdOf(await acceptAlert(gateway, body.source, { ...body, lasting: true })) };
  });

  route("POST /webhooks/{name}", async (call) => {
    const name = call.param("name");
    const webhook = config.current().webhooks.get(name);
    const offered = offeredSecrets(call);
    if (offered.length === 0) throw noSecret();
    if (!webhook) throw call.wrongSecret(new Refusal(404, "there is no such webhook in the config"));
    const secret = expectedSecret(gateway, webhook.secret);
    await call.guesses(`webhook ${name}`).check(
      canBeGuessed(secret),
      () => offered.some((each) => sameSecret(each, secret)),
      () => new Refusal(403, "the secret is not valid"),
    );
    const reports = readWebhook(
      await readBody(call.c.env.incoming),
      webhook,
      lookInHeaders(call.c.req.raw.headers),
    );
    for (const report of reports) await acceptAlert(gateway, name, report);
    return { ...DONE, alerts: reports.length };
  });

  route("GET /alerts", async ({ query, caller }) => {
    const mutes = new Map(
      (await bus.mutes.list(Date.now()).catch(() => [])).map(({ key, until }) => [key, iso(until)]),
    );
    const { rows, next_cursor } = pageOf(query, (page) =>
      history.journal.alerts(query.status, page, caller.scope?.sources),
    );
    const alerts = rows.map((row) => {
      const mute_key = alertKeyOf(row);
      return {
        ...row,
        at: iso(row.at),
        first_at: iso(row.first_at),
        mute_key,
        silenced_until: mutes.get(mute_key) ?? null,
      };
    });
    return { alerts, next_cursor };
  });

  route("POST /alerts/{id}/acknowledge", (call) => {
    const alert = alertIn(call);
    history.journal.acknowledgeAlert(alert.id, call.caller.name);
    return changed(call, alert, "alert.acknowledge");
  });

  route("POST /alerts/{id}/silence", async (call) => {
    await mute(gateway, alertKeyOf(alertIn(call)), call.body.for, call.caller.name);
    changes.announce("alert");
    return DONE;
  });

  route("DELETE /alerts/{id}", async (call) => {
    const alert = alertIn(call);
    await bus.notifierState.resetAlert(alertKeyOf(alert));
    history.journal.deleteAlert(alert.id);
    return changed(call, alert, "alert.delete");
  });
}
