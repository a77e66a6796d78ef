import { isAbsolute, relative, resolve } from "node:path";
import {
  LIMITS,
  type ReadValues,
  SECRET_FIELDS,
  shapeOf,
  TASK_FIELDS,
  type Task,
  taskSchema,
} from "@belfry/protocol";
import { z } from "zod";
import { type Defaults, inherit, warningsPlaced } from "./defaults.ts";
import { FIELD_NAMES, LENIENT_FIELDS, PARAM_FIELDS, readerOf } from "./field-readers.ts";
import { withoutStrayAfter } from "./joins.ts";
import { warnOfStrayTasks } from "./misplaced.ts";
import type { Finding, Findings, Path } from "./mistakes.ts";
import { whyRefused } from "./params.ts";
import { faultsOfPlace, withoutUnreadFields } from "./read-place.ts";
import { readSchedule, warningsAbout, withImpliedFrequency } from "./read-schedule.ts";
import { check, warnOfSlips, withoutMisfits, withoutNulls } from "./section.ts";
import { warningsAboutTask } from "./task-warnings.ts";
import { isObject } from "./values.ts";

const fieldsSchema = z.object(shapeOf<ReadValues<typeof TASK_FIELDS>>(TASK_FIELDS, readerOf));
const secretsSchema = z.object(shapeOf<ReadValues<typeof SECRET_FIELDS>>(SECRET_FIELDS, readerOf));

/**
 * V8 makes a slow and far larger object of one that gains this many fields one by one, as in a spread. So each task
 * starts as a copy of this one, which has them all, and which JSON.parse has laid out compactly.
 */
const BLANK_TASK: object = JSON.parse(
  JSON.stringify(Object.fromEntries(Object.keys(taskSchema.shape).map((name) => [name, null]))),
);

const PING_SECRET = /^([\w-]{16,128}|\$\{(\w+|secret:[\w-]+)\})$/;

/** The webhook's or the heartbeat's secret in a task that has a fault elsewhere. */
export function secretIn(written: unknown): string | undefined {
  const { secret, webhook } = secretsSchema.safeParse(withoutNulls(written)).data ?? {};
  return webhook?.secret ?? (secret && PING_SECRET.test(secret) ? secret : undefined);
}

export interface TaskContext {
  root: string;
  timezone: string;
  late_after: number;
  now: number;
  defaults: Defaults;
  locks: Map<string, number>;
  /** The keys of all tasks, valid or not. */
  declared: Set<string>;
}

function* faultsOf(task: Task, root: string): Generator<Finding> {
  const { key, script, command, code, schedule } = task;
  if (key.trim() === "" || [...key].length > LIMITS.taskKeyLength || /\p{Surrogate}/u.test(key)) {
    yield {
      at: [],
      message: `a task's key is text of 1 to ${LIMITS.taskKeyLength} characters, which is the limit`,
    };
  }
  if (schedule.frequency !== "heartbeat" && code === null && (script === null) === (command === null)) {
    yield {
      at: [script ? "command" : "script"],
      message: 'a task needs "script", "command" or "code"; give one of them',
    };
  }
  if (script !== null && /^(\.\.(\/|$)|$)/.test(relative(root, resolve(root, script)))) {
    yield {
      at: ["script"],
      message: 'a script must lie inside the config\'s folder; move it there, or use "command"',
    };
  }
  if (Buffer.byteLength(JSON.stringify(task)) > LIMITS.taskBytes) {
    yield {
      at: [],
      message: `this task is over the limit of ${LIMITS.taskBytes / 1024} KiB; move its long text into a script`,
    };
  }
  const variables = new Set<string>();
  for (const [name, param] of Object.entries(task.params)) {
    const refusal = param.default === undefined ? undefined : whyRefused(param, param.default);
    if (refusal) yield { at: ["params", name, "default"], message: refusal };
    if (variables.has(name.toUpperCase()))
      yield { at: ["params", name], message: "another parameter differs only in letter case; rename one" };
    variables.add(name.toUpperCase());
  }
}

