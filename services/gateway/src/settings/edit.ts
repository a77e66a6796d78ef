import { type Config, NoSuchSettingError } from "@belfry/config";
import type { Gateway } from "../context.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE } from "../http/route.ts";

/** The file first, then the bus, and only then the reply. Viewers read the audit trail, so `detail` holds no values. */
export async function editSettings(
  { config, catalog, recorder }: Gateway,
  actor: string,
  action: string,
  detail: string | null,
  write: (path: string) => Promise<Config>,
) {
  await config.edit(write).catch((error) => {
    throw error instanceof NoSuchSettingError ? new Refusal(404, error.message) : error;
  });
  await Promise.all([catalog.published(), recorder.audit(actor, action, { detail })]);
  return DONE;
}
