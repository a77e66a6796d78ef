// A pseudo-terminal on this machine. Only the opening and the resizing are node-pty's. Its own way to start a program
// would go past the launcher, drop output that is unread 200 ms after the exit, and block on a long paste.
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { ReadStream } from "node:tty";
import type { TerminalSize } from "@belfry/protocol";
import { codeOf, messageOf, UserError } from "@belfry/runtime";
import { uninherited } from "../execution/uninherited.ts";

const RETRY_WRITE_MS = 10;
/** More than a terminal can hold, at 4 KiB a read. */
const DRAIN_READS = 256;

/** A session's leader gets the first terminal that it opens as its controlling one. */
const enter = (streams: string) =>
  `exec 3<>"$1" || exit 126; command -p stty "$2" <&3 2>/dev/null; shift 2; exec "$@" ${streams} 3>&-`;

interface Native {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
  resize(master: number, columns: number, rows: number): void;
}

function loadNative(): Native {
  try {
    const inPackage = createRequire(createRequire(import.meta.url).resolve("@lydell/node-pty"));
    return inPackage("./requireBinary.js").requireBinary("pty.node");
  } catch (error) {
    const [why] = messageOf(error).split("\n");
    throw new UserError(`no terminal can be opened here, since @lydell/node-pty does not load: ${why}`);
  }
}

export function openPty(size: TerminalSize, onData: (data: Buffer) => void) {
  const native = loadNative();
  const { master, slave: inheritable, pty: path } = native.open(size.columns, size.rows);
  // Kept open, so that reading never fails for want of a program, and by Node, so that no child inherits it.
  const slave = openSync(path, constants.O_RDWR | constants.O_NOCTTY);
  closeSync(inheritable);
  uninherited.add(master);
  const reader = new ReadStream(master).on("data", onData).on("error", () => {});
  let unsent = Buffer.alloc(0);
  let retry: NodeJS.Timeout | undefined;
  let isClosed = false;

  function send() {
    retry = undefined;
    try {
      while (unsent.length > 0 && !reader.destroyed) unsent = unsent.subarray(writeSync(master, unsent));
    } catch (error) {
      if (codeOf(error) === "EAGAIN") retry = setTimeout(send, RETRY_WRITE_MS);
      else unsent = Buffer.alloc(0);
    }
  }

  function drain() {
    // Each read is also a "data" event.
    while (reader.read() !== null);
    try {
      for (let reads = 0; reads < DRAIN_READS && !reader.destroyed; reads += 1) {
        const data = Buffer.allocUnsafe(4096);
        const count = readSync(master, data);
        if (count === 0) break;
        onData(data.subarray(0, count));
      }
    } catch {
      // There is no more.
    }
  }

  return {
    /** The program's end. */
    slave,

    /** The command that runs `argv` in this terminal. It must be started as a session's leader. `modes` is for stty. */
    around(argv: string[], { keepsStdin = false, modes = "iutf8" }): string[] {
      return ["/bin/sh", "-c", enter(keepsStdin ? ">&3 2>&3" : "<&3 >&3 2>&3"), "sh", path, modes, ...argv];
    },

    write(text: string | Buffer): void {
      unsent = Buffer.concat([unsent, Buffer.from(text)]);
      if (!retry) send();
    },
    unsent: () => unsent.length,
    hold(isHeld: boolean): void {
      if (isHeld) reader.pause();
      else reader.resume();
    },
    resize({ columns, rows }: TerminalSize): void {
      if (!reader.destroyed) native.resize(master, columns, rows);
    },

    /** Takes in what has been printed so far, and hangs up. */
    close(): void {
      if (isClosed) return;
      isClosed = true;
      clearTimeout(retry);
      drain();
      reader.destroy();
      uninherited.delete(master);
      closeSync(slave);
    },
  };
}
