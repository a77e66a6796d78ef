import { statfs } from "node:fs/promises";
import { UserError } from "@belfry/runtime";

const MIB = 1024 * 1024;
/** What a copy must leave of a disk that the bus may be on. */
const SPARE_BYTES = 4 * MIB;

/** A history with logs can be large, and a copy that fails for want of room has filled the disk first. */
export async function needRoom(folder: string, bytes: number): Promise<void> {
  const { bavail, bsize, blocks } = await statfs(folder);
  const [free, needed] = [bavail * bsize, bytes + SPARE_BYTES];
  // Some network file systems give no size at all.
  if (blocks === 0 || free >= needed) return;
  throw new UserError(
    `the history needs ${Math.ceil(needed / MIB)} MB, and that disk has ${Math.floor(free / MIB)} MB free`,
  );
}
