// Badges are kept in the history, as tokens are: they grant access, and say nothing about what runs.
import type { History } from "@belfry/history";
import { z } from "zod";
import { sha256Of } from "../access/callers.ts";

const META = "badges";

const badgeSchema = z.object({
  id: z.string(),
  secret: z.string(),
  kind: z.enum(["task", "tag"]),
  /** The task's key, or the tag. */
  name: z.string(),
  label: z.string(),
  created_at: z.number(),
});
export type Badge = z.infer<typeof badgeSchema>;

const storedSchema = z.object({ v: z.literal(1), badges: z.array(badgeSchema) });

const parse = (text: string | undefined) => (text ? storedSchema.parse(JSON.parse(text)).badges : []);

export const readBadges = ({ meta }: History): Badge[] => parse(meta.get(META));

export function writeBadges({ meta }: History, badges: Badge[]): void {
  meta.set(META, JSON.stringify({ v: 1, badges } satisfies z.infer<typeof storedSchema>));
}

/** Looks up by hash, so that the time taken says nothing about a secret. */
export function badgeFinder({ meta }: History): (secret: string) => Badge | undefined {
  let index: { text: string | undefined; byHash: Map<string, Badge> } | undefined;
  return (secret) => {
    const text = meta.get(META);
    if (!index || index.text !== text)
      index = { text, byHash: new Map(parse(text).map((badge) => [sha256Of(badge.secret), badge])) };
    return index.byHash.get(sha256Of(secret));
  };
}

/** Has a renamed task's badges follow it. */
export function moveBadges(history: History, from: string, to: string): void {
  const badges = readBadges(history);
  const isOfTask = ({ kind, name }: Badge) => kind === "task" && name === from;
  if (!badges.some(isOfTask)) return;
  writeBadges(
    history,
    badges.map((badge) => (isOfTask(badge) ? { ...badge, name: to } : badge)),
  );
}
