import { auditQuery } from "../api/queries.ts";
import type { AuditEntry } from "../api/replies.ts";
import { type PageProps, runLink, taskLink } from "../router.ts";
import { Page } from "../ui/page.tsx";
import { PAGE_SIZE, ServerPages } from "../ui/paging.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";

/** An action that is not here is shown by its own name. */
const WORDS = new Map([
  ["task.create", "Created"],
  ["task.replace", "Edited"],
  ["task.update", "Edited"],
  ["task.rename", "Renamed"],
  ["task.delete", "Deleted"],
  ["task.enable", "Enabled"],
  ["task.disable", "Disabled"],
  ["run.start", "Ran"],
  ["run.rerun", "Ran again"],
  ["run.test", "Tested"],
  ["run.type", "Typed into a run of"],
  ["run.share", "Started"],
  ["run.cancel", "Cancelled a run of"],
  ["strikes.reset", "Reset strikes"],
  ["config.reload", "Reloaded the config"],
  ["config.edit", "Edited the config file"],
  ["notify", "Sent a notification"],
  ["mute", "Muted"],
  ["unmute", "Unmuted"],
  ["question.answer", "Answered a question"],
  ["room.open", "Opened a room"],
  ["room.close", "Closed a room"],
  ["question.lapse", "Closed a question unanswered"],
  ["alert.acknowledge", "Acknowledged an alert"],
  ["alert.delete", "Deleted an alert"],
  ["secret.set", "Set a secret"],
  ["secret.remove", "Removed a secret"],
  ["user.create", "Added a user"],
  ["user.update", "Changed a user"],
  ["user.delete", "Removed a user"],
  ["user.sign_in", "Signed in"],
  ["user.wrong_code", "Gave the right password with a wrong code"],
  ["user.end_sign_in", "Ended a sign-in"],
  ["token.create", "Created a token"],
  ["token.revoke", "Revoked a token"],
  ["ntfy.update", "Changed the notification settings"],
  ["channel.create", "Added a channel"],
  ["channel.update", "Changed a channel"],
  ["channel.delete", "Removed a channel"],
  ["channel.test", "Tested a channel"],
  ["push.subscribe", "Added a device for web push"],
  ["push.unsubscribe", "Removed a device from web push"],
  ["quiet.create", "Added a quiet window"],
  ["quiet.update", "Changed a quiet window"],
  ["quiet.delete", "Removed a quiet window"],
  ["webhook.create", "Added a webhook"],
  ["webhook.update", "Changed a webhook"],
  ["webhook.delete", "Removed a webhook"],
  ["badge.create", "Published a badge of"],
  ["badge.revoke", "Revoked a badge of"],
  ["scheduler.stop", "Stopped Belfry"],
]);

const COLUMNS: Column<AuditEntry>[] = [
  {
    title: "What",
    place: "lead",
    cell: ({ action, task_key, run_id, detail }) => (
      <>
        <span class="name">
          {WORDS.get(action) ?? action}{" "}
          {task_key && <a href={run_id ? runLink(run_id) : taskLink(task_key)}>{task_key}</a>}
        </span>
        <small>{detail}</small>
      </>
    ),
  },
  { title: "Who", place: "line", cell: ({ actor }) => actor },
  { title: "When", place: "corner", cell: ({ at }) => <Time at={at} /> },
];

export function AuditPage({ search }: PageProps) {
  const task_key = search.get("task");
  return (
    <Page
      title="Audit trail"
      subtitle={
        task_key ? `Changes and manual runs of ${task_key}.` : "Every change and manual run, and who made it."
      }
      actions={
        task_key && (
          <a class="button" href="#/audit">
            Show all
          </a>
        )
      }
    >
      <div class="card">
        <ServerPages
          query={(cursor) => auditQuery({ task_key, limit: PAGE_SIZE, cursor })}
          empty="Nothing is on record yet."
        >
          {(entries) => <Table label="Audit trail" columns={COLUMNS} rows={entries} keyOf={({ id }) => id} />}
        </ServerPages>
      </div>
    </Page>
  );
}
