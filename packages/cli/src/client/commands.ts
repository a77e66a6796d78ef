import type { Paths } from "@belfry/runtime";
import type { Command } from "commander";

export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** The commands that talk to a running gateway. Each loads its code only when it runs. */
export function addClientCommands(program: Command, paths: () => Paths): void {
  const api = async () => (await import("./api.ts")).openApi(paths());
  const command = (usage: string, description: string, parent = program) =>
    parent.command(usage).description(description).option("--json", "print JSON");

  command("status", "say whether all is well; exits 1 if Belfry has a problem").action(async (flags) =>
    (await import("./status.ts")).status(await api(), flags),
  );
  command("tasks", "list the tasks, with their next and last runs")
    .option("--tag <tag>", "with this tag")
    .action(async (flags) => (await import("./tasks.ts")).tasks(await api(), flags));
  command("runs", "list runs, newest first")
    .option("--task <key>", "of this task")
    .option(
      "--status <status>",
      "queued, running, success, failure, timeout or skipped; commas between several",
    )
    .option("--search <text>", "with this text in their output")
    .option("--from <when>", "from this day or ISO instant")
    .option("--to <when>", "up to and including this day or ISO instant")
    .option("--limit <n>", "how many, up to 1000", "20")
    .action(async (flags) => (await import("../runs/list.ts")).runs(await api(), flags));
  command("run <key>", "run a task now, follow its output, and exit with its code")
    .option("-p, --param <name=value>", "a parameter; repeatable", collect)
    .option("-d, --detach", "print the run's id and return at once")
    .action(async (key, flags) => (await import("../runs/start.ts")).run(await api(), key, flags));
  command("rerun <run>", "run a step that failed again, with the same inputs, and go on with its chain")
    .option("-d, --detach", "print the run's id and return at once")
    .action(async (run, flags) => (await import("../runs/start.ts")).rerun(await api(), run, flags));
  command("approve <run>", "approve a run that waits for a yes")
    .option("--deny", "deny it instead")
    .action(async (run, flags) => (await import("../runs/approve.ts")).approve(await api(), run, flags));
  command("logs <run>", "print a run's output; give its id, the start of that, or a task's key")
    .option("-f, --follow", "go on until the run ends")
    .action(async (id, flags) => (await import("../runs/logs.ts")).logs(await api(), id, flags));
  command("cancel <run>", "cancel a waiting or running run").action(async (id, flags) =>
    (await import("../runs/cancel.ts")).cancel(await api(), id, flags),
  );
  for (const action of ["enable", "disable"] as const) {
    command(`${action} <key>`, `${action} a task, in the config file`).action(async (key, flags) =>
      (await import("./tasks.ts")).setEnabled(await api(), key, action, flags),
    );
  }
  command(
    "rename <key> <new-key>",
    "give a task another key, and keep its history, strikes and ping URL",
  ).action(async (key, to, flags) => (await import("./tasks.ts")).rename(await api(), key, to, flags));
  command("strikes", "list strikes, or reset them")
    .option("--reset [key]", "reset one task's; with no key, everyone's and the cap")
    .action(async (flags) => (await import("./tasks.ts")).strikes(await api(), flags));
  command("workers", "list the live workers").action(async (flags) =>
    (await import("./status.ts")).workers(await api(), flags),
  );

  command("mute [key]", "hold back a task's notifications, or with no key everyone's")
    .option("--for <time>", "such as 30m, 2h or 1d", "1h")
    .action(async (key, flags) => (await import("./mutes.ts")).mute(await api(), key, flags));
  command("unmute [key]", "lift a mute, or with no key all of them").action(async (key, flags) =>
    (await import("./mutes.ts")).unmute(await api(), key, flags),
  );

  const limitable = (made: Command) =>
    made
      .option("--tag <tag>", "limit it to the tasks with this tag; repeatable", collect)
      .option("--source <source>", "limit it to the alerts from this source; repeatable", collect);

  const user = program.command("user").description("list, add, change and remove those who sign in");
  const users = () => import("./users.ts");
  user
    .command("list", { isDefault: true })
    .description("list the users")
    .option("--json", "print JSON")
    .action(async (flags) => (await users()).listUsers(await api(), flags));
  limitable(command("add <name>", "add a user, with the password that is typed, or piped to stdin", user))
    .alias("create")
    .option("--role <role>", "viewer, operator or admin", "viewer")
    .option("--no-password", "for one whom a proxy signs in")
    .action(async (name, flags) => (await users()).addUser(await api(), name, flags));
  limitable(command("change <name>", "change a user's role, or replace the whole limit", user))
    .option("--role <role>", "viewer, operator or admin")
    .option("--unlimited", "lift the limit")
    .action(async (name, flags) => (await users()).changeUser(await api(), name, flags));
  command("reset <name>", "for one who is locked out: set a new password, and turn codes off", user)
    .option("--keep-codes", "go on asking for the authenticator app's code")
    .action(async (name, flags) => (await users()).resetUser(await api(), name, flags));
  command("remove <name>", "remove a user at once", user).action(async (name, flags) =>
    (await users()).removeUser(await api(), name, flags),
  );

  const token = program.command("token").description("list, create and revoke named API tokens");
  token
    .command("list", { isDefault: true })
    .description("list the named tokens")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./tokens.ts")).listTokens(await api(), flags));
  limitable(command("create <name>", "create a token, and print it this once", token))
    .option("--role <role>", "metrics, viewer, operator or admin", "viewer")
    .option("--expires-in <time>", "such as 12h or 90d (default: never)")
    .action(async (name, flags) => (await import("./tokens.ts")).createToken(await api(), name, flags));
  command("revoke <name>", "revoke a token at once", token).action(async (name, flags) =>
    (await import("./tokens.ts")).revokeToken(await api(), name, flags),
  );

  const secret = program.command("secret").description("list, set and remove stored secrets");
  const secrets = () => import("../secrets/commands.ts");
  secret
    .command("list", { isDefault: true })
    .description("list the secrets and what uses them, never their values")
    .option("--json", "print JSON")
    .action(async (flags) => (await secrets()).listSecrets(await api(), flags));
  command("set <name>", "set a secret to what is typed, or piped to stdin", secret).action(
    async (name, flags) => (await secrets()).setSecret(await api(), name, flags),
  );
  command("remove <name>", "remove a secret", secret).action(async (name, flags) =>
    (await secrets()).removeSecret(await api(), name, flags),
  );

  command(
    "doctor",
    "check the config, bus, workers, scripts and ntfy, and say how to fix what is wrong",
  ).action(async (flags) => (await import("../doctor.ts")).doctor(paths(), flags));
}
