import { NtfyError, probe } from "@belfry/ntfy";
import { type Check, isNtfyOn } from "@belfry/protocol";
import { messageOf, TRUST_A_CA } from "@belfry/runtime";
import type { CurrentSettings } from "../settings.ts";

const PROBE_MS = 5000;

function fixFor(error: unknown): string {
  if (messageOf(error).includes(TRUST_A_CA))
    return "give the notifier NODE_EXTRA_CA_CERTS, with the path of the CA's PEM file";
  if (error instanceof NtfyError && error.status === undefined && error.message.includes("cannot be reached"))
    return "check ntfy.url, or the notifier's BELFRY_NTFY_URL, and its HTTPS_PROXY and NO_PROXY if the way out is through a proxy";
  return "mend ntfy.url and ntfy.token, or the notifier's BELFRY_NTFY_URL and BELFRY_NTFY_TOKEN";
}

/** Asked of the notifier, since only it knows the token and sits where ntfy must be reachable from. */
export async function checkNtfy(settings: CurrentSettings): Promise<Check> {
  const name = "ntfy";
  if (!isNtfyOn(settings) && settings.channels.length > 0)
    return { name, status: "ok", message: "off; notifications go to the channels", fix: null };
  if (!isNtfyOn(settings)) {
    const fix =
      'choose a server under Settings in the dashboard, or set "url", "topic" and "enabled": true under "ntfy" in the config. ' +
      "The default, https://ntfy.sh, is public: anyone who knows the topic can read it";
    return { name, status: "warn", message: "notifications are off, so a failure tells nobody", fix };
  }
  try {
    if (settings.fault) throw settings.fault;
    await probe(settings, PROBE_MS);
    const login = settings.token ? "takes the token" : "no token is set";
    return { name, status: "ok", message: `${new URL(settings.url).host} answers, and ${login}`, fix: null };
  } catch (error) {
    return {
      name,
      status: "fail",
      message: messageOf(error),
      fix: `${fixFor(error)}; then try: belfry notify test`,
    };
  }
}

export function checkButtons(fault: string | undefined): Check[] {
  const fix = "let Belfry's ntfy user read that topic, or set api.public_url";
  return fault ? [{ name: "buttons", status: "fail", message: fault, fix }] : [];
}
