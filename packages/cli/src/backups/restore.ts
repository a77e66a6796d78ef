import { existsSync } from "node:fs";
import { copyFile, mkdir, mkdtemp, readFile, realpath, rename, rm, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import {
  faultOfHistory,
  GATEWAY_LOCK,
  HISTORY_FILE,
  HISTORY_SUFFIXES,
  lockDataFolder,
} from "@belfry/history";
import { messageOf, type Paths, UserError, writeAtomically } from "@belfry/runtime";
import { KEY_FILE, secretFilesIn, VAULT_FILE } from "@belfry/secrets/files";
import { print } from "../terminal.ts";
import { needRoom } from "./disk-space.ts";

const CONFIG_FILE = "config.json";

function refuse(cause: unknown): never {
  throw new UserError(`nothing was restored: ${messageOf(cause)}`);
}

/** Copies the backup beside its destination and checks it there, so that nothing is replaced by what is short or damaged. */
async function stage(folder: string, names: string[], staging: string): Promise<void> {
  await needRoom(staging, (await stat(join(folder, HISTORY_FILE))).size).catch(refuse);
  for (const name of names) await copyFile(join(folder, name), join(staging, name)).catch(refuse);
  const fault = faultOfHistory(join(staging, HISTORY_FILE));
  if (fault) refuse(`the backup's ${HISTORY_FILE} cannot be used: ${fault}`);
}

async function replaceConfig(paths: Paths, content: Buffer, aside: string): Promise<void> {
  if (!existsSync(paths.config))
    return writeAtomically(paths.config, content, { owner: await stat(paths.root) });
  await copyFile(paths.config, join(aside, CONFIG_FILE));
  const before = await stat(paths.config);
  await writeAtomically(await realpath(paths.config), content, { owner: before, mode: before.mode & 0o777 });
}

/** Puts what `belfry backup` wrote in place of the config, the history and the secrets. Those are moved aside, not deleted. */
export async function restore(paths: Paths, given: string, flags: { json?: boolean }): Promise<void> {
  const folder = resolve(given);
  const absent = [CONFIG_FILE, HISTORY_FILE].find((name) => !existsSync(join(folder, name)));
  if (absent) refuse(`${folder} is not a backup, since it has no ${absent}`);
  const config = await readFile(join(folder, CONFIG_FILE)).catch(refuse);
  const lock = lockDataFolder(paths.data, GATEWAY_LOCK);
  if (!lock) refuse(`Belfry is running on ${paths.data}; stop it first`);

  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  const staging = await mkdtemp(join(paths.data, "restoring-"));
  try {
    const secrets = secretFilesIn(folder);
    await stage(folder, [HISTORY_FILE, ...secrets], staging);
    const aside = join(paths.data, `before-restore-${stamp}`);
    await mkdir(aside, { recursive: true, mode: 0o700 });
    await replaceConfig(paths, config, aside);
    for (const name of secretFilesIn(paths.data)) await copyFile(join(paths.data, name), join(aside, name));
    for (const name of HISTORY_SUFFIXES.map((suffix) => HISTORY_FILE + suffix))
      if (existsSync(join(paths.data, name))) await rename(join(paths.data, name), join(aside, name));
    for (const name of [...secrets, HISTORY_FILE]) await rename(join(staging, name), join(paths.data, name));
    if (secrets.includes(VAULT_FILE) && !secrets.includes(KEY_FILE))
      console.error(
        `warning: the backup has secrets and no ${KEY_FILE}; put that in ${paths.data}, or name it in BELFRY_SECRETS_KEY_FILE`,
      );
    print(flags, { folder, replaced: aside }, () => `Restored ${folder}. What it replaced is in ${aside}.`);
  } finally {
    await rm(staging, { recursive: true, force: true });
    lock.release();
  }
}