/** Warns of slips in each parameter. An older config was free to hold anything in its `secret`. */
function withoutParamMisfits(params: Record<string, unknown>, at: Path, findings: Findings) {
  const fitting = Object.entries(params).map(([name, param]) => {
    if (!isObject(param)) return [name, param];
    const place = [...at, "params", name];
    warnOfSlips(param, Object.keys(PARAM_FIELDS), place, findings);
    return [name, withoutMisfits(param, { secret: PARAM_FIELDS.secret }, place, findings)];
  });
  return Object.fromEntries(fitting);
}

/** Undefined for a task with faults, which are added to the findings. */
export function readTask(
  key: string,
  value: unknown,
  { root, timezone, late_after, now, defaults, locks, declared }: TaskContext,
  findings: Findings,
) {
  const at: Path = ["tasks", key];
  const own = isObject(value) ? withoutNulls(value) : undefined;
  if (!isObject(own)) {
    findings.errors.push({ at, message: "a task should be an object; put its fields in { }" });
    return;
  }
  // A form that was left blank saves an empty text.
  for (const field of ["topic", "timezone", "pool"]) if (own[field] === "") delete own[field];
  warnOfSlips(own, FIELD_NAMES, at, findings);
  warnOfStrayTasks(own, FIELD_NAMES, at, findings);
  if (isObject(own.params)) own.params = withoutParamMisfits(own.params, at, findings);
  const usable = withoutStrayAfter(withoutMisfits(own, LENIENT_FIELDS, at, findings), declared, at, findings);
  const { given, inherited } = inherit(key, withImpliedFrequency(usable, defaults.fields), defaults);
  const fitting = withoutUnreadFields(given, at, findings);
  const fields = check(fieldsSchema, fitting, at, findings);
  const secrets = check(secretsSchema, fitting, at, findings);
  const schedule = readSchedule(given, at, findings);
  if (!fields || !secrets || !schedule) return undefined;

  const { secret, webhook } = secrets;
  const runsHere = schedule.frequency !== "heartbeat";
  const script = (runsHere && fields.script) || null;
  const command = runsHere && fields.command?.trim() ? fields.command : null;
  const task: Task = {
    ...BLANK_TASK,
    ...fields,
    key,
    schedule,
    late_after: fields.late_after ?? late_after,
    name: fields.name || key,
    // Workers may have the project in another place.
    script: script && isAbsolute(script) ? relative(root, script) || script : script,
    command,
    // Beside either of those, it may be an older config's own key.
    code: runsHere && !script && !command && fields.code?.trim() ? fields.code : null,
    cwd: fields.cwd || null,
    timezone: fields.timezone ?? timezone,
    retries: runsHere ? fields.retries : 0,
    on_success: [...new Set(fields.on_success)],
    on_failure: [...new Set(fields.on_failure)],
    after: [...new Set(fields.after)],
    tags: [...new Set(fields.tags)],
    description: fields.description?.trim() || null,
    lock: (runsHere && fields.lock) || null,
    lock_limit: locks.get(fields.lock ?? "") ?? 1,
    has_webhook: runsHere && webhook !== null,
    // `linkJoins` fills these in, once all tasks are known.
    joins: [],
    leads_to_join: false,
  };
  const faults = [...faultsOf(task, root), ...faultsOfPlace(task, given)];
  if (secret && !runsHere && !PING_SECRET.test(secret)) {
    faults.push({
      at: ["secret"],
      message: "a secret is 16 to 128 letters, digits, dashes and underscores; remove it to have one made",
    });
  }
  findings.errors.push(...faults.map((fault) => ({ ...fault, at: [...at, ...fault.at] })));
  if (faults.length > 0) return undefined;
  findings.warnings.push(...warningsPlaced([...warningsAboutTask(task, given)], at, inherited, defaults));
  if (task.enabled) findings.warnings.push(...warningsAbout(schedule, task.timezone, at, now));
  return { task, inherited, secret: runsHere ? webhook?.secret : secret || undefined };
}
