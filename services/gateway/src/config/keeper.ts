import { statSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import {
  apiAccess,
  type Config,
  ConfigError,
  formatMistake,
  keepLastGood,
  type Mistake,
  readConfig,
  secretsOfApiToken,
} from "@belfry/config";
import { isReservedTopic, type SecretLookup, type Task } from "@belfry/protocol";
import { type Logger, messageOf, oneAtATime, sleep, UserError } from "@belfry/runtime";
import type { OwnProblems } from "../problems/own-problems.ts";
import type { SecretStore } from "../secrets/store.ts";

export type ConfigKeeper = Awaited<ReturnType<typeof openConfig>>;

interface KeeperOptions {
  path: string;
  env: NodeJS.ProcessEnv;
  log: Logger;
  ownProblems: OwnProblems;
  secrets: SecretStore;
  /** Whether to serve HTTP, if the config also says so. */
  api: boolean;
}

/** How long a file that has changed must stand still to count as saved. */
const SETTLE_MS = 100;

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return "absent";
  }
}

/** What changed between two configs, in a few words. Undefined for nothing. */
function differenceOf(before: Config, after: Config): string | undefined {
  const settingsOf = ({
    tasks,
    inherited,
    ownFields,
    invalidTasks,
    invalidAndDisabled,
    lostSections,
    errors,
    warnings,
    digest,
    ...settings
  }: Config) => settings;
  const keys = new Set([...before.tasks.keys(), ...after.tasks.keys()]);
  const changed = [...keys].filter((key) => before.tasks.get(key) !== after.tasks.get(key));
  if (!isDeepStrictEqual(settingsOf(before), settingsOf(after))) changed.unshift("settings");
  return changed.length > 0
    ? changed.slice(0, 10).join(", ") + (changed.length > 10 ? ` and ${changed.length - 10} more` : "")
    : undefined;
}

/** Holds the config that is in force. It is only ever replaced by a good one. Rejects if the first is bad. */
export async function openConfig({ path, env, log, ownProblems, secrets, api }: KeeperOptions) {
  let readStamp = stampOf(path);
  let current = await readConfig(path);
  const serving = api && current.api.enabled;
  if (serving && secrets.fault() && secretsOfApiToken(current.api, env).length > 0)
    throw new UserError(
      `api.token is a stored secret, and ${secrets.fault()}; restore that, or set BELFRY_TOKEN`,
    );
  let access = serving ? apiAccess(current, env, secrets.get) : undefined;
  const listeners: (() => void)[] = [];
  const serially = oneAtATime();

  const describe = (mistakes: Mistake[]) => mistakes.map((mistake) => formatMistake(mistake, basename(path)));

  function report(before: Mistake[]) {
    const old = new Set(before.map(({ path, message }) => path + message));
    const fresh = (mistakes: Mistake[]) =>
      describe(mistakes.filter(({ path, message }) => !old.has(path + message)).slice(0, 100));
    for (const line of fresh(current.errors)) log.error(line);
    for (const line of fresh(current.warnings)) log.warn(line);

    // A new error leads, since it is the one that the user has not heard of.
    const errors = [...current.lostSections, ...current.errors];
    const first = fresh(errors)[0] ?? describe(errors.slice(0, 1))[0];
    const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
    if (first) ownProblems.raise("tasks", first + more, { causes: errors.map(({ path }) => path) });
    else ownProblems.clear("tasks");
  }
  report([]);

  /** The token must be safe where we are listening now, whatever the file says of the host. */
  function accessUnder(config: Config, stored: SecretLookup) {
    return (
      access && {
        ...access,
        token: apiAccess({ ...config, api: { ...config.api, host: access.host } }, env, stored).token,
      }
    );
  }

  function adopt(next: Config) {
    const [lost] = next.lostSections.filter(({ path }) =>
      current.lostSections.every((old) => old.path !== path),
    );
    if (lost) throw new ConfigError([lost], basename(path));
    access = accessUnder(next, secrets.get);
    if (access && (next.api.host !== current.api.host || next.api.port !== current.api.port))
      log.warn("a new api.host or api.port applies at the next start");
    // The user must hear of this error, and could not on that topic.
    if (isReservedTopic(next.notifier.topic)) next.notifier.topic = current.notifier.topic;
    keepLastGood(next, (key) => current.tasks.get(key), current);
    // A task that has not changed stays the same object, so that nothing else has to compare it in depth.
    for (const [key, task] of current.tasks)
      if (isDeepStrictEqual(task, next.tasks.get(key))) next.tasks.set(key, task);
    const before = [...current.lostSections, ...current.errors, ...current.warnings];
    current = next;
    report(before);
    ownProblems.clear("config");
    for (const listener of listeners) listener();
  }

  /** Resolves to what changed. */
  const reload = (known?: Config) =>
    serially(async () => {
      const before = current;
      readStamp = stampOf(path);
      try {
        const next = await readConfig(path, known === current ? known : undefined);
        if (next !== current) adopt(next);
      } catch (error) {
        ownProblems.raise(
          "config",
          `the config was not loaded, and the last good one stays: ${messageOf(error)}`,
        );
        throw error;
      }
      return differenceOf(before, current);
    });

  return {
    current: () => current,
    /** Undefined when there is no API. */
    access: () => access,
    mistakes: () => ({ errors: describe(current.errors), warnings: describe(current.warnings) }),
    onChange(listener: () => void): void {
      listeners.push(listener);
    },
    reload: () => reload(),

    /** Runs an edit of the file, and puts its result in force. */
    edit: (write: (path: string) => Promise<Config>) => serially(async () => adopt(await write(path))),

    /** Runs a change of the stored secrets, and puts in force all that follows from them. */
    changeSecrets: (change: () => Promise<unknown>) =>
      serially(async () => {
        await change();
        access = accessUnder(current, secrets.get);
        for (const listener of listeners) listener();
      }),

    /** Throws if `api.token` would be unsafe or unusable with these secrets. */
    checkToken(stored: SecretLookup): void {
      accessUnder(current, stored);
    },

    /** For the tasks that are invalid in the file, and whose last good form only the bus still has. */
    restore(onBus: (key: string) => Task | undefined): void {
      const before = [...current.lostSections, ...current.errors, ...current.warnings];
      keepLastGood(current, onBus);
      report(before);
    },

    /** Reloads the file once it has changed and then stood still, so never in mid-save. Never rejects. */
    async reloadIfSaved(): Promise<string | undefined> {
      const stamp = stampOf(path);
      if (stamp === readStamp) return undefined;
      await sleep(SETTLE_MS);
      const saved = stamp === stampOf(path) && stamp !== readStamp;
      // What an edit through the API saved is in force already.
      return saved
        ? reload(ownProblems.has("config") ? undefined : current).catch(() => undefined)
        : undefined;
    },
  };
}
