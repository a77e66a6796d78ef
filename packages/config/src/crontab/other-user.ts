import { shellQuoteIfNeeded } from "@belfry/protocol";

/** Undefined where the destination leaves the user to ssh's config. */
export const loginOf = (destination: string) => /^(?:ssh:\/\/)?(.+)@/.exec(destination)?.[1];

/**
 * A command that runs `script` as `user`, whoever ssh has logged in as. `kept` names the variables that must reach
 * it. Unlike su, runuser leaves it in the run's session, where a timeout finds it.
 */
export function asUser(user: string, script: string, kept: string[]): string {
  const name = shellQuoteIfNeeded(user);
  const preserve = kept.length > 0 ? ` --preserve-env=${kept.join(",")}` : "";
  const others = [
    ...(user === "root" ? [] : [`root) set -- /sbin/runuser -u ${name} --`]),
    `*) set -- sudo -nH -u ${name}${preserve} --`,
  ];
  return `case $(id -un) in ${name}) set --;; ${others.join(";; ")};; esac; exec "$@" /bin/sh -c ${shellQuoteIfNeeded(script)}`;
}
