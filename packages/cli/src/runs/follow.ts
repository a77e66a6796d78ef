import type { OutputChunk, RunView } from "@belfry/api";
import { parseEvent } from "@belfry/api/client";
import { sleep } from "@belfry/runtime";
import { type Api, Unreachable } from "../client/api.ts";
import { plain } from "../terminal.ts";

/** Waits for a reader that is slow, so that a long log does not pile up here. */
export async function write({ stream, text }: Pick<OutputChunk, "stream" | "text">): Promise<void> {
  await new Promise((resolve) => process[stream].write(text, resolve));
}

/** Prints a run's output as it comes, and resolves to the finished run. Outlasts a restart of the gateway. */
export async function follow(api: Api, id: string, quiet: boolean): Promise<RunView> {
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
export async function followAndExplain(api: Api, id: string, quiet: boolean): Promise<RunView> {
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

/** Says what the script's own output cannot: that it never started, or was ended. */
export function explainEnding({ status, reason, detail }: Pick<RunView, "status"> & Partial<RunView>): void {
  if (reason || status === "timeout") console.error(`belfry: ${plain(detail ?? status)}`);
}
