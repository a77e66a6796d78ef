// A request to send a notification, whether it came by the API, from a script or on the bus.
import { z } from "zod";
import { hashOf } from "../ids.ts";
import {
  type DirectMessage,
  directMessageSchema,
  directNotification,
  type Notification,
} from "../notification.ts";
import { type Extras, type Ignored, NTFY_ROOM } from "./extras.ts";
import { EXTRA_FIELDS, readExtras, sizeOf } from "./read-extras.ts";

export interface Sending {
  direct: DirectMessage;
  extras: Extras;
  /** As the sender gave it. */
  sequence?: string;
  file?: Buffer;
  ignored: Ignored[];
}

const NOT_PASSED_ON = new Map([
  ["email", "Belfry does not have ntfy send mail; add an email channel"],
  ["call", "Belfry does not have ntfy make calls"],
  ["cache", "Belfry always lets ntfy keep a message, for phones that are offline"],
  ["firebase", "that is for the ntfy server to decide"],
  ["template", "ntfy's templates are not passed on; send the finished text"],
]);
const MOST_IGNORED = 50;
/** No sequence id that Belfry makes for itself begins so. */
const SENDERS_SEQUENCE = "sender-";

function whatIsCut({ message, title, tags, click }: DirectMessage): Ignored[] {
  const sizes = [
    ["message", Buffer.byteLength(message.trim()), "the rest is cut"],
    ["title", Buffer.byteLength(title ?? ""), "the rest is cut"],
    ["tags", sizeOf(tags), "those that do not fit are left out"],
    ["click", Buffer.byteLength(click ?? ""), "it is left out"],
  ] as const;
  return sizes
    .filter(([field, bytes]) => bytes > NTFY_ROOM[field])
    .map(([field, , effect]) => ({ field, reason: `it has room for ${NTFY_ROOM[field]} bytes; ${effect}` }));
}

/** An attachment needs no words. */
function withMessage(given: Record<string, unknown>): Record<string, unknown> {
  const isBlank =
    typeof given.message === "string" ? given.message.trim() === "" : (given.message ?? null) === null;
  return isBlank && (given.file || given.attach) ? { ...given, message: "You received a file." } : given;
}

/**
 * Only a fault in the message, title, priority, tags, click or topic refuses a request. Any other field that cannot be
 * used is named in `ignored`, and the message goes without it.
 */
export function readSending(body: unknown, now: number): { sending: Sending } | { error: z.ZodError } {
  const object = z.record(z.string(), z.unknown()).safeParse(body);
  const parsed = directMessageSchema.safeParse(object.data ? withMessage(object.data) : body);
  if (!parsed.success) return { error: parsed.error };
  const given = Object.fromEntries(
    Object.entries(object.data ?? {}).filter(([, value]) => value !== null && value !== ""),
  );
  const { ignored, ...rest } = readExtras(given, parsed.data, now);
  const unknown = Object.keys(given)
    .filter((field) => !Object.hasOwn(directMessageSchema.shape, field) && !EXTRA_FIELDS.includes(field))
    .map((field) => ({ field, reason: NOT_PASSED_ON.get(field) ?? "there is no such field" }));
  const named = [...ignored, ...whatIsCut(parsed.data), ...unknown]
    .slice(0, MOST_IGNORED)
    .map(({ field, reason }) => ({ field: field.slice(0, 100), reason }));
  return { sending: { direct: parsed.data, ...rest, ignored: named } };
}

/** With ntfy off, what only ntfy can do is left out and named. */
export function forChannelsOn(sending: Sending, hasNtfy: boolean): Sending {
  if (hasNtfy) return sending;
  const { markdown, icon, deliver_at: delay, actions, ...extras } = sending.extras;
  const left = Object.entries({ markdown, icon, delay, actions, topic: sending.direct.topic }).filter(
    ([, value]) => value,
  );
  const named = left.map(([field]) => ({
    field,
    reason: `only ntfy takes this, and it is off${field === "delay" ? "; the message goes at once" : ""}`,
  }));
  return { ...sending, extras, ignored: [...sending.ignored, ...named] };
}

/** For a reply. A plain message that went whole has no list, and by an empty one a client knows that its extras were read. */
export function ignoredIn({ extras, sequence, ignored }: Sending): Ignored[] | undefined {
  return ignored.length > 0 || sequence || Object.keys(extras).length > 0 ? ignored : undefined;
}

export function notificationOf({ direct, extras, sequence }: Sending, id: string, now: number): Notification {
  const fitting = sequence && (/^[\w-]{1,57}$/.test(sequence) ? sequence : hashOf(sequence));
  return {
    ...directNotification(direct, id, now),
    sequence_id: fitting ? SENDERS_SEQUENCE + fitting : null,
    ...(Object.keys(extras).length > 0 && { extras }),
  };
}

/** Whether it is one of a sender's updates, of which only the newest matters. */
export function isUpdate({ sequence_id, extras }: Notification): boolean {
  return Boolean(sequence_id?.startsWith(SENDERS_SEQUENCE)) && extras?.deliver_at === undefined;
}
