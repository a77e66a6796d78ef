import { type SpawnOptions, spawn } from "node:child_process";
import { shellQuote } from "@belfry/protocol";
import { signal } from "../execution/processes.ts";
import { withoutUninherited } from "../execution/uninherited.ts";
import { openPty } from "../terminal/pty.ts";
import type { RemoteTerminal, TerminalRequest } from "./connection.ts";

/** ssh gives the host a terminal like its own, so it gets one. It is not its controlling one, on which it could ask. */
export function openSshTerminal(
  toHost: string[],
  surroundings: SpawnOptions,
  { script, size, onData, onRemark }: TerminalRequest,
): RemoteTerminal {
  const pty = openPty(size, onData);
  // With an escape character, whoever types could open ssh's own command line on the worker.
  const args = [
    "-tt",
    "-e",
    "none",
    "-o",
    "ClearAllForwardings=yes",
    ...toHost,
    `exec sh ${shellQuote(script)}`,
  ];
  const child = spawn("ssh", args, {
    ...surroundings,
    stdio: withoutUninherited([pty.slave, pty.slave, "pipe"]),
  });
  child.stderr?.on("data", onRemark);
  const exited = new Promise((resolve) => child.on("exit", resolve).on("error", resolve));
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  return {
    write: pty.write,
    unsent: pty.unsent,
    hold: pty.hold,
    resize(to) {
      pty.resize(to);
      child.kill("SIGWINCH");
    },
    closed: exited.then(pty.close),
    close() {
      if (isRunning() && child.pid) signal(-child.pid, "SIGKILL");
      child.stderr?.destroy();
      pty.close();
    },
  };
}
