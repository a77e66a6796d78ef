import type { OutputChunk, RunView } from "@belfry/api";
import { parseEvent } from "@belfry/api/client";
import { codeOf, sleep, UserError } from "@belfry/runtime";
import {
  type Cell,
  type Colour,
  formatDuration,
  formatTable,
  formatTime,
  plain,
  print,
} from "../terminal.ts";
import { type Api, Unreachable } from "./api.ts";
import { findRun, suggestingKeys } from "./names.ts";

const STATUS_COLOURS: Record<string, Colour> = {
  success: "green",
  failure: "red",
  timeout: "red",
  running: "cyan",
};

export function statusCell({ status, reason }: Pick<RunView, "status" | "reason">): Cell {
  return { text: reason ? `${status} (${reason})` : status, colour: STATUS_COLOURS[status] ?? "dim" };
}

const isOpen = (run: Pick<RunView, "status">) => run.status === "queued" || run.status === "running";

type RunsFlags = Partial<Record<"task" | "status" | "search" | "from" | "to", string>> & {
  limit: string;
  json?: boolean;
};

export async function runs(api: Api, flags: RunsFlags): Promise<void> {
  const { task: task_key, status, search: q, from, to, limit } = flags;
  const query = { task_key, status, q, from, to, limit, output: Boolean(flags.json) };
  const page = await api.call("GET /runs", { query, needs: ["runs", "next_cursor"] });
  // A search looks through a bounded number of runs per request.
  while (page.next_cursor && page.runs.length < Number(limit)) {
    const more = await api.call("GET /runs", {
      query: { ...query, cursor: page.next_cursor, limit: Number(limit) - page.runs.length },
      needs: ["runs", "next_cursor"],
    });
    page.runs.push(...more.runs);
    page.next_cursor = more.next_cursor;
  }
  const row = (run: RunView) => [
    run.run_id,
    formatTime(run.ts),
    run.task_key,
    statusCell(run),
    isOpen(run) || run.status === "skipped" ? "" : formatDuration(run.duration_s ?? 0),
    run.trigger,
  ];
  print(flags, page, () =>
    page.runs.length > 0
      ? formatTable(["RUN", "TIME", "TASK", "STATUS", "TOOK", "TRIGGER"], page.runs.map(row))
      : "No runs.",
  );
}

/** Waits for a reader that is slow, so that a long log does not pile up here. */
async function write({ stream, text }: Pick<OutputChunk, "stream" | "text">): Promise<void> {
  await new Promise((resolve) => process[stream].write(text, resolve));
}

/** Prints a run's output as it comes, and resolves to the finished run. Outlasts a restart of the gateway. */
async function follow(api: Api, id: string, quiet: boolean): Promise<RunView> {
  let from: number | undefined;
  const printed = { stdout: 0, stderr: 0 };
  for (let misses = 0; ; misses += 1) {
    // A gateway of the first release gives no offsets, and starts each connection from the beginning.
    const received = from === undefined ? { stdout: 0, stderr: 0 } : { ...printed };
    const query = { from, tail: quiet ? 1 : undefined };
    try {
      for await (const { event, data } of api.events("GET /runs/{id}/output", { params: { id }, query })) {
        misses = 0;
        if (event === "end") return parseEvent(event, data);
        if (event !== "output" || quiet) continue;
        const { stream, text, next } = parseEvent(event, data);
        await write({ stream, text: text.slice(Math.max(0, printed[stream] - received[stream])) });
        received[stream] += text.length;
        printed[stream] = Math.max(printed[stream], received[stream]);
        from = next;
      }
    } catch (error) {
      if (!(error instanceof Unreachable) || misses >= 60) throw error;
    }
    await sleep(1000);
  }
}

const LOOK_MS = 1000;

/** As `follow`, and says what the run waits for, for as long as it is queued. */
async function followAndExplain(api: Api, id: string, quiet: boolean): Promise<RunView> {
  const done = new AbortController();
  async function explain() {
    for (let said = ""; ; ) {
      await sleep(LOOK_MS, done.signal);
      if (done.signal.aborted) return;
      const { status, waiting } = await api.call("GET /runs/{id}", { params: { id } });
      if (status !== "queued") return;
      if (!waiting || waiting.message === said) continue;
      said = waiting.message;
      const how =
        waiting.for === "approval"
          ? `; answer on your phone or in the dashboard, or: belfry approve ${id}`
          : "";
      console.error(`belfry: the run ${plain(said)}${how}`);
    }
  }
  void explain().catch(() => {});
  return follow(api, id, quiet).finally(() => done.abort());
}

/** A reader that has had enough, as `head` soon has of a long log, is no fault. */
function stopPrinting(error: Error): never {
  if (codeOf(error) === "EPIPE") process.exit(0);
  console.error(`belfry: cannot write the log: ${error.message}`);
  process.exit(1);
}

