import type { ProblemView, StrikesView } from "@belfry/api";
import { type FoundProblem, worthMentioning } from "@belfry/problems";
import { NO_STRIKES, SERVICES } from "@belfry/protocol";
import type { Caller } from "../access/callers.ts";
import { seesTaskKey } from "../access/scope.ts";
import type { Gateway } from "../context.ts";
import { iso, isoOrNull } from "../http/iso.ts";

export const liveBeats = ({ bus }: Gateway, service: string) =>
  bus.isConnected() ? bus.roster.live(service) : [];
export const liveWorkers = ({ bus }: Gateway) => (bus.isConnected() ? bus.roster.workers() : []);

export function serviceCounts(gateway: Gateway): Record<string, number> {
  return Object.fromEntries(
    SERVICES.map((service) => [
      service,
      (service === "worker" ? liveWorkers(gateway) : liveBeats(gateway, service)).length,
    ]),
  );
}

/** Why the gateway cannot yet accept a run, or undefined when it can. */
export function whyNotReady(gateway: Gateway): string | undefined {
  const { bus, catalog, ownProblems, expect, signal } = gateway;
  if (signal.aborted) return "the gateway is stopping";
  if (!bus.isConnected()) return "the bus cannot be reached";
  if (!catalog.isCurrent()) return "the config is not on the bus yet";
  if (ownProblems.has("history")) return "the history cannot be written";
  const counts = serviceCounts(gateway);
  const absent = expect.find((service) => !counts[service]);
  return absent && `no ${absent} is running`;
}

/** What is wrong with Belfry itself, as opposed to with a task's script. */
export async function findProblems({ problems, config }: Gateway): Promise<FoundProblem[]> {
  return worthMentioning((await problems.look(config.current().notifier)).problems);
}

/** A problem that is not about one task may name any. A limited caller learns only that there is one, since it may stop their tasks too. */
export function describeProblems(gateway: Gateway, caller: Caller, problems: FoundProblem[]): ProblemView[] {
  const seen = problems.filter(({ task }) => seesTaskKey(gateway, caller, task));
  const views = seen.map(({ key, since, message, fix }) => ({ key, since: iso(since), message, fix }));
  const general = problems.find((problem) => problem.task === undefined && !seen.includes(problem));
  if (!general) return views;
  const message = "Belfry has a problem, which may concern your tasks too";
  return [
    ...views,
    { key: "other", since: iso(general.since), message, fix: "ask an admin, who can see what it is" },
  ];
}

export function describeStrikes(
  gateway: Gateway,
  caller: Caller,
  { tasks, global_lifts_at, ...cap } = NO_STRIKES,
): StrikesView {
  const { config } = gateway;
  const { global_cap, strike_limit } = config.current().notifier;
  return {
    ...cap,
    global_cap,
    global_lifts_at: isoOrNull(global_lifts_at),
    strike_limit,
    tasks: Object.fromEntries(
      tasks
        .filter(({ key }) => config.current().tasks.has(key) && seesTaskKey(gateway, caller, key))
        .map(({ key, lifts_at, ...task }) => [key, { ...task, lifts_at: iso(lifts_at) }]),
    ),
  };
}
