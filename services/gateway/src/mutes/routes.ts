import { UnknownTaskError } from "@belfry/config";
import type { Caller } from "../access/callers.ts";
import { seesMuteKey } from "../access/scope.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE, type Route } from "../http/route.ts";
import { findUnheard } from "../status/unheard.ts";
import { mute, taskKeyIn } from "./mute.ts";

export function muteRoutes(route: Route, gateway: Gateway): void {
  const { bus, config, recorder, changes } = gateway;

  function refuseOutsideScope(caller: Caller, key: string | null): void {
    if (seesMuteKey(gateway, caller, key)) return;
    if (key !== null) throw new UnknownTaskError(key);
    throw new Refusal(403, `give a key, since '${caller.name}' is limited to certain tasks and alerts`);
  }

  route("GET /mute", async ({ caller }) => ({
    mutes: (await bus.mutes.list(Date.now()))
      .filter(({ key }) => key === null || seesMuteKey(gateway, caller, key))
      .map(({ key, until }) => ({ key, until: iso(until) })),
  }));

  route("POST /mute", async ({ body, caller }) => {
    const key = body.key ?? null;
    refuseOutsideScope(caller, key);
    if (key !== null && !config.current().tasks.has(key) && !key.startsWith("alert:"))
      throw new UnknownTaskError(key);
    return { ...DONE, key, until: iso((await mute(gateway, key, body.for, caller.name)).until) };
  });

  route("POST /unmute", async ({ body, caller }) => {
    const key = body.key ?? null;
    refuseOutsideScope(caller, key);
    const muted = (await bus.mutes.list(Date.now())).some((each) => each.key === key);
    if (key !== null && !muted && !config.current().tasks.has(key) && !key.startsWith("alert:"))
      throw new UnknownTaskError(key);
    await bus.mutes.lift(key);
    await recorder.audit(caller.name, "unmute", {
      task_key: taskKeyIn(gateway, key),
      detail: key ?? "everything",
    });
    changes.announce("strikes");
    return {
      ...DONE,
      unheard: await findUnheard(gateway, await bus.notifierState.report(Date.now()), caller),
    };
  });
}
