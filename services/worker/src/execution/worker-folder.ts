import { existsSync } from "node:fs";
import { mkdir, mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shellQuote } from "@belfry/protocol";
import { CLI_FILE } from "../installation.ts";
import { startDirectLauncher } from "./direct-launcher.ts";
import { createPipes } from "./pipes.ts";
import { listenToScripts, type ScriptServices } from "./script-socket.ts";
import { createWarmLauncher } from "./warm-launcher.ts";

/** A socket's path may be little over 100 bytes. */
const LONGEST_TMPDIR = 60;

export type WorkerFolder = Awaited<ReturnType<typeof openWorkerFolder>>;

/** A private folder with all that running scripts takes: pipes, a socket, a launcher and the `belfry` command. */
export async function openWorkerFolder(services: ScriptServices, path: string | undefined) {
  const folder = await mkdtemp(
    join(Buffer.byteLength(tmpdir()) > LONGEST_TMPDIR ? "/tmp" : tmpdir(), "belfry-worker-"),
  );
  const direct = startDirectLauncher(folder);
  const launcher = createWarmLauncher(path, direct.launch);
  const bin = join(folder, "bin");
  const socket = join(folder, "socket");
  await mkdir(bin);
  await writeFile(
    join(bin, "belfry"),
    `#!/bin/sh\nexec ${shellQuote(process.execPath)} ${shellQuote(CLI_FILE)} "$@"\n`,
    { mode: 0o700 },
  );
  const stopListening = await listenToScripts(socket, services);
  const openPipe = createPipes(folder);
  return {
    folder,
    bin,
    socket,
    launch: launcher.launch,
    openPipe,
    /** Systems clear old files out of their temporary folder, and a worker runs for months. */
    isIntact: () => existsSync(socket) && existsSync(join(bin, "belfry")),
    async close(): Promise<void> {
      stopListening();
      await Promise.all([launcher.close(), direct.close()]);
    },
  };
}
