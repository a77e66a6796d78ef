import {
  type Alert,
  type AuditEntry,
  alertKeyOf,
  hashOf,
  type JournalEntry,
  type Notification,
  type NotificationState,
} from "@belfry/protocol";
import { among, type Database, ofTasks, type TaskFilter, where } from "./database.ts";
import { deliveriesIn, mergeDeliveries } from "./deliveries.ts";

/** Lists here are newest first, and go on from the `seq` of the last row seen. */
interface Paging {
  limit: number;
  before?: number;
}

type Listed<T> = T & { seq: number };
export type NotificationRow = Listed<
  Omit<Notification, "tags" | "click" | "sequence_id" | "buttons" | "tells" | "undelivered"> & {
    state: NotificationState;
    why: string | null;
    /** For `deliveriesIn`. */
    deliveries: string | null;
  }
>;
export type AuditRow = Listed<Omit<AuditEntry, "type">>;
export type AlertRow = Listed<
  Omit<Alert, "tags" | "topic" | "click" | "lasting" | "episode"> & {
    count: number;
    first_at: number;
    acknowledged_by: string | null;
  }
>;

const NOTIFICATION = `
  INSERT INTO notifications (id, at, kind, state, why, task_key, run_id, topic, title, message, priority)
  VALUES (@id, @at, @kind, @state, @why, @task_key, @run_id, @topic, @title, @message, @priority)
  ON CONFLICT (id) DO UPDATE SET state = @state, why = @why, topic = @topic
    WHERE state = 'queued' AND (@state != 'queued' OR (@why IS NOT NULL AND @why IS NOT why))`;
const DELIVERIES = `
  UPDATE notifications SET state = @state, why = @why, deliveries = @deliveries, topic = coalesce(@topic, topic)
    WHERE id = @id AND (deliveries IS NOT @deliveries OR state != @state OR why IS NOT @why)`;
const AUDIT = `
  INSERT OR IGNORE INTO audit (id, at, actor, action, task_key, run_id, detail)
  VALUES (@id, @at, @actor, @action, @task_key, @run_id, @detail)`;
const ALERT = `
  INSERT OR REPLACE INTO alerts (id, source, key, status, title, message, priority, count, first_at, at, acknowledged_by)
  VALUES (@id, @source, @key, @status, @title, @message, @priority, @count, @first_at, @at, @acknowledged_by)`;

export const alertIdOf = (alert: Pick<Alert, "source" | "key">) => hashOf(alertKeyOf(alert)).slice(0, 24);

/** Notifications, who did what, and alerts from elsewhere. */
export function openJournal(db: Database) {
  function list<Row>(table: string, conditions: Record<string, unknown>, { limit, before }: Paging): Row[] {
    const { sql, values } = where({ ...conditions, "seq < ?": before });
    return db.all<Row>(`SELECT * FROM ${table} ${sql} ORDER BY seq DESC LIMIT ?`, ...values, limit);
  }
  const alert = (id: string) => db.get<AlertRow>("SELECT * FROM alerts WHERE id = ?", id);

  function recordAlert(report: Alert): boolean {
    const id = alertIdOf(report);
    const old = alert(id);
    const firing = report.status === "firing";
    if (
      old &&
      (old.at > report.at ||
        (old.at === report.at && old.status === report.status && old.message === report.message))
    )
      return false;
    // An acknowledgement holds while the same thing goes on being reported.
    const acknowledged_by =
      !firing || (old?.status === "firing" && old.message === report.message)
        ? (old?.acknowledged_by ?? null)
        : null;
    const count = (old?.count ?? 0) + Number(firing);
    return (
      db.run(ALERT, { ...report, id, count, acknowledged_by, first_at: old?.first_at ?? report.at }).changes >
      0
    );
  }

  return {
    /** Gives whether it was news. */
    record(entry: JournalEntry): boolean {
      if (entry.type === "alert") return recordAlert(entry.alert);
      if (entry.type === "audit") return db.run(AUDIT, entry).changes > 0;
      const { notification, state, why, deliveries } = entry;
      const isNews = db.run(NOTIFICATION, { ...notification, state, why }).changes > 0;
      if (!deliveries) return isNews;
      const known = db.get<NotificationRow>(
        "SELECT deliveries FROM notifications WHERE id = ?",
        notification.id,
      );
      const merged = mergeDeliveries(deliveriesIn(known?.deliveries), deliveries);
      return db.run(DELIVERIES, { ...notification, ...merged }).changes > 0 || isNews;
    },

    notifications: (state: NotificationState | undefined, paging: Paging, tasks: TaskFilter = {}) =>
      list<NotificationRow>("notifications", { "state = ?": state, ...ofTasks(tasks) }, paging),
    /** A run's notifications have ids of the form `KIND:RUN_ID`, which the index on ids can find. */
    notificationsWithIds: (ids: string[]) =>
      db.all<NotificationRow>(
        "SELECT * FROM notifications WHERE id IN (SELECT value FROM json_each(?)) ORDER BY seq DESC",
        JSON.stringify(ids),
      ),
    audit: (of: TaskFilter & { run_id?: string }, paging: Paging) =>
      list<AuditRow>("audit", { ...ofTasks(of), "run_id = ?": of.run_id }, paging),
    alerts: (status: Alert["status"] | undefined, paging: Paging, sources?: string[]) =>
      list<AlertRow>("alerts", { "status = ?": status, ...among("source", sources) }, paging),
    alert,
    acknowledgeAlert(id: string, by: string): void {
      db.run("UPDATE alerts SET acknowledged_by = ? WHERE id = ?", by, id);
    },
    deleteAlert(id: string): void {
      db.run("DELETE FROM alerts WHERE id = ?", id);
    },
  };
}
