import { UserError } from "@belfry/runtime";
import type { Api } from "../client/api.ts";
import { findRun } from "../client/names.ts";
import { print } from "../terminal.ts";

export async function approve(
  api: Api,
  name: string,
  flags: { deny?: boolean; json?: boolean },
): Promise<void> {
  const id = await findRun(api, name, ["queued"]);
  const { waiting } = await api.call("GET /runs/{id}", { params: { id } });
  if (!waiting?.question_id)
    throw new UserError(`run ${id} does not wait for approval${waiting ? `; it ${waiting.message}` : ""}`);
  const body = { option: flags.deny ? "Deny" : "Approve" };
  const reply = await api.call("POST /questions/{id}/answer", { params: { id: waiting.question_id }, body });
  print(flags, reply, () => `${flags.deny ? "Denied" : "Approved"} ${id}.`);
}
