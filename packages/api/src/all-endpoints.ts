// Every endpoint under its name, and the types that follow from a name.
import type { z } from "zod";
import { accessEndpoints } from "./access.ts";
import { alertEndpoints } from "./alerts.ts";
import { badgeEndpoints } from "./badges.ts";
import { chainEndpoints } from "./chains.ts";
import { channelEndpoints } from "./channels.ts";
import { dailyLogEndpoints } from "./daily-logs.ts";
import type { Endpoint } from "./endpoint.ts";
import { eventEndpoints } from "./events.ts";
import { heartbeatEndpoints } from "./heartbeats.ts";
import { muteEndpoints } from "./mutes.ts";
import { notificationEndpoints } from "./notifications.ts";
import { questionEndpoints } from "./questions.ts";
import { roomEndpoints } from "./rooms.ts";
import { runLogEndpoints } from "./run-logs.ts";
import { statisticsEndpoints } from "./run-statistics.ts";
import { runEndpoints } from "./runs.ts";
import { secretEndpoints } from "./secrets.ts";
import { settingsEndpoints } from "./settings.ts";
import { statusEndpoints } from "./status.ts";
import { strikeEndpoints } from "./strikes.ts";
import { taskEditEndpoints } from "./task-edits.ts";
import { taskEndpoints } from "./tasks.ts";
import { terminalEndpoints } from "./terminals.ts";
import { timelineEndpoints } from "./timeline.ts";
import { userEndpoints } from "./users.ts";

const all = {
  ...accessEndpoints,
  ...alertEndpoints,
  ...badgeEndpoints,
  ...chainEndpoints,
  ...channelEndpoints,
  ...dailyLogEndpoints,
  ...eventEndpoints,
  ...heartbeatEndpoints,
  ...muteEndpoints,
  ...notificationEndpoints,
  ...questionEndpoints,
  ...roomEndpoints,
  ...runEndpoints,
  ...runLogEndpoints,
  ...secretEndpoints,
  ...settingsEndpoints,
  ...statisticsEndpoints,
  ...statusEndpoints,
  ...strikeEndpoints,
  ...taskEditEndpoints,
  ...taskEndpoints,
  ...terminalEndpoints,
  ...timelineEndpoints,
  ...userEndpoints,
};
type All = typeof all;

export type EndpointName = keyof All;

/** The JSON that an endpoint answers with: `Reply<"GET /status">`. */
export type Reply<Name extends EndpointName> = All[Name]["reply"] extends string
  ? never
  : z.output<All[Name]["reply"]>;

/** The query and the body as a handler gets them: checked, and with their defaults. */
export type Query<Name extends EndpointName> = All[Name] extends { query: infer Schema }
  ? z.output<Schema>
  : unknown;
export type Body<Name extends EndpointName> = All[Name] extends { body: infer Schema }
  ? z.output<Schema>
  : unknown;

/** The query and the body as a client sends them. */
export type SentQuery<Name extends EndpointName> = All[Name] extends { query: infer Schema }
  ? z.input<Schema>
  : never;
export type SentBody<Name extends EndpointName> = All[Name] extends
  | { body: infer Schema }
  | { rawJson: infer Schema }
  ? z.input<Schema>
  : never;

/** Its type is spelled out so that code which takes any name keeps that name's query and body. */
export const ENDPOINTS: { [Name in EndpointName]: Endpoint<Query<Name>, Body<Name>> } = all;
