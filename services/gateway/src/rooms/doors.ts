// The two ways into a room over HTTP: as an operator, by its id, and as anyone, by its key.

import { parseRoom, type Reading, type Saying, type Visit } from "@belfry/protocol/rooms";
import { bearerOf, sameSecret } from "../access/callers.ts";
import { networkOf } from "../access/guesses.ts";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { type Call, DONE } from "../http/route.ts";
import { sseReply } from "../http/streams.ts";
import { authorOf } from "./authors.ts";
import { TRAFFIC } from "./limits.ts";
import { readPage, roomEvents } from "./reading.ts";
import { visitorsAreOff } from "./refusals.ts";
import { isOpen, openEntry, type Store } from "./store.ts";
import { createTraffic } from "./traffic.ts";
import { messageView, roomView } from "./views.ts";
import { markSeen, remove, say } from "./writing.ts";

export function createDoors(gateway: Gateway, store: Store) {
  const { config, recorder, signal } = gateway;
  const traffic = {
    // Whoever can read the topic has the phone's link, so it has a guest's rates, counted apart.
    owner: createTraffic("holders of the phone's links", TRAFFIC.guest),
    guest: createTraffic("guests", TRAFFIC.guest),
    visitor: createTraffic("visitors", TRAFFIC.visitor),
  };

  async function read(call: Call, id: string, reading: Reading) {
    const page = await readPage(store, id, reading, [call.gone, signal]);
    if (!call.isStillAdmitted()) throw new Refusal(403, "access to this room ended during the wait");
    return page;
  }

  const follow = (call: Call, id: string, after: number) =>
    sseReply(gateway, call, (until) => roomEvents(store, id, after, until));

  return {
    async forCaller(call: Call) {
      const { caller, client } = call;
      const id = call.param("id");
      const entry = openEntry(await store.contents(), id);
      return {
        view: () => roomView(entry, client.baseUrl),
        read: (reading: Reading) => read(call, id, reading),
        follow: (after: number) => follow(call, id, after),
        see: (number: number) => markSeen(store, id, number).then(() => DONE),

        async say(saying: Saying) {
          const draft = { ...saying, ...authorOf(caller, saying) };
          return messageView(await say(store, id, draft, "owner", draft.from === "user"));
        },

        async close() {
          await remove(store, id);
          await recorder.audit(caller.name, "room.close", { task_key: entry.room.task_key, detail: id });
          return DONE;
        },
      };
    },

    /** Undefined for a key that opens nothing. */
    async forKey(call: Call) {
      const {
        id = "",
        secret = "",
        ownerSecret,
      } = parseRoom(bearerOf(call.headers.authorization) ?? "") ?? {};
      const entry = (await store.contents()).entries.get(id);
      if (!entry || !isOpen(entry) || !sameSecret(secret, entry.room.secret)) return undefined;
      const { room } = entry;
      const isOwner = ownerSecret !== undefined;
      if (isOwner && !sameSecret(ownerSecret, room.owner_secret)) return undefined;

      const from = isOwner ? ("owner" as const) : ("guest" as const);
      const party = !isOwner && room.for_visitor ? "visitor" : from;
      const isStillAdmitted = () => party !== "visitor" || config.current().api.visitor_chat;
      if (!isStillAdmitted()) throw visitorsAreOff();
      const admitted = { ...call, isStillAdmitted };
      const counts = traffic[party];
      const network = networkOf(call.client.address);

      function countRead(isHeldOpen: boolean) {
        counts.read(network);
        if (isHeldOpen) counts.stream(network, call.gone);
      }

      return {
        view() {
          countRead(false);
          return { title: room.title, expires_at: iso(room.expires_at), from };
        },

        read(reading: Reading) {
          countRead(reading.wait > 0);
          return read(admitted, id, reading);
        },

        follow(after: number) {
          countRead(true);
          return follow(admitted, id, after);
        },

        async say(saying: Visit & { id?: string }) {
          counts.write(network);
          return messageView(await say(store, id, { ...saying, from }, party, isOwner));
        },

        async see(number: number) {
          if (!isOwner)
            throw new Refusal(403, "only the link that was sent to the phone marks messages as read");
          countRead(false);
          await markSeen(store, id, number);
          return DONE;
        },
      };
    },
  };
}
