import { type Problem, SERVICES } from "@belfry/protocol";
import { LIMIT_KEY } from "../transport/account-limits.ts";
import type { Link } from "../transport/link.ts";
import type { Roster } from "./roster.ts";

/** Whichever service asks last is the one refused, so each tells the others in its beats. */
export function limitsMetByAll(link: Link, roster: Roster): Problem[] {
  const beats = link.isConnected() ? SERVICES.flatMap((service) => roster.live(service)) : [];
  const heard = beats.flatMap(({ problems }) => problems.filter(({ key }) => key.startsWith(LIMIT_KEY)));
  return [...link.limitsMet(), ...heard];
}
