import { DEFAULT_LATE_AFTER, DEFAULT_PROBLEM_AFTER, DEFAULT_SUMMARY_INTERVAL } from "@belfry/protocol";
import { z } from "zod";
import { channelEntry } from "./channel-settings.ts";
import { warnOfStraySettings, warnOfStrayTasks } from "./misplaced.ts";
import { type Findings, ignored, type Path } from "./mistakes.ts";
import { PROXY_SETTINGS } from "./proxy-settings.ts";
import { check, group, warnOfSlips, withoutMisfits, withoutNulls } from "./section.ts";
import {
  address,
  daysOfWeek,
  duration,
  exactText,
  filledText,
  flag,
  isObject,
  listOf,
  mapOf,
  oneOf,
  priority,
  seconds,
  text,
  timeOfDay,
  timeZone,
  topic,
  webhookSecret,
  whole,
} from "./values.ts";
import { weeklyDigest } from "./weekly-digest.ts";

/** Python's names, and pino's. */
const level = oneOf([
  "notset",
  "trace",
  "debug",
  "info",
  "warning",
  "warn",
  "error",
  "critical",
  "fatal",
]).default("info");
const hours = duration(0.0001, 87_600, "hours", 3600).default(24);
const web = address("http", "https");
export const PUBLIC_NTFY = "https://ntfy.sh";
const MANY = 1_000_000_000;

const LATER_API = { ...PROXY_SETTINGS, visitor_chat: flag.default(false) };

const API = {
  enabled: flag.default(true),
  host: filledText.default("127.0.0.1"),
  port: whole(1, 65_535).default(8765),
  token: text.default("changeme"),
  logging_level: level,
  disable_docs: flag.default(false),
  public_url: web.optional(),
  ...LATER_API,
};

/** Added after the first release; see `withoutMisfits`. */
const LATER = {
  api: LATER_API,
  scheduler: {
    late_after: seconds().default(DEFAULT_LATE_AFTER),
    max_history_mb: whole(1, 100_000_000).optional(),
    weekly_digest: weeklyDigest.default(false),
  },
  ntfy: {
    summary_interval: seconds().default(DEFAULT_SUMMARY_INTERVAL),
    problem_after: seconds().default(DEFAULT_PROBLEM_AFTER),
  },
  /** Of a webhook or an MQTT route: the values of its status that resolve an alert. */
  source: { resolved: listOf(filledText).optional() },
  mqttRoute: { status: filledText.optional() },
};

const SCHEDULER = {
  max_workers: whole(1, 10_000).default(4),
  timezone: timeZone.optional(),
  log_dir: text.optional(),
  log_retention_days: whole(0, 100_000).default(30),
  drain_timeout: seconds().default(300),
  ping_url: text
    .refine(
      (url) => /^(https?:\/\/\S+|\$\{(\w+|secret:[\w-]+)\})$/.test(url),
      "this is not a URL; begin it with http:// or https://",
    )
    .optional(),
  ping_interval: seconds(1).default(300),
  ...LATER.scheduler,
};

const QUIET = {
  from: timeOfDay,
  to: timeOfDay,
  days_of_week: daysOfWeek.optional(),
  timezone: timeZone.optional(),
  tasks: listOf(exactText).optional(),
};

const NTFY = {
  enabled: flag.default(true),
  url: web.default(PUBLIC_NTFY),
  public_url: web.optional(),
  topic: topic.default("my-topic"),
  token: text.default(""),
  strike_limit: whole(0, MANY).default(10),
  strike_reset_hours: hours,
  global_cap: whole(0, MANY).default(100),
  global_cap_hours: hours,
  actions: flag.default(false),
  quiet: listOf(
    group(QUIET).refine(
      ({ from, to }) => from !== to,
      "this window is empty; for a whole day, use 00:00 to 23:59",
    ),
  ).default([]),
  ...LATER.ntfy,
};

/** How a source's alerts look on the phone. */
const LOOK = {
  topic: topic.optional(),
  title: filledText.optional(),
  priority: priority.optional(),
  tags: listOf(filledText).default([]),
};

const WEBHOOK = {
  secret: webhookSecret,
  /** Paths into a JSON body, with dots between the steps. */
  fields: group({
    message: filledText.optional(),
    title: filledText.optional(),
    key: filledText.optional(),
    status: filledText.optional(),
  }).prefault({}),
  ...LOOK,
  ...LATER.source,
};

