import { directNotification, isNotifying, type Notification } from "@belfry/protocol";
import { type RoomMessage, roomLink } from "@belfry/protocol/rooms";
import { endOfWindow } from "@belfry/schedule";
import type { Gateway } from "../context.ts";
import { publicUrlOf } from "../http/client.ts";
import { prunedTally } from "./limits.ts";
import type { Contents, Entry, Store } from "./store.ts";
import { keyOf } from "./views.ts";
import { saveState } from "./writing.ts";

const MOST_QUOTED = 3;
const QUOTED_CHARACTERS = 200;

/** Who wrote it comes first, where no name or text can stand. */
function quote({ from, name, text }: RoomMessage): string {
  const characters = [...text.replace(/\s+/g, " ")];
  const cut = characters.length > QUOTED_CHARACTERS ? "…" : "";
  return `[${from}] ${name}: ${characters.slice(0, QUOTED_CHARACTERS).join("")}${cut}`;
}

async function isAllQuiet({ bus, config }: Gateway, now: number): Promise<boolean> {
  const windows = config.current().notifier.quiet;
  if (windows.some((window) => window.keys === null && endOfWindow(window, now) !== undefined)) return true;
  return (await bus.mutes.list(now)).some(({ key }) => key === null);
}

async function notificationOf(
  gateway: Gateway,
  store: Store,
  entry: Entry,
  now: number,
): Promise<Notification> {
  const { room, state, last } = entry;
  const unread = last - state.seen;
  const count = Math.min(unread, MOST_QUOTED);
  const newest = await Promise.all(
    Array.from({ length: count }, (_, index) => store.records.message(room.id, last - count + index + 1)),
  );
  const lines = newest.flatMap((message) => (message ? quote(message) : []));
  if (unread > count) lines.push(`(${unread} unread)`);

  const baseUrl = publicUrlOf(gateway.config.current().api) ?? room.base_url;
  const direct = {
    // The history keeps the title, so it holds nothing that was written in the room, or by a stranger.
    title: room.for_visitor ? "CHAT: A visitor" : `CHAT: ${room.title}`,
    message: lines.join("\n") || `Opened by ${room.opened_by}.`,
    click: roomLink(baseUrl, `${keyOf(room)}.${room.owner_secret}`),
    tags: ["speech_balloon"],
    // At 2 the phone makes no sound.
    priority: room.for_visitor && (await isAllQuiet(gateway, now)) ? 2 : 3,
  };
  const notification = directNotification(direct, `room:${room.id}:${last}`, now);
  return { ...notification, kind: "room", task_key: room.task_key, sequence_id: `room-${room.id}` };
}

/** For use within `store.change`. If it is cut short it is done again, and the outbox knows the notification by its id. */
export async function tellPhone(
  gateway: Gateway,
  store: Store,
  contents: Contents,
  entry: Entry,
): Promise<void> {
  const now = Date.now();
  const told = { number: entry.last, at: now };
  if (!isNotifying(gateway.config.current().notifier)) return saveState(store, entry, { told });

  await gateway.bus.outbox.add(await notificationOf(gateway, store, entry, now));
  if (entry.state.told === null) return saveState(store, entry, { told });

  const tally = prunedTally(contents.tally, now);
  tally.notifications.push({ at: now, for_visitor: entry.room.for_visitor });
  await store.records.putTally(tally);
  contents.tally = tally;
  await saveState(store, entry, { told, unheeded: entry.state.unheeded + 1 });
}
