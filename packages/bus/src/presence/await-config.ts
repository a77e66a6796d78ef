import { sleep } from "@belfry/runtime";
import type { Link } from "../transport/link.ts";
import type { Roster } from "./roster.ts";

/** A gateway that starts with the other services is on the bus within this. Without one, tasks run as they were. */
const GATEWAY_START_MS = 15_000;
/** One that is there and cannot publish must not hold all work up for ever. */
const PUBLISH_MS = 120_000;
const LOOK_MS = 20;

/** The config may have been edited while Belfry was stopped, and the bus still has the tasks from before. */
export async function awaitConfig(link: Link, roster: Roster, signal: AbortSignal): Promise<void> {
  for (let waited = 0; await link.nextSession(signal); waited += LOOK_MS) {
    if (roster.isConfigPublished()) return;
    if (waited >= (roster.live("gateway").length > 0 ? PUBLISH_MS : GATEWAY_START_MS)) {
      link.log.warn("no gateway has published the config; going on with the tasks as the bus has them");
      return;
    }
    await sleep(LOOK_MS, signal);
  }
}
