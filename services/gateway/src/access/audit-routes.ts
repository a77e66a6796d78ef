import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { pageOf } from "../http/paging.ts";
import type { Route } from "../http/route.ts";
import { taskKeysSeenBy } from "./scope.ts";

export function auditRoutes(route: Route, gateway: Gateway): void {
  route("GET /audit", ({ query, caller }) => {
    const filter = { ...query, task_keys: taskKeysSeenBy(gateway, caller) };
    const { rows, next_cursor } = pageOf(query, (page) => gateway.history.journal.audit(filter, page));
    return { entries: rows.map((row) => ({ ...row, at: iso(row.at) })), next_cursor };
  });
}
