#!/usr/bin/env node
import { exitWith, type Paths, resolvePaths, SERVICE_FLAGS, VERSION } from "@belfry/runtime";
import { Argument, Command, Option } from "commander";
import { addClientCommands, collect } from "./client/commands.ts";
import { addChatCommands } from "./rooms/commands.ts";

const program = new Command("belfry")
  .description("Runs scripts on a schedule, records every run, and tells your phone when it matters.")
  .version(VERSION)
  .option("--config <file>", "the config file; its folder is the project root (default: ./config.json)")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError("Add --help for usage.");

const paths = (): Paths => resolvePaths(program.opts().config, process.env);

function serviceCommand(
  name: string,
  flags: Record<string, { help: string; value?: string; multiple?: boolean }>,
) {
  const command = program.command(name);
  for (const [flag, { help, value = "", multiple }] of Object.entries(flags)) {
    const usage = `--${flag} ${value}`.trim();
    if (multiple) command.option(usage, help, collect);
    else command.option(usage, help);
  }
  return command;
}

// Each command loads its code when it runs, so that a script's `belfry notify` does not load four services.
program.commandsGroup("Services:");

serviceCommand("up", SERVICE_FLAGS.gateway)
  .description("run all four services, on an embedded bus unless BELFRY_NATS_URL is set")
  .action(async (flags) => (await import("./up.ts")).up(paths(), flags));

program
  .command("scheduler")
  .description("run one scheduler, which decides when runs are due")
  .action(async () => (await import("./services.ts")).scheduler());

serviceCommand("worker", SERVICE_FLAGS.worker)
  .description("run one worker, which runs the scripts")
  .action(async (flags) => (await import("./services.ts")).worker(paths(), flags));

program
  .command("notifier")
  .description("run one notifier, which counts strikes and delivers to ntfy")
  .action(async () => (await import("./services.ts")).notifier());

serviceCommand("gateway", SERVICE_FLAGS.gateway)
  .description("run the gateway, which owns the config, the history and the API")
  .action(async (flags) => (await import("./services.ts")).gateway(paths(), flags));

const compose = program.command("compose", { hidden: true }).description("steps of docker-compose.yml");
compose.command("init").action(async () => (await import("./compose/init.ts")).composeInit(paths()));
compose
  .command("show")
  .addArgument(new Argument("[what]", "the worker's bus password alone").choices(["worker"]))
  .action(async (what) => (await import("./compose/init.ts")).composeShow(paths(), what));

program.commandsGroup("On the files:");

program
  .command("init")
  .description("write config.json and .env, asking for what the flags leave open")
  .option("--timezone <zone>", "an IANA name")
  .option("--address <ip>", "where the dashboard listens")
  .option("--port <port>", "its port (default: 8765)")
  .option("--ntfy <server>", 'a URL, "compose" or "off"')
  .option("--topic <topic>", "the ntfy topic (default: a random one)")
  .option("--ntfy-token <token>", "an access token, or user:password")
  .option("--test", "send a test notification")
  .option("-y, --yes", "ask nothing, and take the defaults")
  .option("--force", "replace files that exist")
  .action(async (flags) => (await import("./init.ts")).init(paths(), flags));

program
  .command("check")
  .description("validate the config, and show each task's next run")
  .option("--json", "print the tasks as GET /tasks does")
  .action(async (flags) => (await import("./check.ts")).check(paths(), flags));

program
  .command("next <key>")
  .description("print a task's coming slots, in UTC")
  .option("--from <iso>", "start after this instant (default: now)")
  .option("--count <n>", "how many", "5")
  .action(async (key, flags) => (await import("./next.ts")).next(paths(), key, flags));

program
  .command("backup [folder]")
  .description(
    "copy the config, the history and the secrets, while running or not (default: into data/backups)",
  )
  .option("--json", "print JSON")
  .action(async (folder, flags) => (await import("./backups/backup.ts")).backup(paths(), folder, flags));

program
  .command("restore <folder>")
  .description("put a backup in place, while Belfry is stopped; what it replaces is kept in the data folder")
  .option("--json", "print JSON")
  .action(async (folder, flags) => (await import("./backups/restore.ts")).restore(paths(), folder, flags));

const importing = program.command("import").description("bring in a crontab, or py-scheduler's history");
importing
  .command("crontab <file>")
  .description('add a crontab\'s jobs to the config, disabled; "-" reads stdin')
  .option("--system", "its lines have a user column, as in /etc/crontab")
  .option("--ssh <destination>", "the crontab is that host's, and its jobs run there")
  .option("--timezone <zone>", "its cron's zone (default: this machine's; with --ssh, the config's)")
  .option("--dry-run", "show the tasks, and change nothing")
  .option("--enable", "enable them at once")
  .action(async (file, flags) => (await import("./import/crontab.ts")).importCrontab(paths(), file, flags));
importing
  .command("logs <folder>")
  .description("add a folder of JSONL logs to the history; safe to repeat")
  .option("--json", "print JSON")
  .action(async (folder, flags) => (await import("./import/logs.ts")).importLogs(paths(), folder, flags));

