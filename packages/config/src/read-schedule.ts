import { type ReadValues, SCHEDULE_FIELDS, type Schedule, shapeOf } from "@belfry/protocol";
import { cronFault, isCalendarDate, nextSlot, parseCron, warningsAboutCron } from "@belfry/schedule";
import { z } from "zod";
import { readerOf } from "./field-readers.ts";
import { type Finding, type Findings, type Path, quote } from "./mistakes.ts";
import { check } from "./section.ts";
import { dayNumbers } from "./values.ts";

const all = z.object(shapeOf<ReadValues<typeof SCHEDULE_FIELDS>>(SCHEDULE_FIELDS, readerOf));
const named = <const F extends string>(frequency: F) => ({ frequency: z.literal(frequency) });
const dated = all.pick({ times: true, specific_date: true });

/** Each frequency looks only at its own fields. */
const scheduleSchema = z.discriminatedUnion("frequency", [
  all.pick({ times: true }).extend(named("daily")),
  all.pick({ times: true, days_of_week: true }).extend(named("weekly")),
  all.pick({ times: true, day_of_month: true }).extend(named("monthly")),
  all.pick({ times: true, month_day: true }).extend(named("yearly")),
  all.pick({ interval_unit: true, interval_value: true }).extend(named("interval")),
  dated.extend(named("specific")),
  dated.extend(named("once")),
  all.pick({ cron: true }).extend(named("cron")),
  z.object(named("manual")),
  z.object(named("startup")),
  all
    .pick({ period: true, cron: true, grace: true })
    .partial({ period: true, cron: true })
    .extend(named("heartbeat")),
]);

/** A task's own `cron`, `after` or `webhook` says what its frequency is, even where `defaults` has one. */
export function withImpliedFrequency(
  own: Record<string, unknown>,
  defaults: Record<string, unknown> = {},
): Record<string, unknown> {
  if ("frequency" in own) return own;
  const isStartedByOthers = "webhook" in own || [own.after ?? []].flat().length > 0;
  const inheritsCron = !isStartedByOthers && "cron" in defaults && !("frequency" in defaults);
  if ("cron" in own || inheritsCron) return { ...own, frequency: "cron" };
  return isStartedByOthers ? { ...own, frequency: "manual" } : own;
}

/** For those who come from cron, the list of frequencies does not say what to write. */
function cronAdvice(frequency: unknown): string | undefined {
  if (frequency === undefined)
    return 'this is missing, so the task has no schedule; add one such as "cron": "0 3 * * *", or "frequency": "manual"';
  if (typeof frequency !== "string" || all.shape.frequency.safeParse(frequency).success) return undefined;
  const cron = [frequency.trim(), `@${frequency.trim()}`].find((text) => !cronFault(text));
  return cron && `${quote(frequency)} is not a frequency; in its place, write "cron": ${quote(cron)}`;
}

export function readSchedule(
  fields: Record<string, unknown>,
  at: Path,
  findings: Findings,
): Schedule | undefined {
  const advice = cronAdvice(fields.frequency);
  if (advice) {
    findings.errors.push({ at: [...at, "frequency"], message: advice });
    return undefined;
  }
  const frequency = check(all.shape.frequency, fields.frequency, [...at, "frequency"], findings);
  const given = frequency && check(scheduleSchema, { ...fields, frequency }, at, findings);
  if (!given) return undefined;
  if (given.frequency === "heartbeat") {
    const { period = null, cron = null, grace } = given;
    if ((period === null) !== (cron === null)) return { frequency: "heartbeat", period, cron, grace };
    findings.errors.push({
      at: [...at, "period"],
      message: 'a heartbeat needs either "period", in seconds, or "cron"; give one of them',
    });
    return undefined;
  }
  if (!("times" in given)) return given;
  const times = [...new Set(given.times)].sort();
  return given.frequency === "weekly"
    ? { ...given, times, days_of_week: dayNumbers(given.days_of_week) }
    : { ...given, times };
}

/** What a valid schedule does that its author may not expect. */
export function warningsAbout(schedule: Schedule, timezone: string, at: Path, now: number): Finding[] {
  const warning = (field: string, message: string) => [{ at: [...at, field], message }];
  if (schedule.frequency === "monthly" && schedule.day_of_month !== "last" && schedule.day_of_month > 28) {
    return warning(
      "day_of_month",
      `months with no day ${schedule.day_of_month} are skipped; for the end of each month, use "last"`,
    );
  }
  if (schedule.frequency === "yearly" && schedule.month_day === "02-29") {
    return warning(
      "month_day",
      'this fires only in leap years; for the last day of each February, use the cron "0 0 L 2 *", or monthly with "last"',
    );
  }
  if ("specific_date" in schedule && nextSlot(schedule, timezone, now) === null) {
    return warning(
      "specific_date",
      "this has passed, so the task will not run again; change the date, or disable the task",
    );
  }
  const cron = "cron" in schedule ? schedule.cron : null;
  if (cron === null) return [];
  if (nextSlot({ frequency: "cron", cron }, timezone, now) === null) {
    return warning("cron", "no month has this date, so it never fires; for a month's last day, use L");
  }
  const { days, months } = parseCron(cron);
  const lacking =
    days.length > 0 &&
    months.some(
      (month) =>
        !isCalendarDate(`2001-${String(month).padStart(2, "0")}-${String(days[0]).padStart(2, "0")}`),
    );
  if (lacking)
    return warning("cron", `months with no day ${days[0]} are skipped; for the "last" day of each, use L`);
  return [...warningsAboutCron(cron)].flatMap((message) => warning("cron", message));
}
