import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { type AddressInfo, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPO = fileURLToPath(new URL("../..", import.meta.url));

/** Registers something to undo. Tests pass vitest's `onTestFinished`, which undoes the newest first. */
export type Defer = (undo: () => unknown) => void;

export function scratchFolder(defer: Defer) {
  const folder = mkdtempSync(join(tmpdir(), "belfry-test-"));
  defer(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** A PATH that has only what a worker itself needs. */
export function pathWithoutPython(defer: Defer) {
  const folder = scratchFolder(defer);
  symlinkSync("/usr/bin/mkfifo", join(folder, "mkfifo"));
  return folder;
}

/** Resolves to the port that the system gave it, once it listens. */
export async function listenOnLoopback(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

const handedOut = new Set<number>();

/** A port is free until its server starts, so the test files of one run, in all their processes, note which they have taken. */
function claim(port: number): boolean {
  if (handedOut.has(port)) return false;
  handedOut.add(port);
  const claims = process.env.BELFRY_TEST_PORT_CLAIMS;
  try {
    if (claims) mkdirSync(join(claims, String(port)));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return false;
  }
}

/**
 * A free port below the range that the system hands out, so that no outgoing connection takes it while
 * a server under test is down.
 */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = 12_000 + Math.floor(Math.random() * 20_000);
    if (!claim(port)) continue;
    const free = await new Promise((resolve) => {
      const probe = createServer().on("error", () => resolve(false));
      probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
    });
    if (free) return port;
  }
}