const SSH_OPTION = "an OpenSSH option; repeatable (default: the ssh_options of the tasks that run there)";
const ssh = program
  .command("ssh")
  .description("set up the hosts that tasks reach; run it as the worker's user");
ssh
  .command("key [destination]")
  .description("print the public key that the worker's ssh offers")
  .option("--create", "make one with no passphrase, if there is none")
  .option("-o, --option <name=value>", SSH_OPTION, collect)
  .action(async (destination, flags) => (await import("./ssh/key.ts")).showKey(paths(), destination, flags));
ssh
  .command("trust <destination>")
  .description("show a host's key, and add it to those that the worker's ssh accepts")
  .option("--fingerprint <SHA256:...>", "ask nothing, and trust only this key")
  .option("-y, --yes", "ask nothing, and trust whichever key it shows")
  .option("--replace", "accept a key that has changed")
  .option("-o, --option <name=value>", SSH_OPTION, collect)
  .action(async (destination, flags) => (await import("./ssh/trust.ts")).trust(paths(), destination, flags));

program.commandsGroup("With a running Belfry:");
addClientCommands(program, paths);

program
  .command("share <command...>")
  .usage("[options] -- <command...>")
  .showHelpAfterError("Put -- before the command, as in: belfry share -- ls -l")
  .description("run a command here as usual, and mirror it as a run that can be watched and typed into")
  .option("--name <name>", "the run's name (default: the program and this host)")
  .option("--operators", "let operators type too, and not only admins")
  .option("--read-only", "let nobody type")
  .option(
    "--wait-after <seconds>",
    "how long it is quiet at a prompt before you are told; 0 for never (default: 10)",
  )
  .action(async (command, flags) => (await import("./share/share.ts")).share(paths(), command, flags));

program.commandsGroup("To the phone, from a shell or a task:");

program
  .command("notify [message]")
  .description('send a notification; "-" reads the message from stdin')
  .option("--title <title>", "its title")
  .option("--priority <priority>", "1 to 5, or min, low, default, high, max, urgent")
  .option("--tags <tags>", "ntfy tags, with commas between")
  .option("--click <url>", "what a tap opens")
  .option("--topic <topic>", "another topic than the config's")
  .option("--markdown", "the message is Markdown")
  .option("--file <path>", 'attach a file, of up to 15 MiB; "-" reads it from stdin')
  .option("--attach <url>", "attach what lies at a URL")
  .option("--filename <name>", "the attachment's name")
  .option("--icon <url>", "a PNG or JPEG to show beside it")
  .option("--delay <when>", 'such as 30m or "tomorrow 10am"; 10 seconds to 3 days')
  .option(
    "--actions <buttons>",
    'up to three, such as "view, Open, https://example.org"; repeatable',
    collect,
  )
  .option("--sequence-id <id>", "replace the last message that had this id, as for progress")
  .action(async (message, flags) => (await import("./notify.ts")).notify(paths(), message, flags));

program
  .command("digest")
  .description("print what ran, failed and got slower in the last seven days")
  .option("--send", "send it as a notification")
  .option("--json", "print JSON")
  .action(async (flags) => (await import("./digest.ts")).digest(paths(), flags));

program
  .command("ask <question>")
  .description("print the answer to a question; exits 1 on Deny, and 2 on no answer or an error")
  .option("--option <text>", "an answer to offer, up to three times (default: Approve and Deny)", collect)
  .option("--text", "take a typed answer, alone or beside up to ten options")
  .option("--multiple", "take several of up to ten options, and print each on a line")
  .option("--timeout <seconds>", "how long to wait", "120")
  .option("--title <title>", "its title")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .action(async (question, flags) => (await import("./questions/ask.ts")).ask(paths(), question, flags));

addChatCommands(program, paths);

program
  .command("hook")
  .description("serve a Claude Code hook: send its Notification, or ask its PermissionRequest")
  .addArgument(
    new Argument("[action]", "manage the hook instead").choices(["install", "on", "off", "status"]),
  )
  .option("--timeout <seconds>", "how long to wait for an answer (default: 120)")
  .addOption(
    new Option("--fallback <what>", "with no answer (default: deny; for install, prompt)").choices([
      "prompt",
      "deny",
    ]),
  )
  .option("--settings <file>", "for install and status (default: ~/.claude/settings.json)")
  .option("--dry-run", "for install: show the change, and make none")
  .action(async (action, flags) =>
    action
      ? (await import("./hook/manage.ts")).manage(paths(), action, {
          ...flags,
          config: program.opts().config,
        })
      : (await import("./hook/serve.ts")).hook(paths(), { ...flags, config: program.opts().config }),
  );

program
  .command("mcp")
  .description("serve MCP on stdio, so that an agent can notify, ask, run tasks and read logs")
  .action(async () => (await import("./mcp/server.ts")).serveMcp(paths()));

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => {});
await program.parseAsync().catch(exitWith);
