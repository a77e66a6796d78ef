import { statusCell } from "../runs/status.ts";
import { formatTable, formatTime, plain, print } from "../terminal.ts";
import type { Api } from "./api.ts";
import { suggestingKeys } from "./names.ts";

const RUNNING = { status: "running", reason: null } as const;

export async function tasks(api: Api, flags: { tag?: string; json?: boolean }): Promise<void> {
  const ownZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const reply = await api.call("GET /tasks", { query: { tag: flags.tag }, needs: ["tasks"] });
  const rows = Object.values(reply.tasks).map((task) => {
    const latest = task.running > 0 ? RUNNING : task.last_run;
    const next = task.next_run ? formatTime(task.next_run) : "";
    const zone = task.next_run && task.timezone !== ownZone ? ` (${task.timezone})` : "";
    return [
      task.key,
      task.schedule_text + zone,
      task.enabled ? next : "disabled",
      latest ? statusCell(latest) : "",
    ];
  });
  print(flags, reply, () =>
    rows.length > 0 ? formatTable(["TASK", "SCHEDULE", "NEXT RUN", "LAST RUN"], rows) : "No tasks.",
  );
}

export async function setEnabled(
  api: Api,
  key: string,
  action: "enable" | "disable",
  flags: { json?: boolean },
) {
  print(
    flags,
    await suggestingKeys(api, key, api.call(`POST /tasks/{key}/${action}`, { params: { key } })),
    () => `${plain(key)} is ${action}d.`,
  );
}

export async function rename(api: Api, key: string, to: string, flags: { json?: boolean }): Promise<void> {
  const asked = api.call("POST /tasks/{key}/rename", { params: { key }, body: { key: to } });
  print(flags, await suggestingKeys(api, key, asked), () => `${plain(key)} is now ${plain(to)}.`);
}

export async function strikes(api: Api, flags: { reset?: string | true; json?: boolean }): Promise<void> {
  const { reset } = flags;
  if (reset) {
    const reply =
      reset === true
        ? await api.call("POST /tasks/strikes/reset", {})
        : await api.call("POST /tasks/{key}/strikes/reset", { params: { key: reset } });
    return print(flags, reply, () =>
      reset === true ? "All strikes and the cap are reset." : `${plain(reset)} has no strikes now.`,
    );
  }
  const reply = await api.call("GET /tasks/strikes", { needs: ["tasks", "global_sent", "global_muted"] });
  const rows = Object.entries(reply.tasks).map(([key, task]) => [
    key,
    String(task.strikes),
    task.muted ? { text: "muted", colour: "yellow" as const } : "",
    formatTime(task.lifts_at),
  ]);
  print(flags, reply, () =>
    [
      rows.length > 0 ? formatTable(["TASK", "STRIKES", "STATE", "LIFTS AT"], rows) : "No strikes.",
      `${reply.global_sent} sent towards the cap${reply.global_muted ? ", which is reached: notifications are muted" : ""}.`,
    ].join("\n"),
  );
}
