import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { codeOf, messageOf, UserError } from "@belfry/runtime";
import { type Connection, connect } from "./sqlite.ts";

/** Held by whoever may write the history: the gateway, or a restore. */
export const GATEWAY_LOCK = "gateway.lock";

/** A lock that the system frees when the process ends, however it ends. Undefined when another has it. */
export function lockDataFolder(folder: string, name: string): { release(): void } | undefined {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new UserError(
      `cannot make the data folder: ${messageOf(error)}; set BELFRY_DATA_DIR to one that can be written`,
    );
  }
  const path = join(folder, name);
  let file: Connection | undefined;
  try {
    file = connect(path, { timeout: 500 });
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return { release: () => file?.close() };
  } catch (error) {
    file?.close();
    if (error instanceof UserError) throw error;
    if (codeOf(error) === "SQLITE_BUSY") return undefined;
    throw new UserError(
      `${path} cannot be locked: ${messageOf(error)}; the data folder must be writable, and its disk have room`,
    );
  }
}
