import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ABOUT_PUBLIC_NTFY, createConfig, firstAdminLink } from "@belfry/config";
import { shellQuoteIfNeeded } from "@belfry/protocol";
import { type Paths, readSecret } from "@belfry/runtime";

const NOTIFICATIONS_ARE_OFF = `Notifications are off, and nothing leaves this machine until you name an ntfy server.
   ${ABOUT_PUBLIC_NTFY}.`;

/** A file and not an alias, so that it also works behind `timeout` and in another program's hook. Resolves to its folder. */
async function writeCommand(paths: Paths): Promise<string> {
  const folder = join(paths.data, "bin");
  const command = [process.execPath, ...process.argv.slice(1, 2)].map(shellQuoteIfNeeded).join(" ");
  await mkdir(paths.data, { recursive: true, mode: 0o700 });
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, "belfry"), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  return folder;
}

/** Someone who has logged in by SSH has their browser on another machine, which cannot reach loopback here. */
function tunnelTo(url: string): string {
  const { hostname, port } = new URL(url);
  if (!process.env.SSH_CONNECTION || hostname !== "127.0.0.1") return "";
  return `\nOnly this machine can open that. From another, first run: ssh -L ${port}:${hostname}:${port} you@this-server\n`;
}

function stepsWith(url: string, ownToken: string, paths: Paths, bin: string): string {
  const given = readSecret("BELFRY_TOKEN", process.env);
  const token = given ? "$BELFRY_TOKEN" : ownToken;
  // This output may be kept as a log, and whoever has put the token in a variable does not want a way in there.
  const signIn = given
    ? "Open that URL, and sign in with the token."
    : `To choose a name and a password, open this link, which works once:\n\n  ${firstAdminLink(url, token)}`;
  return `
  URL    ${url}
  Token  ${token}
${tunnelTo(url)}
1. ${signIn}

2. ${NOTIFICATIONS_ARE_OFF}
   Choose one, subscribe in the phone's ntfy app and send a test, at:

  ${url}/#/settings

3. For the manual's commands, paste this line into another terminal. It is shown only this once:

  export TOKEN=${token} BELFRY_CONFIG=${shellQuoteIfNeeded(paths.config)} PATH=${shellQuoteIfNeeded(bin)}:"$PATH"

The example task runs every minute. To see its runs:

  belfry runs
  curl -H "Authorization: Bearer $TOKEN" ${url}/runs
`;
}

/**
 * Sets up a new project if there is no config. Resolves to a function that, once the API is up, tells a new user
 * what to do next. That goes to stderr, apart from the log, because it shows the token.
 */
export async function welcome(paths: Paths): Promise<(url: string | null) => void> {
  const created = await createConfig(paths.config);
  if (!created) return () => {};
  await mkdir(join(paths.root, "tasks"), { recursive: true });
  const bin = await writeCommand(paths);
  return (url) => {
    const steps = url
      ? stepsWith(url, created.token, paths, bin)
      : `\n${NOTIFICATIONS_ARE_OFF}\nSet "url" and "enabled": true under "ntfy" in the config.\n`;
    console.error(`\nBelfry is up, with a new config in ${paths.config}\n${steps}`);
  };
}
