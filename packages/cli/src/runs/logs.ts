import { parseEvent } from "@belfry/api/client";
import { codeOf } from "@belfry/runtime";
import type { Api } from "../client/api.ts";
import { findRun } from "../client/names.ts";
import { plain, print } from "../terminal.ts";
import { explainEnding, follow, followAndExplain, write } from "./follow.ts";
import { isOpen } from "./status.ts";

/** A reader that has had enough, as `head` soon has of a long log, is no fault. */
function stopPrinting(error: Error): never {
  if (codeOf(error) === "EPIPE") process.exit(0);
  console.error(`belfry: cannot write the log: ${error.message}`);
  process.exit(1);
}

export async function logs(
  api: Api,
  name: string,
  flags: { follow?: boolean; json?: boolean },
): Promise<void> {
  const id = await findRun(api, name, ["running,success,failure,timeout", "queued,skipped"]);
  process.stdout.on("error", stopPrinting);
  if (id !== name && !flags.json) console.error(`belfry: run ${id}`);
  const read = () => api.call("GET /runs/{id}", { params: { id }, needs: ["status"] });
  const run = await read();
  if (flags.json) {
    if (flags.follow) await follow(api, id, true);
    return print(flags, flags.follow ? await read() : run, String);
  }
  if (flags.follow || !isOpen(run)) {
    await followAndExplain(api, id, false);
    const ended = isOpen(run) ? await read() : run;
    const { status, notification } = ended;
    explainEnding(ended);
    // Nobody wonders why an ordinary success was not told.
    if (notification && (status !== "success" || notification.state !== "none"))
      console.error(`belfry: notification: ${plain(notification.message)}`);
    return;
  }
  for await (const { event, data } of api.events("GET /runs/{id}/output", {
    params: { id },
    query: { follow: false },
  })) {
    if (event === "output") await write(parseEvent(event, data));
  }
  console.error(
    `belfry: the run is still ${run.status}${run.waiting ? `, and ${plain(run.waiting.message)}` : ""}; add -f to follow it`,
  );
}
