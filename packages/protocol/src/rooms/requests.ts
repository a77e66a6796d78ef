// What is asked of a room and what comes back, over HTTP and from a task alike.
import { z } from "zod";
import { secondsOf } from "../fields/durations.ts";
import { authorSchema } from "./stored.ts";

/** Controls, and the marks that reorder the text around them. A terminal or a page would obey them. */
const UNSHOWN = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]|\p{Surrogate}/gu;
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

const shown = (text: string) => text.replace(UNSHOWN, "").trim();

const line = (most: number) =>
  z
    .string()
    .max(most, `this is over the limit of ${most} characters`)
    .overwrite((text) => shown(text).replace(/\s+/g, " "))
    .regex(VISIBLE, "this is empty");

const name = line(40);
/** Its length is checked against the limits of whoever writes it. */
const text = z.string().overwrite(shown).min(1, "the message is empty");

const A_LIFE = "use seconds, or a time such as 30m or 2d, up to the limit of 30 days";

export const openingSchema = z.strictObject({
  title: line(100).optional(),
  text: text.optional().describe("A first message"),
  name: name.optional().describe("Whom the first message is from"),
  typed: z.boolean().optional().describe("A person typed it, and no script"),
  expires_in: z
    .union([z.number(), z.string().max(40)], A_LIFE)
    .refine((given) => secondsOf(given) > 0 && secondsOf(given) <= 30 * 86_400, A_LIFE)
    .default("1d"),
});
export type Opening = z.infer<typeof openingSchema>;

export const visitSchema = z.strictObject({ name, text });
export type Visit = z.infer<typeof visitSchema>;

const id = z.string().max(64).optional().describe("Your own, so that sending it again adds nothing");
export const guestSayingSchema = visitSchema.extend({ id });
export const sayingSchema = openingSchema.pick({ typed: true }).extend({ text, name: name.optional(), id });
export type Saying = z.infer<typeof sayingSchema>;

const A_NUMBER = "use the number of a message, or 0";
const A_WAIT = "use seconds, up to the limit of 60";
export const readingSchema = z.object({
  after: z.coerce.number(A_NUMBER).int().min(0).default(0).describe("The number of the last message read"),
  wait: z.coerce.number(A_WAIT).min(0).max(60).default(0).describe("Seconds to wait, if there is none yet"),
});
export type Reading = z.infer<typeof readingSchema>;

export const messageViewSchema = z.object({
  number: z.number(),
  at: z.string(),
  from: authorSchema,
  name: z.string(),
  text: z.string(),
});
export type MessageView = z.infer<typeof messageViewSchema>;

export const messagePageSchema = z.object({
  messages: z.array(messageViewSchema).describe("Up to 100, oldest first"),
  last: z.number().describe("The number of the room's newest message"),
});
export type MessagePage = z.infer<typeof messagePageSchema>;

export const roomViewSchema = z.object({
  id: z.string(),
  title: z.string(),
  link: z.string(),
  for_visitor: z.boolean(),
  opened_by: z.string(),
  task_key: z.string().nullable(),
  opened_at: z.string(),
  expires_at: z.string(),
  messages: z.number(),
  unread: z.number(),
});
export type RoomView = z.infer<typeof roomViewSchema>;

export const openedRoomSchema = roomViewSchema.extend({
  notified: z.boolean().describe("False when notifications are off"),
});
export type OpenedRoom = z.infer<typeof openedRoomSchema>;

/** An id, a key or a link. */
const room = z.string().max(2000);

/** What a task's script may ask of the gateway, through its worker. */
export const taskRequestSchema = z.discriminatedUnion("do", [
  z.object({ do: z.literal("open"), opening: openingSchema }),
  z.object({ do: z.literal("show"), room }),
  z.object({ do: z.literal("say"), room, saying: sayingSchema }),
  z.object({ do: z.literal("read"), room, reading: readingSchema }),
  z.object({ do: z.literal("close"), room }),
]);

export const taskCallSchema = z.object({ task_key: z.string(), request: z.unknown() });
export type TaskCall = z.infer<typeof taskCallSchema>;

/** With the status that the API would give. */
export const taskReplySchema = z.object({ status: z.number(), body: z.unknown() });
export type TaskReply = z.infer<typeof taskReplySchema>;
