import { directNotification, randomId } from "@belfry/protocol";
import { expect, onTestFinished } from "vitest";
import { startNotifier } from "../../services/notifier/src/service.ts";
import { log, startBus } from "./bus.ts";
import { NOTIFIER_SETTINGS } from "./notifier.ts";
import { startNtfy } from "./ntfy.ts";

/** A bus and an ntfy server for one test, which starts its own notifiers. It joins the bus as `poseAs`. */
export async function setUpNotifier(ntfyOptions = {}, poseAs = "scheduler") {
  const [server, ntfy] = await Promise.all([startBus(), startNtfy(onTestFinished, ntfyOptions)]);
  const bus = await server.join(poseAs);
  const field = async (name, topic = "alerts") =>
    (await ntfy.messages(topic)).map((message) => message[name]);
  const say = (message, fields = {}) =>
    bus.outbox.add(directNotification({ message, ...fields }, randomId(), Date.now()));
  return {
    server,
    ntfy,
    bus,
    say,
    titles: (topic) => field("title", topic),
    texts: (topic) => field("message", topic),
    async delivery() {
      const { refusal = null, outage = null } = (await bus.notifierState.deliveryState.get()) ?? {};
      return { refusal, outage };
    },
    report: () => bus.notifierState.report(Date.now()),
    configure: (fields = {}) => bus.notifierSettings.put({ ...NOTIFIER_SETTINGS, url: ntfy.url, ...fields }),
    drained: () => expect.poll(() => bus.outbox.depth()).toBe(0),
    async record(...results) {
      for (const result of results) await bus.ledger.recordResult(result);
    },
    start(env = {}) {
      const notifier = startNotifier({ env: { ...server.env, ...env }, log });
      onTestFinished(() => notifier.stop());
      return notifier;
    },
  };
}
