import type { Bus } from "@belfry/bus";
import { type Message, NtfyError, publishWhatIsTaken } from "@belfry/ntfy";
import type { DeliveryState, Notification } from "@belfry/protocol";
import { type Logger, messageOf, sleep, withSignals } from "@belfry/runtime";
import type { CurrentSettings } from "../settings.ts";
import { linksOf } from "./links.ts";
import { type Attempt, afterAttempt, cachedLoginRefusal, stateFor } from "./state.ts";

/** A request cut short may have arrived and would be sent again, so one under way gets this long to finish. */
export const GRACE_MS = 1000;

async function send(message: Message, current: CurrentSettings, interrupted: AbortSignal): Promise<Attempt> {
  if (current.fault) return { result: "failed", message: current.fault.message };
  const request = new AbortController();
  const cutShort = () => sleep(GRACE_MS, request.signal).then(() => request.abort());
  if (interrupted.aborted) cutShort();
  interrupted.addEventListener("abort", cutShort);
  try {
    const note = await publishWhatIsTaken(current, message, { signal: request.signal });
    return { result: "delivered", note };
  } catch (error) {
    if (!(error instanceof NtfyError)) return { result: "failed", message: messageOf(error) };
    if (!error.permanent) return { result: "failed", message: error.message, limit: error.limit };
    return { result: "refused", message: error.message, login: error.status === 401 ? "failed" : undefined };
  } finally {
    interrupted.removeEventListener("abort", cutShort);
    request.abort();
  }
}

function logAttempt(log: Logger, { kind, task_key }: Notification, attempt: Attempt, before: DeliveryState) {
  const about = { kind, task: task_key ?? undefined };
  if (attempt.result === "delivered") log.info({ ...about, note: attempt.note }, "notification delivered");
  else if (attempt.result === "refused") log.error(about, `notification dropped: ${attempt.message}`);
  else if (attempt.message !== before.outage?.message) {
    log.warn(about, `could not deliver a notification: ${attempt.message}; trying again`);
  }
}

/**
 * Offers a notification to ntfy once, and notes what that says of delivery. Resolves to undefined if it says nothing.
 * `onDelivered` is called before anything that could throw.
 */
export async function attemptDelivery(
  { bus, log }: { bus: Bus; log: Logger },
  notification: Notification,
  current: CurrentSettings,
  { until, onDelivered }: { until: AbortSignal; onDelivered(): void },
): Promise<Attempt | undefined> {
  const { deliveryState } = bus.notifierState;
  const before = stateFor(await deliveryState.get(), current.destination);
  const topic = notification.topic ?? current.topic;
  const { extras } = notification;
  const attachment =
    extras?.file && (await (await import("./attachment.ts")).attachmentOf(bus, notification, extras));
  const message = { ...notification, topic, ...(await linksOf(bus, notification, current)), ...attachment };
  const attempt =
    cachedLoginRefusal(before, Date.now()) ??
    (await withSignals([until, current.outdated], (any) => send(message, current, any)));
  if (attempt.result === "delivered") onDelivered();
  // New settings deserve a try of their own, and a request that was called off says nothing about ntfy.
  else if (current.outdated.aborted || (attempt.result === "failed" && until.aborted)) return undefined;

  logAttempt(log, notification, attempt, before);
  const after = afterAttempt(before, attempt, message, Date.now());
  if (after !== before && !current.outdated.aborted) await deliveryState.put(after);
  return attempt;
}
