import type { TaskWithRecord } from "../api/queries.ts";
import { entryOf } from "../api/records.ts";
import type { Status } from "../api/replies.ts";
import { count, plural } from "../format.ts";
import { runLink, taskLink } from "../router.ts";
import type { IconName } from "../ui/icon.tsx";
import type { Waiting } from "./waiting.ts";

const TASKS_NAMED = 5;

/** One thing that is wrong, and the page that shows its cause. */
export interface Concern {
  tone: "bad" | "warn";
  icon: IconName;
  title: string;
  detail: string;
  link: string;
  at?: string;
  /** How many things it stands for, when it is not one. */
  stands_for?: number;
}

const WITHOUT = new Map([
  ["scheduler", "Nothing starts on schedule until one does."],
  ["worker", "Runs wait in the queue until one does."],
  ["notifier", "No notification is sent until one does."],
]);

/** A disabled task is not expected to work, so its last failure is nobody's concern. */
export const isFailing = (task: TaskWithRecord) => task.failing && task.enabled;
export const isMuted = ({ strikes }: Status, key: string) => entryOf(strikes.tasks, key)?.muted === true;

function ofSystem(status: Status): Concern[] {
  const fault = (title: string, detail = "", link = "#/system"): Concern => ({
    tone: "bad",
    icon: "warning",
    title,
    detail,
    link,
  });
  // Without the bus every service looks absent, which would bury the cause.
  if (!status.bus.connected)
    return [fault("The bus is out of reach", "Runs cannot be started or seen until it is back.")];
  const absent = [...WITHOUT].filter(([service]) => !status.services[service]);
  return [
    ...absent.map(([service, effect]) => fault(`No ${service} is running`, effect)),
    // These have words and a link of their own here.
    ...status.problems
      .filter(({ key }) => !WITHOUT.has(key) && key !== "tasks")
      .map(({ message, since }) => ({ ...fault(message), at: since })),
  ];
}

function ofConfig({ config: { errors } }: Status): Concern[] {
  const [first] = errors;
  if (first === undefined) return [];
  return [
    {
      tone: "bad",
      icon: "warning",
      title: `The config has ${plural(errors.length, "error")}`,
      detail: first,
      link: "#/tasks",
    },
  ];
}

function ofCap({ strikes, unheard }: Status): Concern[] {
  if (!strikes.global_muted) return [];
  const detail = unheard.find(({ key }) => key === "cap")?.message ?? "";
  return [{ tone: "warn", icon: "muted", title: "All notifications are muted", detail, link: "#/strikes" }];
}

/** The cap and the strike limit have words of their own here. */
function ofUnheard({ unheard }: Status, admin: boolean): Concern[] {
  return unheard.flatMap(({ key, message }) => {
    const concern = { tone: "warn", icon: "muted", title: message, detail: "" } as const;
    if (key === "mute" || key === "window") return [{ ...concern, link: "#/strikes" }];
    if (key !== "off") return [];
    const detail = "Choose an ntfy server, and send your phone a test.";
    return [admin ? { ...concern, detail, link: "#/settings" } : { ...concern, link: "#/notifications" }];
  });
}

const countedRuns = ({ recent }: TaskWithRecord) =>
  recent.filter(({ status, reason }) => status !== "skipped" && reason !== "cancelled");

function failing(task: TaskWithRecord, muted: boolean): Concern {
  const counted = countedRuns(task);
  const last = counted.at(-1);
  const streak = counted.length - 1 - counted.findLastIndex(({ status }) => status === "success");
  const verb = last?.status === "timeout" ? "timed out" : "failed";
  const history = streak > 1 ? `Its last ${streak} runs failed.` : `Its last run ${verb}.`;
  return {
    tone: "bad",
    icon: "cross",
    title: `${task.name} is failing`,
    detail: muted ? `${history} It is muted.` : history,
    link: last ? runLink(last.run_id) : taskLink(task.key),
    at: task.last_run?.run_id === last?.run_id ? task.last_run?.ts : undefined,
  };
}

function ofWarning(task: TaskWithRecord): Concern[] {
  const last = countedRuns(task).at(-1);
  if (!task.enabled || last?.reason !== "warning") return [];
  const detail = "Its last run ended with one of its warning codes.";
  return [
    {
      tone: "warn",
      icon: "warning",
      title: `${task.name} has a warning`,
      detail,
      link: runLink(last.run_id),
    },
  ];
}

function quietened({ name }: TaskWithRecord): Concern {
  const detail = "If it fails again, you will not be told at once.";
  return { tone: "warn", icon: "muted", title: `${name} is muted`, detail, link: "#/strikes" };
}

function shortened(concerns: Concern[], state: string, link: string): Concern[] {
  const [first, ...others] = concerns.slice(TASKS_NAMED);
  if (!first || others.length === 0) return concerns;
  const stands_for = others.length + 1;
  const title = `${count(stands_for)} more tasks are ${state}`;
  return [
    ...concerns.slice(0, TASKS_NAMED),
    { tone: first.tone, icon: first.icon, title, detail: "", link, stands_for },
  ];
}

/** All that is wrong with Belfry and its tasks, the gravest first. */
export function concernsOf(status: Status, tasks: TaskWithRecord[], admin = false): Concern[] {
  const broken = tasks.filter(isFailing).map((task) => failing(task, isMuted(status, task.key)));
  const muted = tasks.filter((task) => task.enabled && !task.failing && isMuted(status, task.key));
  return [
    ...ofSystem(status),
    ...ofConfig(status),
    ...shortened(broken, "failing", "#/tasks?show=failing"),
    ...shortened(tasks.flatMap(ofWarning), "giving warnings", "#/tasks"),
    ...ofUnheard(status, admin),
    ...ofCap(status),
    ...shortened(muted.map(quietened), "muted", "#/strikes"),
  ];
}

/** A question comes first, since it will not wait for long. */
export function concernsOfWaiting({ questions, waits, alerts }: Waiting): Concern[] {
  const [question, wait, alert] = [questions[0], waits[0], alerts[0]];
  const concerns: (Concern | undefined)[] = [
    question && {
      tone: "warn",
      icon: "question",
      title: `${plural(questions.length, "question")} waiting for an answer`,
      detail: question.question.slice(0, 100),
      link: "#/questions",
    },
    wait && {
      tone: "warn",
      icon: "terminal",
      title: `${plural(waits.length, "run")} waiting at a prompt`,
      detail: `${wait.task_name}: ${wait.lines.at(-1) ?? ""}`.slice(0, 100),
      link: "#/questions",
    },
    alert && {
      tone: "bad",
      icon: "bolt",
      title: `${plural(alerts.length, "alert")} firing`,
      detail: alert.title ?? alert.source,
      link: "#/alerts",
    },
  ];
  return concerns.flatMap((concern) => concern ?? []);
}
