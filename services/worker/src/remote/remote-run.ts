// A run in a container or on another host, from connecting to its outcome.
import type { Outcome } from "@belfry/protocol";
import { messageOf, sleep, within } from "@belfry/runtime";
import type { Files } from "../execution/disk.ts";
import { inheritedVariables } from "../execution/environment.ts";
import { type Job, stdinOf, watchLimits } from "../execution/job.ts";
import { type Ending, outcomeOf } from "../execution/outcome.ts";
import { openOutput } from "../execution/output.ts";
import { NO_REMAINS } from "../execution/session.ts";
import type { Work } from "./program.ts";
import { openRemoteShell, type RemoteShell } from "./remote-shell.ts";
import { sentScriptOf } from "./sent-script.ts";
import { remoteVariables } from "./variables.ts";

/** Time for TERM, five seconds and KILL; see supervise.sh. */
const STOP_MS = 12_000;
/** That, and time for what the script left behind to finish reading a pipe. */
const LEFTOVERS_MS = STOP_MS + 32_000;
/** How long the news of its exit may lag behind the end of a script that was stopped. */
const EXIT_NEWS_MS = 2000;
/** How long a run whose connection was cut may go on there, during which no other should take its turn. */
const AFTER_CUT_MS = 6000;
const KILLED = 137;

type Limits = ReturnType<typeof watchLimits>;

interface Surroundings {
  root: string;
  files: Files;
  /** The worker's own. */
  env: NodeJS.ProcessEnv;
}

/** Resolves to true when the far side has ended the run, to false when the connection closes first, or else to undefined. */
function endOf(shell: RemoteShell, limitMs: number) {
  return within(limitMs, Promise.race([shell.ended.then(() => true), shell.closed.then(() => false)]));
}

async function stop(shell: RemoteShell, cutShort: Ending["cutShort"], limits: Limits): Promise<Ending> {
  shell.say("stop");
  const isConfirmed = await endOf(shell, STOP_MS);
  const { survivors } = shell.heard;
  const exit = isConfirmed ? await within(EXIT_NEWS_MS, shell.exited) : shell.heard.exit;
  const remark = isConfirmed
    ? undefined
    : `${shell.place} did not confirm its end; it ends there by itself after ${shell.silenceS} s of silence`;
  return { seconds: limits.seconds(), exit, cutShort, leftovers: [], survivors, remark };
}

async function supervise(shell: RemoteShell, work: Work, limits: Limits): Promise<Ending> {
  const { heard, place } = shell;
  shell.start(work);
  const over = Promise.race([shell.exited, shell.closed]).then(() => undefined);
  const cutShort = await Promise.race([over, limits.cutShort]);
  if (cutShort) return stop(shell, cutShort, limits);

  const seconds = limits.seconds();
  const { exit } = heard;
  shell.say("over");
  const hasEnded = await endOf(shell, LEFTOVERS_MS);
  const ending = {
    seconds,
    exit,
    leftovers: heard.leftovers,
    survivors: heard.survivors,
    outputs: heard.outputs.join("\n"),
  };
  if (heard.refusal)
    return {
      ...ending,
      exit: undefined,
      fault: { reason: "spawn_error", detail: `${place}: ${heard.refusal}` },
    };
  const disconnected = (detail: string): Ending => ({
    ...ending,
    exit: undefined,
    fault: { reason: "disconnected", detail },
  });
  if (heard.wasAbandoned)
    return disconnected(`${place} heard nothing from the worker for ${shell.silenceS} s, and ended the run`);
  if (exit?.sawMemoryKill) return { ...ending, lackedMemoryIn: place };
  // A script that went with its container may have been seen to die.
  if (exit && (hasEnded || exit.code !== KILLED)) return ending;
  const [why] = await Promise.all([shell.whyCut(), sleep(AFTER_CUT_MS)]);
  return disconnected(why);
}

/** Throws only if its script or its variables cannot be had. */
export async function runRemotely(
  job: Job,
  { root, files, env: workersOwn }: Surroundings,
): Promise<Outcome> {
  const { task } = job;
  const variables = remoteVariables(job, workersOwn);
  const env = inheritedVariables(workersOwn, job.secretVariables);
  const script = await sentScriptOf(task, root, files);
  const output = openOutput(job);
  const limits = watchLimits(job);
  const connecting = new AbortController();
  void limits.cutShort.then(() => connecting.abort());

  async function connectAndRun(): Promise<Ending> {
    let shell: RemoteShell;
    try {
      const onProgress = (line: string) =>
        output.write("stderr", Buffer.from(`${line}${task.tty ? "\r" : ""}\n`));
      shell = await openRemoteShell({
        task,
        root,
        env,
        signal: connecting.signal,
        onData: output.write,
        onProgress,
        terminal: job.terminal,
      });
    } catch (error) {
      const unstarted = { ...NO_REMAINS, seconds: limits.seconds() };
      if (!connecting.signal.aborted)
        return { ...unstarted, fault: { reason: "spawn_error", detail: messageOf(error) } };
      return {
        ...unstarted,
        cutShort: await limits.cutShort,
        remark: `it had not started: ${messageOf(error)}`,
      };
    }
    return supervise(shell, { task, script, variables, stdin: stdinOf(job) }, limits).finally(shell.close);
  }

  const ending = await connectAndRun().finally(limits.stopWatching);
  const { stdout, stderr } = await output.finish();
  return outcomeOf(task, ending, stdout, stderr);
}
