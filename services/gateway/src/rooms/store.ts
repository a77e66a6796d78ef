// The rooms as the bus has them, without their messages. There is one gateway, so nobody else changes them.
import { EventEmitter } from "node:events";
import type { RoomRecords } from "@belfry/bus";
import type { Room, RoomState, RoomTally } from "@belfry/protocol/rooms";
import { deferred, oneAtATime, within } from "@belfry/runtime";
import { Refusal } from "../http/refusal.ts";
import { noSuchRoom } from "./refusals.ts";

export interface Entry {
  room: Room;
  state: RoomState;
  /** The number of its newest message, and the size of them all. */
  last: number;
  bytes: number;
  /** When its oldest message was written that the owner has neither seen nor been told of. */
  newsAt: number;
}

export interface Contents {
  entries: Map<string, Entry>;
  tally: RoomTally;
}

export const NEW_STATE: RoomState = { seen: 0, told: null, unheeded: 0, closed: false };

export const isOpen = ({ room, state }: Entry) => !state.closed && Date.now() < room.expires_at;

export function openEntry({ entries }: Contents, id: string): Entry {
  const entry = entries.get(id);
  if (!entry || !isOpen(entry)) throw noSuchRoom();
  return entry;
}

async function readContents(records: RoomRecords): Promise<Contents> {
  const entries = new Map<string, Entry>();
  for (const room of await records.all()) {
    const [state = NEW_STATE, last] = await Promise.all([
      records.state(room.id),
      records.lastMessage(room.id),
    ]);
    entries.set(room.id, {
      room,
      state,
      last: last?.number ?? 0,
      bytes: last?.room_bytes ?? 0,
      newsAt: last?.at ?? 0,
    });
  }
  return { entries, tally: (await records.tally()) ?? { asks: [], notifications: [] } };
}

export type Store = ReturnType<typeof createStore>;

export function createStore(records: RoomRecords, onChange: () => void) {
  const changes = new EventEmitter<{ change: [] }>().setMaxListeners(0);
  let known: Contents | undefined;
  /** So that each change checks its limits against all that came before. */
  const inTurn = oneAtATime();
  let version = 0;

  function announce() {
    version += 1;
    changes.emit("change");
    onChange();
  }

  async function load(): Promise<Contents> {
    known ??= await readContents(records);
    return known;
  }

  return {
    records,
    contents: async () => known ?? inTurn(load),

    change: <T>(work: (contents: Contents) => Promise<T>) =>
      inTurn(async () => {
        try {
          const result = await work(await load());
          announce();
          return result;
        } catch (error) {
          // A write that failed may have landed all the same.
          if (!(error instanceof Refusal)) known = undefined;
          throw error;
        }
      }),

    /** For a new connection, after which the bus may be empty. */
    refresh: () =>
      inTurn(async () => {
        known = undefined;
        announce();
      }),

    /** Call it before looking. What it gives resolves at any later change, after `ms`, or when a signal aborts. */
    watch() {
      const seen = version;
      return async (ms: number, signals: AbortSignal[]): Promise<void> => {
        if (version !== seen) return;
        const changed = deferred<void>();
        changes.once("change", changed.resolve);
        await within(ms, changed.promise, signals);
        changes.off("change", changed.resolve);
      };
    },
  };
}
