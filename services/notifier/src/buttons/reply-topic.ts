import type { Bus } from "@belfry/bus";
import { NtfyError, subscribe } from "@belfry/ntfy";
import { isNtfyOn, replyTopicOf } from "@belfry/protocol";
import { type Logger, messageOf, persist, sleep, withSignals } from "@belfry/runtime";
import type { CurrentSettings, Settings } from "../settings.ts";

export const LONGEST_PAUSE_MS = 15_000;
/** Slower than ntfy forgives failed logins, so that listening cannot lock delivery out. */
export const REFUSED_PAUSE_MS = 300_000;

/**
 * Hears the buttons that post to the reply topic. Each start reads all that ntfy has cached, which covers the
 * time while no notifier ran; a grant that was spent before does nothing.
 */
export function followReplies(bus: Bus, settings: Settings, log: Logger, signal: AbortSignal) {
  let fault: string | undefined;

  async function listen(current: CurrentSettings, until: AbortSignal) {
    const topic = replyTopicOf(current.topic);
    let since: string | undefined;
    for (let pause = 500; !until.aborted; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        for await (const { id, event, message } of subscribe(current, topic, since, until)) {
          [fault, pause] = [undefined, 500];
          if (event !== "message") continue;
          const redeem = () => bus.grants.redeem(message.trim(), Date.now());
          log.debug(
            { result: await persist({ what: "take a press", log, signal: until }, redeem) },
            "button pressed",
          );
          since = id;
        }
      } catch (error) {
        const message = `cannot follow the topic ${topic}, so buttons do nothing: ${messageOf(error)}`;
        if (message !== fault) log.warn(message);
        fault = message;
        if (error instanceof NtfyError && error.status === 401) await sleep(REFUSED_PAUSE_MS, until);
      }
      await sleep(pause, until);
    }
  }

  async function follow() {
    for (;;) {
      const current = await settings.current(signal).catch(() => undefined);
      if (!current) return;
      fault = undefined;
      const needed = isNtfyOn(current) && current.actions && !current.api_public_url && !current.fault;
      await withSignals([signal, current.outdated], (until) =>
        needed ? listen(current, until) : sleep(Infinity, until),
      );
    }
  }

  return { done: follow(), fault: () => fault };
}
