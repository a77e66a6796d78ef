import { referencedVariables, shellQuoteIfNeeded } from "@belfry/protocol";
import { AT_BOOT, type Job } from "./job.ts";
import { asUser, loginOf } from "./other-user.ts";
import type { Machine } from "./user-column.ts";

interface Reading {
  /** Whether lines have a user column. */
  system: boolean;
  /** The zone in which cron reads times when the file names none. Undefined where that is not known. */
  timezone: string | undefined;
  /** How many runs a worker takes at once. */
  seats: number;
}

interface LocalContext extends Reading, Machine {
  ssh?: undefined;
  /** Who Belfry will run the jobs as. */
  user: string;
}

/** The crontab is this machine's, or that of the host at `ssh`, of which nothing else is known. */
export type CronContext = LocalContext | (Reading & { ssh: string });

/** The fields of a task that does what a line does. */
export interface CronTask {
  name?: string;
  command: string;
  stdin?: string;
  frequency: "cron" | "startup";
  cron?: string;
  timezone?: string;
  ssh?: string;
  cwd?: string;
  env: Record<string, string>;
  timeout: 0;
  overlap: "allow" | "skip";
  max_parallel?: number;
  catch_up: "none";
  jitter?: number;
  notify_on_failure?: false;
  channels?: string[];
}

/** What the lines above a job have set. */
export interface Preamble {
  variables: Map<string, string>;
  mailIsOff: boolean;
  mailTo?: string[];
  mailFrom?: string;
  jitter: number;
}

export const shellOf = ({ variables }: Preamble) => variables.get("SHELL") || "/bin/sh";

type Variables = Record<string, string>;
type Placement = Pick<CronTask, "command" | "ssh" | "cwd" | "env">;

/** Moves the variables that `isExported` picks out of `env`, and into the command. */
function withExports(
  command: string,
  variables: Variables,
  isExported: (name: string, value: string) => boolean,
) {
  const entries = Object.entries(variables);
  const exports = entries
    .filter((entry) => isExported(...entry))
    .map(([name, value]) => `export ${name}=${shellQuoteIfNeeded(value)}; `);
  return {
    command: exports.join("") + command,
    env: Object.fromEntries(entries.filter((entry) => !isExported(...entry))),
  };
}

/** Cron takes a value to the letter. A task's `env` would fill in a ${NAME}, so the command sets those. */
const wouldBeFilledIn = (_: string, value: string) => referencedVariables(value).length > 0;

function onThisMachine(
  command: string,
  own: Variables,
  shell: string,
  user: string,
  context: LocalContext,
): Placement {
  const home = own.HOME ?? context.homeOf(user) ?? context.homeOf(context.user);
  const placed = withExports(command, own, wouldBeFilledIn);
  return {
    command: placed.command,
    ...(home && { cwd: home }),
    env: { SHELL: shell, ...(home && { HOME: home }), LOGNAME: user, ...placed.env },
  };
}

/** The login there gives HOME and LOGNAME, and the PATH unless the crontab has one. */
function onHost(
  command: string,
  own: Variables,
  shell: string,
  user: string | undefined,
  ssh: string,
): Placement {
  const variables = { SHELL: shell, ...own };
  // In a PATH, `env` also fills in $NAME and ~.
  const isLiteral = (name: string, value: string) =>
    value.includes("${") || (name === "PATH" && /[$~]/.test(value));
  if (user === undefined || user === loginOf(ssh))
    return { ...withExports(command, variables, isLiteral), ssh, cwd: own.HOME || "~" };

  const isReset = (name: string) => /^(SHELL|HOME|PATH|USER|LOGNAME)$/.test(name);
  const inner = withExports(
    `cd 2>/dev/null || cd /; ${command}`,
    variables,
    (name, value) => isReset(name) || isLiteral(name, value),
  );
  return { command: asUser(user, inner.command, Object.keys(inner.env)), ssh, cwd: "~", env: inner.env };
}

/** Importing again knows a job by its host, command, stdin, cron, zone and env, so these must come out as they always have. */
export function taskOf(job: Job, preamble: Preamble, context: CronContext): CronTask {
  const { CRON_TZ: zone, ...own } = Object.fromEntries(preamble.variables);
  const shell = shellOf(preamble);
  const line =
    shell === "/bin/sh"
      ? job.command
      : `exec ${shellQuoteIfNeeded(shell)} -c ${shellQuoteIfNeeded(job.command)}`;
  const { command, ...place } =
    context.ssh === undefined
      ? onThisMachine(line, own, shell, job.user ?? context.user, context)
      : onHost(line, own, shell, job.user, context.ssh);
  const timezone = zone || context.timezone;
  return {
    command,
    ...(job.stdin !== undefined && { stdin: job.stdin }),
    ...(job.cron === AT_BOOT ? { frequency: "startup" } : { frequency: "cron", cron: job.cron }),
    ...(timezone && { timezone }),
    ...place,
    timeout: 0,
    ...(job.single ? { overlap: "skip" } : { overlap: "allow", max_parallel: context.seats >= 4 ? 2 : 1 }),
    catch_up: "none",
    ...(preamble.jitter > 0 && { jitter: preamble.jitter }),
    ...(preamble.mailIsOff && { notify_on_failure: false }),
  };
}
