import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { EndpointName } from "@belfry/api";
import { configJsonSchema } from "@belfry/config";
import type { Context } from "hono";
import type { Gateway } from "../context.ts";
import { Refusal } from "./refusal.ts";
import type { App } from "./route.ts";

const TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".svg", "image/svg+xml"],
  [".png", "image/png"],
  [".webmanifest", "application/manifest+json"],
]);

const policy = (styles: string) =>
  `default-src 'none'; script-src 'self'; style-src ${styles}; img-src 'self' data:; connect-src 'self'; manifest-src 'self'; ` +
  "worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
export const CONTENT_POLICY = policy("'self'");

const DOCS_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Belfry API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="docs"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script src="docs/start.js"></script>
</html>`;
const DOCS_START =
  'SwaggerUIBundle({ url: "openapi.json", dom_id: "#docs", validatorUrl: null, defaultModelsExpandDepth: 0 });';

const notFound = () => new Refusal(404, "there is no such page or route; /docs lists the routes");

/** A file that the build has put beside the bundle. */
async function fileReply(c: Context, folder: string, name: string, caching = "no-cache"): Promise<Response> {
  const type = /^\w[\w.-]*$/.test(name) && TYPES.get(extname(name));
  const bytes =
    type && (await readFile(new URL(`./${folder}/${name}`, import.meta.url)).catch(() => undefined));
  if (!type || !bytes) throw notFound();
  const headers = { "Content-Type": type, "Cache-Control": caching, Vary: "Accept-Encoding" };
  const compress = type !== "image/png" && /\bgzip\b/.test(c.req.header("accept-encoding") ?? "");
  if (!compress) return new Response(bytes, { headers });
  return new Response(await promisify(gzip)(bytes), { headers: { ...headers, "Content-Encoding": "gzip" } });
}

/** The dashboard and the API's description. They hold nothing private, and need no token. */
export function addPages(app: App, { config }: Gateway, tags: Map<EndpointName, string>): void {
  const docs = (path: string, reply: (c: Context) => Response | Promise<Response>) =>
    app.get(path, (c) => {
      if (config.current().api.disable_docs) throw notFound();
      return reply(c);
    });
  let document: object | undefined;

  docs("/openapi.json", async (c) => {
    document ??= (await import("./openapi.ts")).documentOf(tags);
    return c.json(document);
  });
  // Swagger UI styles its elements inline.
  docs("/docs", (c) =>
    c.html(DOCS_PAGE, 200, { "Content-Security-Policy": policy("'self' 'unsafe-inline'") }),
  );
  docs("/docs/start.js", (c) => c.body(DOCS_START, 200, { "Content-Type": "text/javascript" }));
  docs("/docs/:name", (c) => fileReply(c, "docs", c.req.param("name") ?? ""));
  docs("/redoc", (c) => c.redirect("docs"));
  app.get("/config.schema.json", (c) => c.json(configJsonSchema()));

  app.get("/", (c) => fileReply(c, "dashboard", "index.html"));
  app.get("/assets/:name", (c) =>
    fileReply(c, "dashboard/assets", c.req.param("name"), "public, max-age=31536000, immutable"),
  );
  app.get("/:name", (c) => fileReply(c, "dashboard", c.req.param("name")));
  app.notFound(({ req }) => {
    // A link preview or a crawler must not start a run, and whoever tries it in a browser should learn why.
    if (req.path.startsWith("/hooks/") && req.method !== "POST")
      throw new Refusal(405, "a task's webhook takes only POST", { Allow: "POST" });
    throw notFound();
  });
}
