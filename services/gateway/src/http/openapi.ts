import { ENDPOINTS, type Endpoint, type EndpointName, refusalSchema } from "@belfry/api";
import { VERSION } from "@belfry/runtime";
import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";

const METHODS = ["get", "post", "put", "patch", "delete"] as const;

const SECURITY_SCHEMES = {
  token: { type: "http", scheme: "bearer" },
  secret: { type: "http", scheme: "bearer", description: "The webhook's own secret, or a room's key" },
} as const;

/** `POST /tasks/{key}/run` is `postTasksByKeyRun`. */
function operationIdOf(method: string, path: string): string {
  const words = path.replaceAll("{", "by-").match(/[a-z\d]+/gi) ?? [];
  return method + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

const json = (schema: z.ZodType) => ({ "application/json": { schema } });

function bodyOf({ body, rawBody, rawJson }: Endpoint) {
  if (rawBody === undefined) return body && { content: json(body) };
  const text = { "text/plain": { schema: z.string() } };
  return {
    description: rawBody,
    content: { ...json(rawJson ?? z.record(z.string(), z.unknown())), ...text },
  };
}

function securityOf({ role, takesSecret }: Endpoint): RouteConfig["security"] {
  if (role !== "public") return [{ token: [] }];
  return takesSecret ? [{ secret: [] }, {}] : [];
}

function entryOf(name: EndpointName, tag: string): RouteConfig {
  const spec: Endpoint = ENDPOINTS[name];
  const [verb = "", path = ""] = name.split(" ");
  const { summary, role, query, reply, status = 200, otherStatus = status } = spec;
  const method = METHODS.find((each) => each === verb.toLowerCase()) ?? "get";
  const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => [name, z.string()]);
  const headers = Object.entries(spec.headers ?? {}).map(([name, meaning]) => [
    name,
    z.string().optional().describe(meaning),
  ]);
  const done = {
    description: "Done",
    content: typeof reply === "string" ? { [reply]: { schema: z.string() } } : json(reply),
  };
  return {
    method,
    path,
    summary,
    operationId: operationIdOf(method, path),
    tags: [tag],
    description: role === "public" ? "Needs no API token." : `Needs the role \`${role}\`.`,
    "x-role": role,
    security: securityOf(spec),
    request: {
      params: z.object(Object.fromEntries(names)),
      headers: z.object(Object.fromEntries(headers)),
      query,
      body: bodyOf(spec),
    },
    responses: {
      [status]: done,
      [otherStatus]: done,
      default: { description: "Refused", content: json(refusalSchema) },
    },
  };
}

/** `/openapi.json`, for these endpoints, each under its tag. */
export function documentOf(tags: Map<EndpointName, string>): object {
  const app = new OpenAPIHono();
  for (const [name, tag] of tags) app.openAPIRegistry.registerPath(entryOf(name, tag));
  for (const [name, scheme] of Object.entries(SECURITY_SCHEMES))
    app.openAPIRegistry.registerComponent("securitySchemes", name, scheme);
  return app.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "Belfry", version: VERSION },
    servers: [{ url: "." }],
  });
}