/** Says what the script's own output cannot: that it never started, or was ended. */
function explainEnding({ status, reason, detail }: Pick<RunView, "status"> & Partial<RunView>): void {
  if (reason || status === "timeout") console.error(`belfry: ${plain(detail ?? status)}`);
}

export async function logs(
  api: Api,
  name: string,
  flags: { follow?: boolean; json?: boolean },
): Promise<void> {
  const id = await findRun(api, name, ["running,success,failure,timeout", "queued,skipped"]);
  process.stdout.on("error", stopPrinting);
  if (id !== name && !flags.json) console.error(`belfry: run ${id}`);
  const read = () => api.call("GET /runs/{id}", { params: { id }, needs: ["status"] });
  const run = await read();
  if (flags.json) {
    if (flags.follow) await follow(api, id, true);
    return print(flags, flags.follow ? await read() : run, String);
  }
  if (flags.follow || !isOpen(run)) {
    await followAndExplain(api, id, false);
    const ended = isOpen(run) ? await read() : run;
    const { status, notification } = ended;
    explainEnding(ended);
    // Nobody wonders why an ordinary success was not told.
    if (notification && (status !== "success" || notification.state !== "none"))
      console.error(`belfry: notification: ${plain(notification.message)}`);
    return;
  }
  for await (const { event, data } of api.events("GET /runs/{id}/output", {
    params: { id },
    query: { follow: false },
  })) {
    if (event === "output") await write(parseEvent(event, data));
  }
  console.error(
    `belfry: the run is still ${run.status}${run.waiting ? `, and ${plain(run.waiting.message)}` : ""}; add -f to follow it`,
  );
}

function parseParams(pairs: string[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const equals = pair.indexOf("=");
      if (equals < 1) throw new UserError(`--param is "${pair}"; write NAME=VALUE`);
      return [pair.slice(0, equals), pair.slice(equals + 1)];
    }),
  );
}

export async function run(
  api: Api,
  key: string,
  flags: { param?: string[]; detach?: boolean; json?: boolean },
): Promise<void> {
  const body = { params: parseParams(flags.param ?? []) };
  const query = { wait: false, require_worker: !flags.detach };
  const asked = api.call("POST /tasks/{key}/run", { params: { key }, query, body, needs: ["run_id"] });
  await seeThrough(api, await suggestingKeys(api, key, asked), flags);
}

export async function rerun(
  api: Api,
  name: string,
  flags: { detach?: boolean; json?: boolean },
): Promise<void> {
  const id = await findRun(api, name, ["success,failure,timeout", "skipped"]);
  await seeThrough(
    api,
    await api.call("POST /runs/{id}/rerun", { params: { id }, needs: ["run_id"] }),
    flags,
  );
}

/** Follows a run that has just been queued, and exits with its code. */
async function seeThrough(
  api: Api,
  queued: { run_id: string },
  flags: { detach?: boolean; json?: boolean },
): Promise<void> {
  if (flags.detach) return print(flags, queued, () => queued.run_id);

  process.once("SIGINT", () => {
    console.error(`\nbelfry: the run goes on; to end it: belfry cancel ${queued.run_id}`);
    process.exit(130);
  });
  const finished = await followAndExplain(api, queued.run_id, Boolean(flags.json));
  if (flags.json) print(flags, finished, String);
  else explainEnding(finished);
  const hasFailed = finished.status === "failure" || finished.status === "timeout";
  // Only for a person: a program that reads stderr expects the script's own.
  if (hasFailed && process.stderr.isTTY) console.error("belfry: runs that are started by hand do not notify");
  process.exitCode = finished.status === "success" ? 0 : finished.exit_code || 1;
}

export async function cancel(api: Api, name: string, flags: { json?: boolean }): Promise<void> {
  const id = await findRun(api, name, ["running", "queued"]);
  print(flags, await api.call("POST /runs/{id}/cancel", { params: { id } }), () => `Cancelling ${id}.`);
}

export async function approve(
  api: Api,
  name: string,
  flags: { deny?: boolean; json?: boolean },
): Promise<void> {
  const id = await findRun(api, name, ["queued"]);
  const { waiting } = await api.call("GET /runs/{id}", { params: { id } });
  if (!waiting?.question_id)
    throw new UserError(`run ${id} does not wait for approval${waiting ? `; it ${waiting.message}` : ""}`);
  const body = { option: flags.deny ? "Deny" : "Approve" };
  const reply = await api.call("POST /questions/{id}/answer", { params: { id: waiting.question_id }, body });
  print(flags, reply, () => `${flags.deny ? "Denied" : "Approved"} ${id}.`);
}
