import {
  type MessageView,
  type Room,
  type RoomMessage,
  type RoomView,
  roomLink,
} from "@belfry/protocol/rooms";
import { iso } from "../http/iso.ts";
import type { Entry } from "./store.ts";

export const keyOf = ({ id, secret }: Room) => id + secret;

export function messageView({ number, at, from, name, text }: RoomMessage): MessageView {
  return { number, at: iso(at), from, name, text };
}

export function roomView({ room, state, last }: Entry, baseUrl: string): RoomView {
  const { id, title, for_visitor, opened_by, task_key } = room;
  return {
    id,
    title,
    link: roomLink(baseUrl, keyOf(room)),
    for_visitor,
    opened_by,
    task_key,
    opened_at: iso(room.opened_at),
    expires_at: iso(room.expires_at),
    messages: last,
    unread: last - state.seen,
  };
}
