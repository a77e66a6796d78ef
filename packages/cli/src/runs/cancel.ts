import type { Api } from "../client/api.ts";
import { findRun } from "../client/names.ts";
import { print } from "../terminal.ts";

export async function cancel(api: Api, name: string, flags: { json?: boolean }): Promise<void> {
  const id = await findRun(api, name, ["running", "queued"]);
  print(flags, await api.call("POST /runs/{id}/cancel", { params: { id } }), () => `Cancelling ${id}.`);
}
