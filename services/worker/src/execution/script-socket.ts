import { createServer, type Socket } from "node:net";
import {
  type Asking,
  askingSchema,
  type Ignored,
  LIMITS,
  RUN_ID_PATTERN,
  readSending,
  type Sending,
} from "@belfry/protocol";
import { messageOf } from "@belfry/runtime";
import { z } from "zod";

/** What a script can have its worker do, so that it needs no token of its own. */
export interface ScriptServices {
  /** `given` is the request as the script wrote it. `queued` is false when notifications are off. */
  notify(
    sending: Sending,
    given: Record<string, unknown>,
    taskKey: string | undefined,
  ): Promise<{ queued: boolean; ignored?: Ignored[] }>;
  /** Resolves to the reply for the script. `gone` aborts when the asker hangs up. */
  ask(asking: Asking, from: { task_key: string; run_id: string }, gone: AbortSignal): Promise<object>;
  /** Resolves to the gateway's reply. */
  room(request: unknown, taskKey: string): Promise<object>;
}

const requestSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("notify"),
    body: z.record(z.string(), z.unknown()),
    task_key: z.string().max(1024).nullish(),
  }),
  z.object({
    type: z.literal("ask"),
    body: askingSchema,
    task_key: z.string().max(1024),
    run_id: z.string().regex(RUN_ID_PATTERN),
  }),
  z.object({
    type: z.literal("room"),
    body: z.record(z.string(), z.unknown()),
    task_key: z.string().max(1024),
  }),
]);

const OVER_THE_LIMIT = { error: "the request is over the limit of 1 MiB, or of 15 MiB for a file" };

/** `depth` is where in an issue's path the field's name stands. */
function refusalOf({ issues }: z.ZodError, depth: number) {
  return {
    error: issues.map(({ path, message }) => `${String(path[depth] ?? path[0])}: ${message}`).join("; "),
  };
}

async function answer(line: string, services: ScriptServices, gone: AbortSignal): Promise<object> {
  try {
    if (line.length > LIMITS.requestWithFileBytes) return OVER_THE_LIMIT;
    const { data: request, error } = requestSchema.safeParse(JSON.parse(line));
    if (!request) return refusalOf(error, 1);
    if (line.length > LIMITS.requestBodyBytes && !("file" in request.body)) return OVER_THE_LIMIT;
    if (request.type === "notify") {
      const read = readSending(request.body, Date.now());
      if ("error" in read) return refusalOf(read.error, 0);
      return await services.notify(read.sending, request.body, request.task_key ?? undefined);
    }
    if (request.type === "room") return await services.room(request.body, request.task_key);
    return await services.ask(request.body, { task_key: request.task_key, run_id: request.run_id }, gone);
  } catch (error) {
    return { error: messageOf(error) };
  }
}

function serve(socket: Socket, services: ScriptServices): void {
  const gone = new AbortController();
  let received: string | undefined = "";
  socket.on("error", () => {}).on("close", () => gone.abort());
  socket.setEncoding("utf8").on("data", async (text: string) => {
    if (received === undefined) return;
    received += text;
    if (!text.includes("\n") && received.length <= LIMITS.requestWithFileBytes) return;
    const [line = ""] = received.split("\n", 1);
    received = undefined;
    socket.end(`${JSON.stringify(await answer(line, services, gone.signal))}\n`);
  });
}

/** One line of JSON each way. Resolves to a function that closes the socket. */
export async function listenToScripts(path: string, services: ScriptServices): Promise<() => void> {
  const server = createServer((socket) => serve(socket, services));
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(path, resolve));
  return () => {
    server.close();
  };
}