const MQTT_ROUTE = {
  filter: filledText.refine(
    (filter) => /^((\+|[^/+#]*)\/)*(\+|#|[^/+#]*)$/.test(filter),
    "this is not a topic filter; + stands for one whole level, and # for the rest",
  ),
  field: filledText.default("notification"),
  ...LOOK,
  ...LATER.source,
  ...LATER.mqttRoute,
};

const MQTT = {
  url: address("mqtt", "mqtts", "ws", "wss"),
  username: text.optional(),
  password: exactText.optional(),
  routes: listOf(group(MQTT_ROUTE)).default([]),
};

const RULE = {
  match: listOf(filledText),
  task: exactText,
  label: filledText.optional(),
  params: mapOf(/./, "a parameter needs a name", exactText).default({}),
  confirm: flag.default(false),
  source: filledText.optional(),
};

const SUBSCRIPTION = { topic, url: web.optional(), token: text.optional() };

/** Sections of named entries that were added after the first release. An entry that does not fit is ignored. */
const LATER_SECTIONS = { locks: whole(1, 1000), subscriptions: group(SUBSCRIPTION), channels: channelEntry };

export const SETTINGS = {
  app_logging_level: level,
  api: group(API).prefault({}),
  scheduler: group(SCHEDULER).prefault({}),
  ntfy: group(NTFY).prefault({ enabled: false }),
  webhooks: mapOf(
    /^[\w-]{1,64}$/,
    "this cannot be part of a URL; use letters, digits, dashes and underscores",
    group(WEBHOOK),
  ).default({}),
  mqtt: group(MQTT).optional(),
  rules: listOf(group(RULE)).default([]),
  locks: z.record(z.string(), LATER_SECTIONS.locks).default({}),
  subscriptions: z.record(z.string(), LATER_SECTIONS.subscriptions).default({}),
  channels: z.record(z.string(), LATER_SECTIONS.channels).default({}),
};
const settingsSchema = group(SETTINGS);
export type Settings = z.infer<typeof settingsSchema>;

function withoutMisfitSettings(file: Record<string, unknown>, findings: Findings): Record<string, unknown> {
  const tidy = (section: unknown, fields: Record<string, z.ZodType>, ...at: Path) =>
    isObject(section) ? withoutMisfits(section, fields, at, findings) : section;
  const { webhooks, mqtt } = file;
  const tidied: Record<string, unknown> = { ...file };
  for (const name of ["api", "scheduler", "ntfy"] as const)
    if (isObject(file[name])) tidied[name] = tidy(file[name], LATER[name], name);
  if (isObject(webhooks)) {
    tidied.webhooks = Object.fromEntries(
      Object.entries(webhooks).map(([name, webhook]) => [
        name,
        tidy(webhook, LATER.source, "webhooks", name),
      ]),
    );
  }
  if (isObject(mqtt) && Array.isArray(mqtt.routes)) {
    const fields = { ...LATER.source, ...LATER.mqttRoute };
    tidied.mqtt = {
      ...mqtt,
      routes: mqtt.routes.map((route, n) => tidy(route, fields, "mqtt", "routes", n)),
    };
  }
  for (const [name, entry] of Object.entries(LATER_SECTIONS)) {
    const section = withoutNulls(file[name]);
    const readers = Object.fromEntries(Object.keys(Object(section)).map((key) => [key, entry]));
    tidied[name] = isObject(section) ? withoutMisfits(section, readers, [name], findings) : {};
    if (!isObject(section))
      findings.warnings.push(ignored([name], 'this should be an object, such as {"name": ...}'));
  }
  return tidied;
}

export function readSettings(written: Record<string, unknown>, findings: Findings): Settings | undefined {
  const file = withoutMisfitSettings(written, findings);
  const sections = [...Object.keys(SETTINGS), "defaults", "tasks"];
  warnOfSlips(file, sections, [], findings);
  warnOfStrayTasks(file, sections, [], findings);
  warnOfStraySettings(file, sections, { api: API, scheduler: SCHEDULER, ntfy: NTFY }, findings);
  for (const [name, shape] of Object.entries({ api: API, scheduler: SCHEDULER, ntfy: NTFY, mqtt: MQTT })) {
    warnOfSlips(file[name], Object.keys(shape), [name], findings);
  }
  const within = (section: unknown, name: string) => (isObject(section) ? section[name] : undefined);
  const collections = [
    [["webhooks"], file.webhooks, WEBHOOK],
    [["subscriptions"], written.subscriptions, SUBSCRIPTION],
    [["rules"], file.rules, RULE],
    [["ntfy", "quiet"], within(file.ntfy, "quiet"), QUIET],
    [["mqtt", "routes"], within(file.mqtt, "routes"), MQTT_ROUTE],
  ] as const;
  for (const [at, items, shape] of collections) {
    const named = isObject(items) ? Object.entries(items) : [];
    const entries = Array.isArray(items) ? [...items.entries()] : named;
    for (const [step, item] of entries) warnOfSlips(item, Object.keys(shape), [...at, step], findings);
  }

  // py-scheduler's users turn ntfy off and leave its topic blank.
  const blankTopic =
    isObject(file.ntfy) && file.ntfy.topic === "" && flag.safeParse(file.ntfy.enabled).data === false;
  return check(
    settingsSchema,
    blankTopic && isObject(file.ntfy) ? { ...file, ntfy: { ...file.ntfy, topic: null } } : file,
    [],
    findings,
  );
}
