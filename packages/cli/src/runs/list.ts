import type { RunView } from "@belfry/api";
import type { Api } from "../client/api.ts";
import { formatDuration, formatTable, formatTime, print } from "../terminal.ts";
import { isOpen, statusCell } from "./status.ts";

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
