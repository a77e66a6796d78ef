// Erases mutes and strikes that a wrong clock dated in the future. They would otherwise take effect at that date.
import type { Bus } from "@belfry/bus";
import { clearCap, clearStrikes, SKEW_MS, type Strikes } from "@belfry/protocol";
import type { Logger } from "@belfry/runtime";

/** The same object if nothing in it lies ahead. */
function withoutFuture(state: Strikes, now: number): Strikes {
  const isAhead = (at: number | undefined) => at !== undefined && at - now > SKEW_MS;
  let next = isAhead(state.failed_at) ? { ...clearStrikes(state), failed_at: 0 } : state;
  if (isAhead(next.report?.at)) next = { ...next, report: undefined };
  return isAhead(next.warned_at) ? { ...next, warned_at: undefined } : next;
}

async function forgetFuture(bus: Bus, now: number): Promise<void> {
  const { strikes, alertStrikes, cap } = bus.notifierState;
  await bus.mutes.dropOutdated(now);
  await cap.update((counted) =>
    counted && counted.since - now > SKEW_MS ? { ...clearCap(counted), since: 0 } : undefined,
  );
  for (const bucket of [strikes, alertStrikes]) {
    const dated = (await bucket.all()).filter((state) => withoutFuture(state, now) !== state);
    for (const { key } of dated) await bucket.update(key, (state) => state && withoutFuture(state, now));
  }
}

/** The function returned here erases them at its first call, and again whenever the wall clock has gone back. */
export function futureStateEraser(bus: Bus, log: Logger): () => Promise<void> {
  let greatestOffset = Infinity;
  return async () => {
    const offset = Date.now() - performance.now();
    const wentBack = offset < greatestOffset - SKEW_MS;
    if (wentBack) await forgetFuture(bus, Date.now());
    if (wentBack && greatestOffset < Infinity)
      log.warn("the clock has gone back, so mutes and strikes that lay ahead of it are dropped");
    greatestOffset = wentBack ? offset : Math.max(offset, greatestOffset);
  };
}
