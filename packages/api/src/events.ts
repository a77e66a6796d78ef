import type { RunCall, ScreenUpdate } from "@belfry/protocol";
import type { Endpoints } from "./endpoint.ts";
import type { MessageView } from "./rooms.ts";
import type { OutputChunk } from "./run-logs.ts";
import type { RunView } from "./runs.ts";

/** What has changed, for those who look again rather than be told how. */
export type ChangeName =
  "hello" | "status" | "tasks" | "strikes" | "notification" | "audit" | "question" | "alert" | "room";

/** The data of each server-sent event, by its name. `output` and `end` are those of a run's output, and `message` and `closed` a room's. */
export interface EventData extends Record<ChangeName, object> {
  run: RunView;
  output: OutputChunk;
  end: RunView;
  message: MessageView;
  closed: object;
  /** Of a run's terminal, which also has `end`. `away`: its host does not answer. */
  screen: Omit<ScreenUpdate, "next">;
  away: object;
  /** For `belfry share`. */
  share: { run_id: string; is_over: boolean };
  call: { id: number; name: RunCall; ask: object };
}

export const eventEndpoints = {
  "GET /events": {
    summary: "Every change of state, as it happens (SSE)",
    role: "viewer",
    scope: "handler",
    reply: "text/event-stream",
  },
} satisfies Endpoints;
