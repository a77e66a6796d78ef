import { isDeepStrictEqual } from "node:util";
import type { Config } from "@belfry/config";
import type { History } from "@belfry/history";
import { expandSetting, hashOf, referencedSecrets } from "@belfry/protocol";
import { every, messageOf, persist, reasonOf, TRUST_A_CA, within } from "@belfry/runtime";
import type { MqttClient } from "mqtt";
import { z } from "zod";
import type { Gateway } from "../context.ts";
import { acceptAlert } from "./accept.ts";
import { matchesFilter, readMqtt } from "./mqtt-payloads.ts";

/**
 * A lasting session keeps its filters until they are unsubscribed. One that no route wants would fill the
 * broker's queue while Belfry is down, and crowd a real alarm out. No broker lists them, so the history does.
 */
async function subscribe(
  client: MqttClient,
  { meta }: History,
  url: string,
  filters: string[],
): Promise<void> {
  const name = `mqtt filters at ${new URL(url).host}`;
  const before = z.array(z.string()).parse(JSON.parse(meta.get(name) ?? "[]"));
  const unwanted = before.filter((filter) => !filters.includes(filter));
  function remember(all: string[]) {
    try {
      if (JSON.stringify(all) !== meta.get(name)) meta.set(name, JSON.stringify(all));
    } catch {
      // A history that cannot be written is a problem of its own, and must not keep alerts out.
    }
  }
  remember([...unwanted, ...filters]);
  // The new ones first, so that a topic which both cover is never without a subscription.
  await client.subscribeAsync(filters, { qos: 1 });
  if (unwanted.length > 0) await client.unsubscribeAsync(unwanted);
  remember(filters);
}

async function connectMqtt(
  gateway: Gateway,
  { url, username, password, routes }: NonNullable<Config["mqtt"]>,
): Promise<MqttClient> {
  const { env, secrets, ownProblems, history, log, signal } = gateway;
  const { connect } = (await import("mqtt")).default;
  const fail = (why: string) =>
    ownProblems.raise("mqtt", `no alerts come from the MQTT broker at ${new URL(url).host}: ${why}`, {
      fix: why.includes(TRUST_A_CA)
        ? "give the gateway NODE_EXTRA_CA_CERTS, with the path of the CA's PEM file"
        : undefined,
    });
  const client = connect(url, {
    ...(username && { username }),
    ...(password && { password: expandSetting(password, env, "mqtt.password", secrets.get) }),
    // A lasting session, so that the broker keeps QoS 1 messages while the gateway is down.
    clientId: `belfry${hashOf(`mqtt ${history.installationKey}`).slice(0, 16)}`,
    clean: false,
    resubscribe: false,
    reconnectPeriod: 2000,
    reconnectOnConnackError: true,
  });

  // The broker is told that we have a message, and sends the next, only once the bus has it.
  client.handleMessage = ({ topic, payload, retain }, done) => {
    const route = routes.find(({ filter }) => matchesFilter(filter, topic));
    // A retained message comes again at each connection, and is old news.
    const report = route && !retain && readMqtt(topic, Buffer.from(payload), route);
    if (!report) return done();
    void persist({ what: "pass on an MQTT alert", log, signal }, () =>
      acceptAlert(gateway, "mqtt", report),
    ).then((alert) => alert && done());
  };
  client.on("error", (error) => fail(reasonOf(error) || "it cannot be reached"));
  client.on("offline", () => ownProblems.has("mqtt") || fail("the connection is lost"));
  client.on("connect", async () => {
    try {
      await subscribe(
        client,
        history,
        url,
        routes.map(({ filter }) => filter),
      );
      ownProblems.clear("mqtt");
      log.info("subscribed to the MQTT broker");
    } catch (error) {
      if (!client.disconnecting) fail(`it refused a subscription (${messageOf(error)})`);
    }
  });
  return client;
}

/** Turns messages on the configured MQTT routes into alerts, and follows changes to the config and the secrets. */
export async function followMqtt(gateway: Gateway): Promise<void> {
  const { config, secrets, ownProblems, log, signal } = gateway;
  let applied: unknown;
  let client: MqttClient | undefined;
  const hangUp = () => client && within(1000, client.removeAllListeners("offline").endAsync(true));

  await every(1000, { what: "follow MQTT", log, signal }, async () => {
    const { mqtt } = config.current();
    if (!mqtt?.routes.length) ownProblems.clear("mqtt");
    const wanted = mqtt && [mqtt, referencedSecrets(mqtt.password ?? "").map(secrets.get)];
    const same = isDeepStrictEqual(wanted, applied);
    applied = wanted;
    if (same) return;
    await hangUp();
    ownProblems.reconsider("mqtt");
    client = mqtt?.routes.length
      ? await connectMqtt(gateway, mqtt).catch((error) => {
          ownProblems.raise("mqtt", messageOf(error));
          return undefined;
        })
      : undefined;
  });
  await hangUp();
}
