// Merges a channel's backlog, so that the end of an outage is not a flood.

import type { ChannelQueue, QueuedCopy } from "@belfry/bus";
import { isUpdate, type Notification } from "@belfry/protocol";
import { formatLocal } from "@belfry/schedule";
import { goesAlone, isList } from "../delivery/kinds.ts";
import { oneLine } from "../notifications/wording.ts";

/** For the line in front that says what is still wrong. */
const HEAD_BYTES = 310;
/** With this much room, nothing needs to be shortened. */
const AMPLE_BYTES = 100_000;

/** How a notification reads inside a merged one. A list would lose its lines on one line. */
export function entryOf(notification: Notification, room: number, timezone: string, now: number): string {
  const { kind, at, title, message } = notification;
  if (room < AMPLE_BYTES && !isList(kind)) return oneLine(notification, timezone, now);
  const head = `${formatLocal(at, timezone, now)} ${title ?? ""}`.trim();
  return `${head}\n${message.replace(/^(?=.)/gm, "  ")}\n`;
}

/** A mail would lose its file. Of a sender's updates only the newest is to go. */
function canMerge({ notification }: QueuedCopy, room: number): boolean {
  const hasFile = notification.extras?.file === "stored" && room >= AMPLE_BYTES;
  return !goesAlone(notification.kind) && !hasFile && !isUpdate(notification);
}

/** The head, and as many of the next as fit in `room` bytes. */
export async function gatherCopies(
  queue: ChannelQueue,
  head: QueuedCopy,
  room: number,
  timezone: string,
): Promise<QueuedCopy[]> {
  const sizeOf = ({ notification }: QueuedCopy) =>
    Buffer.byteLength(JSON.stringify(entryOf(notification, room, timezone, Date.now())));
  const batch = [head];
  if (!canMerge(head, room)) return batch;
  let left = room - HEAD_BYTES - sizeOf(head);
  for await (const copy of queue.behind(head.seq)) {
    if (!canMerge(copy, room)) continue;
    left -= sizeOf(copy);
    if (left < 0) break;
    batch.push(copy);
  }
  return batch;
}
