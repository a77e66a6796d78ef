import { DEFAULT_POOL } from "@belfry/protocol";
import { VERSION } from "@belfry/runtime";
import { seesTaskKey, tasksSeenBy } from "../access/scope.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE, type Route } from "../http/route.ts";
import { diagnose } from "./diagnosis.ts";
import {
  describeProblems,
  describeStrikes,
  findProblems,
  liveBeats,
  liveWorkers,
  serviceCounts,
  whyNotReady,
} from "./services.ts";
import { findUnheard } from "./unheard.ts";

export function statusRoutes(route: Route, gateway: Gateway): void {
  const { bus, config, history, metrics, recorder } = gateway;
  const startedAt = performance.now();
  // These answer with the bus away too, since that is when they are most wanted.
  const readBus = () =>
    Promise.all([
      findProblems(gateway),
      bus.requests.depths().catch(() => new Map<string, number>()),
      bus.outbox.waiting().catch(() => 0),
    ]);

  route("GET /healthz", () => ({
    status: "ok" as const,
  }));

  route("GET /readyz", () => {
    const why = whyNotReady(gateway);
    if (why) throw new Refusal(503, why);
    return { status: "ok" as const };
  });

  route("GET /status", async ({ caller }) => {
    const [[problems, depths, outbox], strikes] = await Promise.all([
      readBus(),
      bus.notifierState.report(Date.now()).catch(() => undefined),
    ]);
    const tasks = tasksSeenBy(gateway, caller);
    const isSeen = ([pool]: [string, number]) => !caller.scope || tasks.some((task) => task.pool === pool);
    return {
      scheduler_running: liveBeats(gateway, "scheduler").length > 0,
      uptime_seconds: Math.round((performance.now() - startedAt) / 100) / 10,
      task_count: tasks.length,
      enabled_count: tasks.filter(({ enabled }) => enabled).length,
      strikes: describeStrikes(gateway, caller, strikes),
      version: VERSION,
      timezone: config.current().history.timezone,
      bus: { connected: bus.isConnected() },
      services: serviceCounts(gateway),
      queues: Object.fromEntries([...depths].filter(isSeen)),
      outbox,
      bad_messages: bus.badMessages(),
      problems: describeProblems(gateway, caller, problems),
      unheard: await findUnheard(gateway, strikes, caller),
      config: caller.scope ? { errors: [], warnings: [] } : config.mistakes(),
    };
  });

  route("GET /workers", ({ caller }) => {
    const isSeen = (id: string) =>
      !caller.scope || seesTaskKey(gateway, caller, history.runs.get(id)?.task_key);
    const workers = liveWorkers(gateway).map(({ id, host, version, started_at, worker }) => ({
      id,
      host,
      version,
      started_at: iso(started_at),
      ...worker,
      running: worker.running.filter(isSeen),
    }));
    return { count: workers.length, workers };
  });

  route("GET /metrics", async () => {
    const [problems, depths, outboxDepth] = await readBus();
    const tasks = [...config.current().tasks.values()];
    const pools = new Set([DEFAULT_POOL, ...tasks.map(({ pool }) => pool), ...depths.keys()]);
    const text = await metrics.render({
      queueDepth: [...pools].map((pool) => [pool, depths.get(pool) ?? 0]),
      lastSuccess: tasks.flatMap(({ key }) =>
        history.runs
          .latest({ task_key: key, statuses: ["success"] }, 1)
          .map((run): [string, number] => [key, run.ts / 1000 + (run.duration_s ?? 0)]),
      ),
      services: Object.entries(serviceCounts(gateway)),
      outboxDepth,
      problems: problems.length,
      badMessages: bus.badMessages(),
    });
    return new Response(text, { headers: { "Content-Type": metrics.contentType } });
  });

  route("POST /diagnosis", async () => ({ checks: await diagnose(gateway) }));

  route("POST /scheduler/stop", async ({ caller, gone }) => {
    await recorder.audit(caller.name, "scheduler.stop");
    if (gone.aborted) gateway.requestStop();
    gone.addEventListener("abort", gateway.requestStop);
    return DONE;
  });
}
