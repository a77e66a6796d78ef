import type { EndpointName } from "@belfry/api";
import { Hono } from "hono";
import { auditRoutes } from "../access/audit-routes.ts";
import { createGuesses } from "../access/guesses.ts";
import { tokenRoutes } from "../access/token-routes.ts";
import { alertRoutes } from "../alerts/routes.ts";
import { badgeRoutes } from "../badges/routes.ts";
import { chainRoutes } from "../chains/routes.ts";
import { pushRoutes } from "../channels/push-routes.ts";
import { channelRoutes } from "../channels/routes.ts";
import type { Gateway } from "../context.ts";
import { digestRoutes } from "../digest/routes.ts";
import { eventRoutes } from "../events/routes.ts";
import { pingRoutes } from "../heartbeats/routes.ts";
import { muteRoutes } from "../mutes/routes.ts";
import { buttonCors } from "../notifications/button-cors.ts";
import { notificationRoutes } from "../notifications/routes.ts";
import { questionRoutes } from "../questions/routes.ts";
import type { RoomsOnDemand } from "../rooms/on-demand.ts";
import { roomRoutes } from "../rooms/routes.ts";
import { logRoutes } from "../runs/log-routes.ts";
import { runRoutes } from "../runs/routes.ts";
import { statisticsRoutes } from "../runs/statistics-routes.ts";
import { secretRoutes } from "../secrets/routes.ts";
import { settingsRoutes } from "../settings/routes.ts";
import { statusRoutes } from "../status/routes.ts";
import { strikeRoutes } from "../strikes/routes.ts";
import { taskEditRoutes } from "../tasks/edit-routes.ts";
import { taskRoutes } from "../tasks/routes.ts";
import { terminalRoutes } from "../terminals/routes.ts";
import { timelineRoutes } from "../timeline/routes.ts";
import { hookRoutes } from "../triggers/hook-routes.ts";
import { ownRoutes } from "../users/own-routes.ts";
import { signInRoutes } from "../users/sign-in-routes.ts";
import { userRoutes } from "../users/user-routes.ts";
import { clientOf } from "./client.ts";
import { addPages, CONTENT_POLICY } from "./pages.ts";
import { replyTo } from "./refusal.ts";
import { type App, createRouter } from "./route.ts";
import { proxyMatcher } from "./trusted-proxies.ts";

/** In order: `/tasks/strikes` and `/tasks/reload` must come before `/tasks/{key}`. */
const GROUPS = [
  ["Status", statusRoutes],
  ["Status", eventRoutes],
  ["Strikes and mutes", strikeRoutes],
  ["Strikes and mutes", muteRoutes],
  ["Tasks", taskEditRoutes],
  ["Tasks", taskRoutes],
  ["Tasks", hookRoutes],
  ["Runs", runRoutes],
  ["Runs", chainRoutes],
  ["Runs", statisticsRoutes],
  ["Runs", timelineRoutes],
  ["Terminals", terminalRoutes],
  ["Logs", logRoutes],
  ["Notifications", notificationRoutes],
  ["Notifications", digestRoutes],
  ["Questions", questionRoutes],
  ["Alerts", alertRoutes],
  ["Heartbeats", pingRoutes],
  ["Settings", settingsRoutes],
  ["Channels", channelRoutes],
  ["Channels", pushRoutes],
  ["Badges", badgeRoutes],
  ["Secrets", secretRoutes],
  ["Access", signInRoutes],
  ["Access", ownRoutes],
  ["Access", userRoutes],
  ["Access", tokenRoutes],
  ["Access", auditRoutes],
] as const;

const HEADERS = {
  "Content-Security-Policy": CONTENT_POLICY,
  "Cache-Control": "no-store",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** These come with every key that is typed. */
const PER_KEY = /^\/(runs\/[^/]+\/input|shares\/report)$/;

/** Without the secrets that some paths carry. */
const loggable = (path: string) =>
  path
    .replace(/^(.*?\/(?:actions|badges|ping|push\/subscriptions|webhooks\/[^/]+))\/.*/s, "$1/...")
    .slice(0, 300);

export function createApp(gateway: Gateway, rooms: RoomsOnDemand): App {
  const app: App = new Hono();
  const accessLog = gateway.log.child({});
  const matcherFor = proxyMatcher();

  app.use(async (c, next) => {
    const started = performance.now();
    const { api } = gateway.config.current();
    const { incoming } = c.env;
    const client = clientOf(
      incoming,
      incoming.socket.remoteAddress ?? "",
      api,
      await matcherFor(api.trusted_proxies),
    );
    c.set("client", client);
    await next();
    for (const [name, value] of Object.entries(HEADERS))
      if (!c.res.headers.has(name)) c.res.headers.set(name, value);
    accessLog.level = gateway.config.current().api.logging_level;
    const { method, path } = c.req;
    const level =
      path === "/healthz" || path === "/readyz" || (c.res.ok && PER_KEY.test(path)) ? "debug" : "info";
    accessLog[level](
      { status: c.res.status, ms: Math.round(performance.now() - started), address: client.address },
      `${method} ${loggable(path)}`,
    );
  });
  app.use("/actions/*", buttonCors);
  app.onError((error) => replyTo(error, gateway.log));

  const guesses = createGuesses(gateway.log, gateway.signal);
  const tags = new Map<EndpointName, string>();
  const routerOf = (tag: string) => createRouter(app, gateway, guesses, (name) => tags.set(name, tag));
  for (const [tag, addRoutes] of GROUPS) addRoutes(routerOf(tag), gateway);
  roomRoutes(routerOf("Conversations"), gateway, rooms);
  addPages(app, gateway, tags);
  return app;
}
