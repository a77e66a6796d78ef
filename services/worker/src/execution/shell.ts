import { spawn } from "node:child_process";
import { deferred } from "@belfry/runtime";
import { signal } from "./processes.ts";

export type Shell = ReturnType<typeof startShell>;

/** A `sh` that stays up, and runs one piece of code at a time. It ends when this process does. */
export function startShell() {
  const child = spawn("/bin/sh", [], {
    cwd: "/",
    detached: true,
    env: { PATH: "/usr/bin:/bin" },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const gone = deferred<void>();
  let reply = deferred<Buffer | Error>();
  let received = Buffer.alloc(0);
  let alive = true;

  function onGone(error: Error) {
    alive = false;
    reply.resolve(error);
    gone.resolve();
  }
  child.on("error", onGone).on("exit", () => onGone(new Error("the shell that looks at files was killed")));
  child.stdin?.on("error", () => {});
  child.stdout?.on("data", (data: Buffer) => {
    received = Buffer.concat([received, data]);
    if (received.at(-1) === 0) reply.resolve(received.subarray(0, -1));
  });

  return {
    gone: gone.promise,
    isAlive: () => alive,

    /** Resolves to what the code printed, which must hold no NUL. */
    run(code: string): Promise<Buffer | Error> {
      reply = deferred();
      received = Buffer.alloc(0);
      child.stdin?.write(`${code}\nprintf '\\0'\n`);
      return reply.promise;
    },

    /** Does not wait, since a process that is stuck on a mount may outlive even this. */
    kill(): void {
      if (alive && child.pid) signal(-child.pid, "SIGKILL");
      child.stdin?.destroy();
      child.stdout?.destroy();
      child.unref();
    },
  };
}
