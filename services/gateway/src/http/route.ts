import type { IncomingHttpHeaders } from "node:http";
import { type Body, ENDPOINTS, type Endpoint, type EndpointName, type Query, type Reply } from "@belfry/api";
import type { HttpBindings } from "@hono/node-server";
import type { Context, Hono } from "hono";
import { z } from "zod";
import { type Admission, admit, refuseUnlessStillAdmitted } from "../access/admission.ts";
import type { createGuesses, Guesses, Pace } from "../access/guesses.ts";
import type { Gateway } from "../context.ts";
import { hasWholeBody, readJson } from "./body.ts";
import type { Client } from "./client.ts";
import { refuseSlips } from "./query-slips.ts";
import { invalidInput, type Refusal } from "./refusal.ts";

type Env = { Bindings: HttpBindings; Variables: { client: Client } };
export type App = Hono<Env>;

export interface Call<ParsedQuery = unknown, ParsedBody = unknown> extends Admission {
  c: Context<Env>;
  client: Client;
  headers: IncomingHttpHeaders;
  param(name: string): string;
  query: ParsedQuery;
  body: ParsedBody;
  /** Aborts when the caller hangs up. */
  gone: AbortSignal;
  /** This client's tries at one kind of secret. */
  guesses(what: string, pace?: Pace): Guesses;
  /** Counts a wrong secret that was too long to be guessed, and gives the refusal to answer it with. */
  wrongSecret(refusal: Refusal): Refusal;
}

/** The reply of a route that has nothing more to say. */
export const DONE = { success: true } as const;

/** The revision that an edit expects to find. */
export const revisionIn = ({ c }: Call) => c.req.header("if-match")?.replaceAll('"', "");

export function parseInput<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw invalidInput(result.error);
}

export type Route = ReturnType<typeof createRouter>;

/** The only way to add an API route, so that none can lack a role or be missing from the document. */
export function createRouter(
  app: App,
  gateway: Gateway,
  guessesOf: ReturnType<typeof createGuesses>,
  document: (name: EndpointName) => void,
) {
  return <Name extends EndpointName>(
    name: Name,
    handler: (
      call: Call<Query<Name>, Body<Name>>,
    ) => NoInfer<Reply<Name>> | Response | Promise<NoInfer<Reply<Name>> | Response>,
  ): void => {
    const spec: Endpoint<Query<Name>, Body<Name>> = ENDPOINTS[name];
    const [verb = "", path = ""] = name.split(" ");
    document(name);

    const pattern = path.replace(/\{(\w+)\}/g, ":$1");
    app.on(verb, spec.trailingSlash ? [pattern, `${pattern}/`] : [pattern], async (c) => {
      const { incoming, outgoing } = c.env;
      const gone = new AbortController();
      outgoing.once("close", () => gone.abort());
      const client = c.get("client");
      const request = {
        client,
        headers: incoming.headers,
        param: (param: string) => c.req.param(param) ?? "",
        guesses: (what: string, pace?: Pace) => guessesOf(client, what, pace),
      };
      const admission = await admit(gateway, spec, request);
      // A filter that is left blank is no filter.
      const given = Object.fromEntries(Object.entries(c.req.query()).filter(([, value]) => value !== ""));
      if (verb === "GET" && spec.query) refuseSlips(Object.keys(given), Object.keys(spec.query.shape));
      // A caller may be revoked while a body is on its way.
      const waitsForBody = spec.body !== undefined && !hasWholeBody(incoming);
      const sent = spec.body ? await readJson(incoming, spec.mostBodyBytes) : {};
      if (waitsForBody) refuseUnlessStillAdmitted(admission);
      const reply = await handler({
        c,
        ...request,
        ...admission,
        gone: gone.signal,
        query: parseInput(spec.query ?? z.custom<Query<Name>>(), given),
        body: parseInput(spec.body ?? z.custom<Body<Name>>(), sent),
        wrongSecret: (refusal) => request.guesses("secret").wrong(refusal),
      });
      return reply instanceof Response ? reply : Response.json(reply, { status: spec.status });
    });
  };
}
