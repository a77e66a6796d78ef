import { createServer } from "node:http";
import { localUrlOf } from "@belfry/config";
import { codeOf, messageOf, UserError, within } from "@belfry/runtime";
import { getRequestListener } from "@hono/node-server";
import type { App } from "./route.ts";

/** Takes the port at once, so that one in use stops the start before anything has happened. */
export async function listen({ host, port }: { host: string; port: number }) {
  const server = createServer();
  await new Promise<void>((resolve, reject) =>
    server.once("error", reject).listen(port, host, resolve),
  ).catch((error) => {
    const inUse = codeOf(error) === "EADDRINUSE";
    throw new UserError(
      inUse
        ? `port ${port} on ${host} is in use; stop what has it, or change api.port`
        : `cannot listen on ${host}:${port} (${messageOf(error)}); check api.host and api.port`,
    );
  });

  return {
    url: localUrlOf({ host, port }),
    // Under `belfry up` the process's Request and Response also serve the notifier's fetch.
    serve(app: App): void {
      server.on("request", getRequestListener(app.fetch, { overrideGlobalObjects: false }));
    },
    async close(): Promise<void> {
      await within(500, new Promise((resolve) => server.close(resolve)));
      server.closeAllConnections();
    },
  };
}
