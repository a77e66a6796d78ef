import { z } from "zod";
import type { Endpoints } from "./endpoint.ts";
import { runViewSchema, waiting } from "./runs.ts";

const chainRun = runViewSchema.extend({
  waiting,
  parents: z.array(z.string()).describe("The runs that started it"),
});

export const chainEndpoints = {
  "GET /runs/{id}/chain": {
    summary: "Every run of a run's chain, oldest first",
    role: "viewer",
    scope: "run",
    reply: z.object({ runs: z.array(chainRun) }),
  },
  "POST /runs/{id}/rerun": {
    summary: "Run a step that did not succeed again, with the same inputs. Its chain goes on from there",
    role: "operator",
    scope: "run",
    status: 202,
    reply: z.object({ run_id: z.string() }),
  },
} satisfies Endpoints;
