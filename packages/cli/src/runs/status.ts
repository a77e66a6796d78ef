import type { RunView } from "@belfry/api";
import type { Cell, Colour } from "../terminal.ts";

const STATUS_COLOURS: Record<string, Colour> = {
  success: "green",
  failure: "red",
  timeout: "red",
  running: "cyan",
};

export function statusCell({ status, reason }: Pick<RunView, "status" | "reason">): Cell {
  return { text: reason ? `${status} (${reason})` : status, colour: STATUS_COLOURS[status] ?? "dim" };
}

export const isOpen = (run: Pick<RunView, "status">) => run.status === "queued" || run.status === "running";
