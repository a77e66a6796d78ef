// The few calls of Docker's API that runs need. Podman's service and socket proxies speak it too.
import { type ClientRequest, request as http, type IncomingMessage } from "node:http";
import { request as https } from "node:https";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { codeOf, isUnderCompose, messageOf, UserError, within } from "@belfry/runtime";
import { z } from "zod";
import { engineAddress } from "./address.ts";

const ANSWER_MS = 30_000;
const ENDLESS_BYTES = 2 ** 31 - 1;

/** The engine answered, and said no. */
export class EngineRefusal extends UserError {
  readonly status: number;
  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const isNotFound = (error: unknown) => error instanceof EngineRefusal && error.status === 404;

interface Call {
  body?: object;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  limitMs?: number;
  /** Declares a body that never ends, and sends only its start. */
  staysOpen?: boolean;
}

interface Answer {
  status: number;
  output: Readable;
  /** The connection itself, which an attached process reads. */
  input: Writable;
}

function whyUnreachable(label: string, error: unknown): string {
  const code = codeOf(error);
  if (code === "EACCES" || code === "EPERM")
    return `the container engine's socket ${label} refuses the worker's user (permission denied); add that user to the socket's group`;
  if (code !== "ENOENT")
    return `the container engine at ${label} cannot be reached: ${code ?? messageOf(error)}`;
  const fix = isUnderCompose()
    ? 'add the Docker worker, and give the task "pool": "docker"; see docs/containers.md'
    : "start Docker or Podman's service, or set DOCKER_HOST for the worker";
  return `there is no container engine at ${label}; ${fix}`;
}

/** A route as a message gives it. */
const callOf = (route: string) => route.replace(/\?.*/, "").replace(/[0-9a-f]{64}/, "ID");

function messageIn(body: string): string | undefined {
  try {
    return z.object({ message: z.string() }).parse(JSON.parse(body)).message;
  } catch {
    return undefined;
  }
}

const answerTo = (request: ClientRequest) =>
  new Promise<Answer>((resolve, reject) => {
    request.on("error", reject);
    request.on("response", (response: IncomingMessage) =>
      resolve({
        status: response.statusCode ?? 0,
        output: response.on("error", () => {}),
        input: response.socket,
      }),
    );
    request.on("upgrade", (_, socket, first) => {
      socket.on("error", () => {}).unshift(first);
      resolve({ status: 101, output: socket, input: socket });
    });
  });

export type Engine = ReturnType<typeof openEngine>;

/** A route is a method and a path. Every call throws with a cause that a user can act on. */
export function openEngine(env: NodeJS.ProcessEnv) {
  const { label, isTls, options } = engineAddress(env);

  function refusalOf(route: string, status: number, body: string): EngineRefusal {
    const message = messageIn(body);
    const call = callOf(route);
    if (message) return new EngineRefusal(status, message.trim().slice(0, 500));
    if (status === 401 || status === 403)
      return new EngineRefusal(
        status,
        `the container engine at ${label} refuses ${call} (${status}); a socket proxy must allow it`,
      );
    // Not the engine's own 404, which would mean that a container or an image is missing.
    return new EngineRefusal(0, `the container engine at ${label} answered ${call} with ${status}`);
  }

  /** `read` takes what it wants of a good answer, within the same time limit. */
  async function send<T>(route: string, call: Call, read: (answer: Answer) => Promise<T>): Promise<T> {
    const { body, signal, limitMs = ANSWER_MS } = call;
    const [method, path] = route.split(" ");
    const headers = { ...(body && { "content-type": "application/json" }), ...call.headers };
    // A connection of its own, so that none is left over from before the engine restarted.
    const request = (isTls ? https : http)({ ...options, method, path, headers, agent: false });
    const json = body && JSON.stringify(body);
    // The second brace tells an engine that looks for more JSON that none follows.
    if (call.staysOpen) request.setHeader("content-length", ENDLESS_BYTES).write(`${json}}`);
    else request.end(json);
    const exchange = async () => {
      const answer = await answerTo(request);
      if (answer.status >= 300) throw refusalOf(route, answer.status, await text(answer.output));
      return { value: await read(answer) };
    };
    try {
      const done = await within(limitMs, exchange(), signal ? [signal] : []);
      if (!done) throw new UserError(`the container engine at ${label} does not answer ${callOf(route)}`);
      return done.value;
    } catch (error) {
      request.destroy();
      throw error instanceof UserError ? error : new UserError(whyUnreachable(label, error));
    }
  }

  return {
    label,

    /** For a call whose reply is of no use. */
    async call(route: string, call: Call = {}): Promise<void> {
      await send(route, call, ({ output }) => text(output));
    },

    async get<T>(route: string, schema: z.ZodType<T>, call: Call = {}): Promise<T> {
      const body = await send(route, call, ({ output }) => text(output));
      try {
        return schema.parse(JSON.parse(body));
      } catch {
        throw new UserError(`what answers at ${label} is not a container engine`);
      }
    },

    /** Resolves to a reply that goes on for a while. */
    stream: (route: string, call: Call) => send(route, call, async ({ output }) => output),

    /** Takes over the connection, as a process's input and output. */
    async attach(route: string, call: Call, onData: (chunk: Buffer) => void) {
      const headers = call.staysOpen ? undefined : { connection: "Upgrade", upgrade: "tcp" };
      const { status, input, output } = await send(route, { ...call, headers }, async (answer) => answer);
      output.on("data", onData);
      return {
        isUpgraded: status === 101,
        write(data: string | Buffer): void {
          input.write(data);
        },
        unsent: () => input.writableLength,
        hold(isHeld: boolean): void {
          if (isHeld) output.pause();
          else output.resume();
        },
        closed: new Promise<void>((resolve) => output.on("end", resolve).on("close", resolve)),
        disconnect(): void {
          input.destroy();
        },
      };
    },
  };
}

/** A query that lists the containers which pass these filters, running or not. */
export const listing = (filters: Record<string, string[]>) =>
  `GET /containers/json?all=true&filters=${encodeURIComponent(JSON.stringify(filters))}`;
