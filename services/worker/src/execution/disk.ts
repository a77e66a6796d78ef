import { relative } from "node:path";
import { shellQuote } from "@belfry/protocol";
import { UserError, within } from "@belfry/runtime";
import { type Shell, startShell } from "./shell.ts";

const MOST_IDLE = 8;
/** A path that has lately not answered is given less time, so that its runs do not fill the seats. */
const LATELY_MS = 300_000;
const SECOND_TRY_MS = 1000;
/** Each shell that a path holds even against KILL puts off the next try by this much, so that they stay few. */
const BACK_OFF_MS = 10_000;

/** Shell code about the path in `$p`. It is nearly all built-ins, and so costs no fork. */
const KIND = `if [ -f "$p" ]; then printf file
elif [ -d "$p" ]; then if cd "$p"; then printf folder; else printf 'Permission denied'; fi; cd /
elif [ -e "$p" ]; then printf other
else ls -dL "$p" 2>&1; fi`;
const IS_PROGRAM = '[ -f "$p" ] && [ -x "$p" ] && printf yes';
const REAL_PATH = `if [ -L "$p" ]; then printf %s "$(readlink -f "$p")"
else cd -P "\${p%/*}/" && printf %s "$PWD/\${p##*/}"; cd /; fi`;
const FIRST_LINE = `{ IFS= read -r line; printf '+%.512s' "$line"; } <"$p"`;

/** No real path has two slashes in a row. */
const AS_SCRIPT = `[ -f "$p" ] && { ${FIRST_LINE}; cd -P "$root" && printf '\\n%s//' "\${PWD%/}"; ${REAL_PATH}; cd /; }`;

interface Script {
  /** With links resolved, in both. */
  pathFromRoot: string;
  /** Cut short, and with no NUL. Undefined if the file may not be read. */
  firstLine: Buffer | undefined;
}

export class NoAnswerError extends UserError {
  constructor(path: string) {
    super(`${path} does not answer; look at the disk or the mount that it is on`);
  }
}

export type Disk = ReturnType<typeof openDisk>;
export type Files = ReturnType<Disk["files"]>;

/**
 * Looks at the paths that tasks name, from other processes. On a dead mount a call never returns: a synchronous one
 * would freeze this process, and four of the others would take all of libuv's threads and keep it from exiting.
 */
export function openDisk() {
  const idle: Shell[] = [];
  const silences = new Map<string, { at: number; stuck: Set<Shell> }>();
  let closed = false;

  function take(): Shell {
    for (let shell = idle.pop(); shell; shell = idle.pop()) if (shell.isAlive()) return shell;
    return startShell();
  }

  function noteSilence(path: string, shell: Shell) {
    const stuck = silences.get(path)?.stuck ?? new Set();
    silences.set(path, { at: performance.now(), stuck: stuck.add(shell) });
    void shell.gone.then(() => stuck.delete(shell));
  }

  function patienceFor(path: string, limitMs: number): number {
    const silence = silences.get(path);
    if (!silence) return limitMs;
    const since = performance.now() - silence.at;
    if (since < (silence.stuck.size - 1) * BACK_OFF_MS) throw new NoAnswerError(path);
    return since < LATELY_MS ? Math.min(limitMs, SECOND_TRY_MS) : limitMs;
  }

  async function ask(path: string, code: string, limitMs: number, signals: AbortSignal[]): Promise<Buffer> {
    if (`${path}${code}`.includes("\0")) throw new UserError("a path or a command holds a NUL character");
    const patience = patienceFor(path, limitMs);
    const shell = take();
    const asked = shell.run(`p=${shellQuote(path)}\n${code}`);
    // A process that was busy or paused wakes to its timers first, and only then reads a reply that came in time.
    const reply = (await within(patience, asked, signals)) ?? (await within(50, asked, signals));
    if (reply instanceof Buffer && !closed && idle.length < MOST_IDLE) idle.push(shell);
    else shell.kill();
    if (reply instanceof Error) throw reply;
    if (!reply) {
      if (!signals.some(({ aborted }) => aborted)) noteSilence(path, shell);
      throw new NoAnswerError(path);
    }
    silences.delete(path);
    return reply;
  }

  return {
    /** Paths are absolute. Each call throws `NoAnswerError` after `limitMs`, or when a signal aborts. */
    files(limitMs: number, signals: AbortSignal[] = []) {
      const text = async (path: string, code: string) => String(await ask(path, code, limitMs, signals));
      return {
        /** "file", "folder", "other" or "absent"; or else the system's words for why it cannot be reached. */
        async kindOf(path: string): Promise<string> {
          const kind = (await text(path, KIND)).replace(/^.*: /s, "").trim();
          return /^(No such file|Not a directory)/.test(kind) ? "absent" : kind;
        },
        isProgram: async (path: string) => (await text(path, IS_PROGRAM)) === "yes",
        /** Undefined for what is not a file. This is one question, since each costs two switches between processes. */
        async asScript(path: string, root: string): Promise<Script | undefined> {
          const reply = await ask(path, `root=${shellQuote(root)}\n${AS_SCRIPT}`, limitMs, signals);
          const end = reply.indexOf("\n");
          const [, realRoot, realPath] = /^\n(.*?)\/\/(.*)$/s.exec(reply.toString("utf8", end)) ?? [];
          if (realPath === undefined) return undefined;
          return {
            pathFromRoot: relative(`${realRoot}/`, realPath),
            firstLine: end > 0 ? reply.subarray(1, end) : undefined,
          };
        },
        /** What any other shell code prints, with `path` in `$p`. */
        evaluate: text,
      };
    },

    close(): void {
      closed = true;
      for (const shell of idle.splice(0)) shell.kill();
    },
  };
}
