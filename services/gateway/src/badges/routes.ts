import { randomBytes } from "node:crypto";
import type { BadgeState } from "@belfry/api";
import { randomId } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { type Call, DONE, type Route } from "../http/route.ts";
import { drawBadge } from "./image.ts";
import { stateOfBadge, tasksOf } from "./look.ts";
import { type Badge, badgeFinder, readBadges, writeBadges } from "./store.ts";

const MOST_BADGES = 1000;
const LONGEST_LABEL = 60;

/** Image proxies, such as GitHub's, look for `no-cache`. */
const IMAGE_HEADERS = {
  "Content-Type": "image/svg+xml; charset=utf-8",
  "Cache-Control": "no-cache, no-store, max-age=0, must-revalidate",
};

export function badgeRoutes(route: Route, gateway: Gateway): void {
  const { history, recorder } = gateway;
  const badgeWith = badgeFinder(history);

  /** Anyone may ask for a badge, so those who ask at the same time share one look. */
  const looks = new Map<string, Promise<BadgeState>>();
  function stateOf(badge: Badge): Promise<BadgeState> {
    const look = looks.get(badge.id) ?? stateOfBadge(gateway, badge).finally(() => looks.delete(badge.id));
    looks.set(badge.id, look);
    return look;
  }

  function describe({ secret, created_at, ...badge }: Badge, { client }: Call) {
    const path = `/badges/${secret}/status.svg`;
    return { ...badge, path, url: client.baseUrl + path, created_at: iso(created_at) };
  }

  const audit = ({ caller }: Call, action: string, { kind, name }: Badge) =>
    recorder.audit(caller.name, action, kind === "task" ? { task_key: name } : { detail: `tag ${name}` });

  route("GET /settings/badges", (call) => {
    const { task_key } = call.query;
    const isWanted = ({ kind, name }: Badge) =>
      task_key === undefined || (kind === "task" && name === task_key);
    return {
      badges: readBadges(history)
        .filter(isWanted)
        .map((badge) => describe(badge, call)),
    };
  });

  route("POST /settings/badges", async (call) => {
    const { kind, name, label } = call.body;
    const [task] = tasksOf(gateway, call.body);
    if (!task)
      throw new Refusal(404, kind === "task" ? `Task '${name}' not found` : `no task has the tag '${name}'`);
    const badges = readBadges(history);
    if (badges.length >= MOST_BADGES)
      throw new Refusal(422, `there are ${MOST_BADGES} badges, which is the limit; revoke one`);
    const badge = {
      id: randomId(),
      secret: randomBytes(16).toString("hex"),
      kind,
      name,
      label: label ?? [...(kind === "task" ? task.name : name)].slice(0, LONGEST_LABEL).join(""),
      created_at: Date.now(),
    };
    writeBadges(history, [...badges, badge]);
    await audit(call, "badge.create", badge);
    return describe(badge, call);
  });

  route("DELETE /settings/badges/{id}", async (call) => {
    const badges = readBadges(history);
    const badge = badges.find(({ id }) => id === call.param("id"));
    if (!badge) throw new Refusal(404, "there is no such badge");
    writeBadges(
      history,
      badges.filter((other) => other !== badge),
    );
    await audit(call, "badge.revoke", badge);
    return DONE;
  });

  // A wrong secret is not counted as a failed login: a revoked badge is asked for by every visitor of its page.
  route("GET /badges/{secret}/status.svg", async ({ param }) => {
    const badge = badgeWith(param("secret"));
    if (!badge) throw new Refusal(404, "there is no such badge");
    return new Response(drawBadge(badge.label, await stateOf(badge)), {
      headers: IMAGE_HEADERS,
    });
  });
}
