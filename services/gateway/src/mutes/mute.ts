import type { Mute } from "@belfry/protocol";
import { secondsOf } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";

/** A mute's key may also be an alert's. */
export const taskKeyIn = ({ config }: Gateway, key: string | null) =>
  key !== null && config.current().tasks.has(key) ? key : null;

export async function mute(
  gateway: Gateway,
  key: string | null,
  length: string | number,
  actor: string,
): Promise<Mute> {
  const { bus, recorder, changes } = gateway;
  const from = Date.now();
  const made = { key, from, until: from + Math.round(secondsOf(length) * 1000) };
  await bus.mutes.set(made);
  await recorder.audit(actor, "mute", {
    task_key: taskKeyIn(gateway, key),
    detail: `${key ?? "everything"}, until ${iso(made.until)}`,
  });
  changes.announce("strikes");
  return made;
}
