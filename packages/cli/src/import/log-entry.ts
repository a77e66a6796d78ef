import {
  createKeptOutput,
  DEFAULT_POOL,
  FINISHED_STATUSES,
  hashOf,
  poolSchema,
  RUN_ID_PATTERN,
  type RunFinished,
  runId,
} from "@belfry/protocol";
import { fromWallClock, isCalendarDate } from "@belfry/schedule";
import { z } from "zod";

const numeric = z.union(
  [
    z.number(),
    z
      .string()
      .trim()
      .regex(/^-?\d+(\.\d+)?$/)
      .transform(Number),
  ],
  "is not a number",
);
const text = z.string("is not text").nullish();
const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?$/;

/** py-scheduler's fields, and those that Belfry adds in its own files. */
const entrySchema = z.object(
  {
    ts: z.string("is missing").trim(),
    task_key: z.string("is missing").min(1, "is empty"),
    task_name: text,
    status: z
      .string("is missing")
      .trim()
      .toLowerCase()
      .pipe(z.enum(FINISHED_STATUSES, `is not one of ${FINISHED_STATUSES.join(", ")}`)),
    exit_code: numeric.pipe(z.int("is not a whole number")).nullish(),
    duration_s: numeric.pipe(z.number("is not a duration").min(0).max(1e9)).nullish(),
    forced: z
      .union([z.boolean(), z.string().trim().pipe(z.stringbool())], "is neither true nor false")
      .nullish(),
    stdout: text,
    stderr: text,
    detail: text,
    run_id: z.string().regex(RUN_ID_PATTERN).optional().catch(undefined),
    scheduled_for: z.iso.datetime().optional().catch(undefined),
    attempt: z.number().int().min(1).catch(1),
    worker: text,
    trigger: text,
    reason: text,
    pool: poolSchema.catch(DEFAULT_POOL),
    params: z.record(z.string(), z.string()).catch({}),
    missed_count: z.number().nullish(),
  },
  "is not a JSON object",
);

function instantOf(written: string, timezone: string): number {
  const [, date = "", time, zone] = TIME.exec(written.replace(/^(\d{4})\/(\d\d)\//, "$1-$2-")) ?? [];
  const instant = isCalendarDate(date) ? Date.parse(`${date}T${time}${zone ?? "Z"}`) : Number.NaN;
  if (!(instant >= 0))
    throw new Error(`ts: ${JSON.stringify(written.slice(0, 40))} is not a time such as 2027-03-14T07:00:00`);
  return zone ? instant : fromWallClock(instant, timezone);
}

function cut(output: string | null | undefined): string | null {
  const kept = createKeptOutput();
  kept.write(Buffer.from(output ?? ""));
  return kept.text();
}

function parse(line: string): z.infer<typeof entrySchema> {
  let json: unknown;
  try {
    json = JSON.parse(line.trim().replace(/,? ?\},?$/, "}"));
  } catch {
    throw new Error("it is not JSON, and may have been cut short");
  }
  const { data, error } = entrySchema.safeParse(json);
  if (data) return data;
  throw new Error(error.issues.map(({ path, message }) => `${path.join(".") || "it"} ${message}`).join("; "));
}

/**
 * Returns a reader for the lines of one file. A run's id follows from what its line says, so importing again
 * adds nothing, and from how often the file has said it, so two runs that look alike stay two.
 */
export function logEntryReader(timezone: string): (line: string) => RunFinished {
  const seen = new Map<string, number>();
  return (line) => {
    const entry = parse(line);
    const { task_key, status } = entry;
    const at = instantOf(entry.ts, timezone);
    const duration_s = entry.duration_s ?? 0;
    const likeness = hashOf(JSON.stringify([task_key, entry.ts, status, duration_s]));
    seen.set(likeness, (seen.get(likeness) ?? 0) + 1);
    const slot = Date.parse(entry.scheduled_for ?? "") || null;
    const forced = entry.forced ?? false;
    return {
      type: "finished",
      request: {
        run_id: entry.run_id ?? runId(hashOf(`${likeness} ${seen.get(likeness)}`).slice(0, 24), 1),
        task_key,
        forced,
        slot,
        attempt: entry.attempt,
        params: entry.params,
        task_name: entry.task_name ?? task_key,
        pool: entry.pool,
        trigger: entry.trigger ?? (forced ? "manual" : "schedule"),
        requested_at: at,
        due_at: at,
        since: null,
        follows: null,
        waits: false,
        reports: false,
        confirm: false,
      },
      worker: entry.worker ?? null,
      started_at: at,
      finished_at: at + duration_s * 1000,
      policy: null,
      outcome: {
        status,
        duration_s,
        stdout: cut(entry.stdout),
        stderr: cut(entry.stderr),
        reason: entry.reason ?? null,
        exit_code: entry.exit_code ?? null,
        detail: (entry.detail ?? "").slice(0, 2000),
      },
      missed: entry.missed_count ? { count: entry.missed_count, last_slot: slot ?? at } : null,
      replaces_lost: false,
    };
  };
}
