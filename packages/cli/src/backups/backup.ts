import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { backUpHistory, HISTORY_FILE, usedBytesOfHistory } from "@belfry/history";
import { messageOf, type Paths, UserError, writeAtomically } from "@belfry/runtime";
import { secretFilesIn } from "@belfry/secrets/files";
import { print } from "../terminal.ts";
import { needRoom } from "./disk-space.ts";

/** Reads the files themselves and not the API, which never gives out the config's secrets. */
export async function backup(
  paths: Paths,
  given: string | undefined,
  flags: { json?: boolean },
): Promise<void> {
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  const folder = resolve(given ?? join(paths.data, "backups", stamp));
  const source = join(paths.data, HISTORY_FILE);
  const files = { config: join(folder, "config.json"), history: join(folder, HISTORY_FILE) };
  const absent = [paths.config, source].find((path) => !existsSync(path));
  if (absent)
    throw new UserError(
      `there is no ${absent}; run this where the gateway runs, with its --config and BELFRY_DATA_DIR`,
    );
  if (Object.values(files).some(existsSync) || secretFilesIn(folder).length > 0)
    throw new UserError(`${folder} already holds a config, a history or secrets; name a new folder`);

  const secrets = secretFilesIn(paths.data);
  const copies = secrets.map((name) => join(folder, name));
  try {
    const isNew = await mkdir(folder, { recursive: true, mode: 0o700 });
    // It holds the tokens, and may be copied into any repository.
    if (isNew) await writeFile(join(folder, ".gitignore"), "*\n");
    await needRoom(folder, usedBytesOfHistory(source));
    backUpHistory(source, files.history);
    for (const name of secrets)
      await writeAtomically(join(folder, name), await readFile(join(paths.data, name)));
    await writeAtomically(files.config, await readFile(paths.config));
  } catch (error) {
    // Half a backup would be taken for a whole one.
    for (const file of [files.history, ...copies]) await rm(file, { force: true }).catch(() => {});
    throw new UserError(`no backup was made in ${folder}: ${messageOf(error)}`);
  }
  print(flags, { folder, ...files, secrets: copies }, () => folder);
}
