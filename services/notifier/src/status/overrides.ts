import { readSecret } from "@belfry/runtime";
import { baseOf } from "../delivery/links.ts";

/** What this process's environment puts in place of the config's server and token. It gives away no login. */
export function overridesIn(env: NodeJS.ProcessEnv): { url: string | null; token: boolean } {
  const url = readSecret("BELFRY_NTFY_URL", env);
  const token = readSecret("BELFRY_NTFY_TOKEN", env) !== undefined;
  if (url === undefined) return { url: null, token };
  // What cannot be read as a URL may be a login in the wrong place.
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return { url: "(not a URL)", token };
  return { url: baseOf(url), token };
}
