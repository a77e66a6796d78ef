import { basename } from "node:path";
import { configChecks, publicTopicChecks, tokenChecks } from "@belfry/config";
import { type Check, kindOfProblem } from "@belfry/protocol";
import { howToStartWorker, messageOf } from "@belfry/runtime";
import { checkConfigOwner } from "../config/owner.ts";
import type { Gateway } from "../context.ts";
import { checkSecrets } from "../secrets/problems.ts";
import { askOverrides } from "../settings/overrides.ts";
import { findProblems, liveBeats, liveWorkers } from "./services.ts";
import { findUnheard } from "./unheard.ts";

const ANSWER_MS = 10_000;

const ok = (name: string, message: string): Check => ({ name, status: "ok", message, fix: null });

function checkPools(gateway: Gateway): Check[] {
  const tasks = [...gateway.config.current().tasks.values()];
  const pools = new Set(
    tasks
      .filter(({ enabled, schedule }) => enabled && schedule.frequency !== "heartbeat")
      .map(({ pool }) => pool),
  );
  return [...pools].map((pool) => {
    const count = gateway.bus.roster.serving(pool).length;
    if (count > 0) return ok("workers", `${count} in pool '${pool}'`);
    return {
      name: "workers",
      status: "fail",
      message: `pool '${pool}' has tasks and no worker`,
      fix: howToStartWorker(pool),
    };
  });
}

/** That notifications are off is the notifier's to say. */
async function checkMutes(gateway: Gateway): Promise<Check[]> {
  try {
    const unheard = await findUnheard(gateway, await gateway.bus.notifierState.report(Date.now()));
    return unheard.flatMap(({ key, message, fix }) =>
      key === "off" ? [] : [{ name: "muted", status: "warn", message, fix }],
    );
  } catch (error) {
    // A bus that refuses this is just when the other checks are needed.
    return [{ name: "muted", status: "warn", message: `not checked: ${messageOf(error)}`, fix: null }];
  }
}

async function checkTopic(gateway: Gateway): Promise<Check[]> {
  const config = gateway.config.current();
  return publicTopicChecks(config, (await askOverrides(gateway))?.url ?? config.notifier.url);
}

/** All that `belfry doctor` shows. Workers and the notifier are asked about what only they can see. */
export async function diagnose(gateway: Gateway): Promise<Check[]> {
  const { bus } = gateway;
  // The checks of the config, of the pools and of the secrets say these in more detail.
  const problems = (await findProblems(gateway))
    .filter(({ key }) => key !== "secrets:missing")
    .map(({ key, message, fix }): Check => ({ name: kindOfProblem(key), status: "fail", message, fix }))
    .filter(({ name }) => name !== "tasks" && name !== "pool");
  if (!bus.isConnected())
    return [
      ...configChecks(gateway.config.current(), basename(gateway.paths.config)),
      ...checkSecrets(gateway),
      ...problems,
    ];

  const asked = [...liveWorkers(gateway), ...liveBeats(gateway, "notifier").slice(0, 1)].map(
    async ({ id, service }): Promise<Check[]> => {
      const reply = await bus.calls.diagnose.ask(id, {}, ANSWER_MS);
      return (
        reply?.checks ?? [
          {
            name: service,
            status: "fail",
            message: `${id} did not answer`,
            fix: "look at its log, and restart it",
          },
        ]
      );
    },
  );
  const schedulers = liveBeats(gateway, "scheduler").length;
  const well = [
    ok("bus", "connected"),
    ...(schedulers > 0 ? [ok("scheduler", `${schedulers} running`)] : []),
  ];
  return [
    ...configChecks(gateway.config.current(), basename(gateway.paths.config)),
    ...(await checkConfigOwner(gateway.paths.config)),
    ...tokenChecks(gateway.config.access()?.token ?? ""),
    ...checkSecrets(gateway),
    ...well,
    ...checkPools(gateway),
    ...(await Promise.all(asked)).flat(),
    ...(await checkTopic(gateway)),
    ...problems,
    ...(await checkMutes(gateway)),
  ];
}
