import { mkdirSync, readFileSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { readdir, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { roomForLogs } from "@belfry/protocol";

const MIB = 1024 * 1024;
const MOST_ON_DISK = 1024 * MIB;
/** Of the room on a disk that the history and the bus may share. */
const SHARE = 1 / 4;
/** For what the disk does not take. */
const MOST_IN_MEMORY = 16 * MIB;
/** Each keeps its run's log in memory, however small it is. */
const MOST_BLOCKS = 10_000;

export interface Spooled {
  /** Undefined when it is gone: another worker has sent it. */
  read(): Buffer | undefined;
  remove(): void;
}

function spooledAt(file: string): Spooled {
  return {
    read() {
      try {
        return readFileSync(file);
      } catch {
        return undefined;
      }
    },
    remove() {
      try {
        rmSync(file, { force: true });
      } catch {
        // It is sent once more by a later worker, which does no harm.
      }
    },
  };
}

/** What one log needs of a spool. */
export type BlockStore = Pick<Spool, "put" | "putOnDisk">;

/** For a process that is to leave nothing on the disk. */
export function createMemorySpool(): BlockStore {
  const blocks = new Set<Buffer>();
  let bytes = 0;
  return {
    putOnDisk: () => undefined,
    put(block) {
      if (bytes + block.length > MOST_IN_MEMORY) return undefined;
      blocks.add(block);
      bytes += block.length;
      return {
        read: () => block,
        remove() {
          if (blocks.delete(block)) bytes -= block.length;
        },
      };
    },
  };
}

export type Spool = ReturnType<typeof createSpool>;

/**
 * Keeps encoded blocks until the bus has them, in a folder for each worker. Writing is synchronous, which slows a
 * flood to the disk's pace, and is never flushed, so a block that is soon sent does not reach the disk at all.
 */
export function createSpool(root: string, workerId: string) {
  const folder = join(root, workerId);
  const used = { disk: 0, memory: 0, blocks: 0 };
  let count = 0;

  function counted(place: "disk" | "memory", bytes: number, { read, remove }: Spooled): Spooled {
    let isKept = true;
    used[place] += bytes;
    used.blocks += 1;
    return {
      read,
      remove() {
        if (!isKept) return;
        isKept = false;
        used[place] -= bytes;
        used.blocks -= 1;
        remove();
      },
    };
  }

  function putOnDisk(block: Buffer): Spooled | undefined {
    const file = join(folder, `${String(count++).padStart(12, "0")}.block`);
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      const most = Math.min(MOST_ON_DISK, (roomForLogs(statfsSync(folder)) + used.disk) * SHARE);
      if (used.disk + block.length > most) return undefined;
      writeFileSync(file, block, { mode: 0o600 });
      return counted("disk", block.length, spooledAt(file));
    } catch {
      spooledAt(file).remove();
      return undefined;
    }
  }

  function putInMemory(block: Buffer): Spooled | undefined {
    if (used.memory + block.length > MOST_IN_MEMORY) return undefined;
    return counted("memory", block.length, { read: () => block, remove() {} });
  }

  const namesIn = (path: string) => readdir(path).catch((): string[] => []);

  return {
    putOnDisk,
    /** Undefined when there is no room. */
    put: (block: Buffer) =>
      used.blocks < MOST_BLOCKS ? (putOnDisk(block) ?? putInMemory(block)) : undefined,

    /** What other workers have left here, oldest first. Their folders go once they are empty. */
    async *leftBehind(isAway: (workerId: string) => Promise<boolean>): AsyncGenerator<Spooled> {
      for (const other of await namesIn(root)) {
        if (other === workerId || !(await isAway(other))) continue;
        for (const name of (await namesIn(join(root, other))).sort())
          yield spooledAt(join(root, other, name));
        await rmdir(join(root, other)).catch(() => {});
      }
    },

    /** Leaves the folder only if something is in it. */
    close: () => rmdir(folder).catch(() => {}),
  };
}
