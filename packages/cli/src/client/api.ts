import type { EndpointName, RefusalBody, Reply } from "@belfry/api";
import { type Input, requestOf } from "@belfry/api/client";
import { messageOf, type Paths, readSecret, UserError } from "@belfry/runtime";
import { EventSourceParserStream } from "eventsource-parser/stream";

const REPLY_TIMEOUT_MS = 30_000;

/** Nothing answered, the connection broke, or the gateway has no bus. It may pass. */
export class Unreachable extends UserError {}

/** The gateway has turned a request down. */
export class Refused extends UserError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** BELFRY_URL and BELFRY_TOKEN, with the config for whichever is not set. */
async function findGateway(paths: Paths, env: NodeJS.ProcessEnv): Promise<{ url: string; token: string }> {
  const url = env.BELFRY_URL?.replace(/\/+$/, "");
  if (url && !/^https?:\/\/[^@/]+(\/|$)/.test(url))
    throw new UserError("BELFRY_URL is not like http://host:8765");
  const token = readSecret("BELFRY_TOKEN", env);
  if (url && token) return { url, token };
  const { apiAccess, localUrlOf, readConfig } = await import("@belfry/config");
  const { secretsForToken } = await import("../secrets/on-disk.ts");
  const config = await readConfig(paths.config);
  const access = apiAccess(config, env, await secretsForToken(config, paths));
  return { url: url || localUrlOf(access), token: access.token };
}

/** A reply of which only the `Needed` fields are sure to be there, since the gateway may be of an older release. */
type Received<Whole, Needed extends keyof Whole> = Pick<Whole, Needed> & Partial<Whole>;

function hasFields<Whole, Needed extends keyof Whole>(
  reply: unknown,
  needed: Needed[],
): reply is Received<Whole, Needed> {
  return typeof reply === "object" && reply !== null && needed.every((field) => field in reply);
}

export type Api = Awaited<ReturnType<typeof openApi>>;

/** A refusal throws a UserError in the gateway's own words. */
export async function openApi(paths: Paths) {
  const { url, token } = await findGateway(paths, process.env);
  const notBelfry = (status: number) => new UserError(`${url} answered ${status}, and not as Belfry does`);
  const unreachable = (error: unknown) =>
    new Unreachable(
      `cannot reach Belfry at ${url} (${messageOf(error instanceof Error ? (error.cause ?? error) : error)}); is it running?`,
    );

  async function send<Name extends EndpointName>(
    name: Name,
    input: Input<Name>,
    signal?: AbortSignal,
  ): Promise<Response> {
    const { method, path } = requestOf(name, input);
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const response = await fetch(url + path, {
      method,
      headers,
      body: JSON.stringify(input.body),
      signal,
    }).catch((error) => {
      throw unreachable(error);
    });
    if (response.ok) return response;
    const refusal = await response.json().catch(() => undefined);
    const isExplained =
      hasFields<RefusalBody, "detail">(refusal, ["detail"]) && typeof refusal.detail === "string";
    const detail = isExplained ? refusal.detail : notBelfry(response.status).message;
    if ([502, 503, 504].includes(response.status)) throw new Unreachable(detail);
    throw isExplained ? new Refused(detail, response.status) : new UserError(detail);
  }

  return {
    url,

    /**
     * A reply without one of the fields in `needs` is refused. Any other field is passed on as it came, or is absent.
     * A `signal` takes the place of the usual limit of time.
     */
    async call<Name extends EndpointName, Needed extends keyof Reply<Name> = never>(
      name: Name,
      input: Input<Name> & { needs?: Needed[]; signal?: AbortSignal },
    ): Promise<Received<Reply<Name>, Needed>> {
      const response = await send(name, input, input.signal ?? AbortSignal.timeout(REPLY_TIMEOUT_MS));
      const reply = await response.json().catch(() => undefined);
      if (!hasFields<Reply<Name>, Needed>(reply, input.needs ?? [])) throw notBelfry(response.status);
      return reply;
    },

    async *events<Name extends EndpointName>(name: Name, input: Input<Name>) {
      const { body } = await send(name, input);
      if (!body) return;
      try {
        yield* body.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream());
      } catch (error) {
        throw unreachable(error);
      }
    },
  };
}
