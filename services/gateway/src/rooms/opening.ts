import { randomBytes } from "node:crypto";
import { localUrlOf } from "@belfry/config";
import { hashOf, isNotifying, randomId, secondsOf } from "@belfry/protocol";
import { type OpenedRoom, type Opening, type Room, roomLink, type Visit } from "@belfry/protocol/rooms";
import { isFromAnotherPage } from "../access/cross-site.ts";
import { networkOf } from "../access/guesses.ts";
import type { Gateway } from "../context.ts";
import { publicUrlOf } from "../http/client.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import type { Call } from "../http/route.ts";
import { authorOf } from "./authors.ts";
import { brokenAskLimit, MOST_OWN_ROOMS, prunedTally, VISITOR_ROOM_LIFE_MS } from "./limits.ts";
import { overLimit } from "./refusals.ts";
import { type Contents, type Entry, NEW_STATE, type Store } from "./store.ts";
import { keyOf, roomView } from "./views.ts";
import { append, checkLength, type Draft } from "./writing.ts";

type Plan = Pick<Room, "title" | "for_visitor" | "opened_by" | "task_key" | "base_url">;
type Opener = Pick<Room, "opened_by" | "task_key" | "base_url"> & { author: Pick<Draft, "from" | "name"> };

const newSecret = () => randomBytes(16).toString("hex");

/** Where the gateway is, by the config alone. */
export function configuredUrl({ config }: Gateway): string {
  const { api } = config.current();
  return publicUrlOf(api) ?? localUrlOf(config.access() ?? api);
}

export function createOpener(gateway: Gateway, store: Store) {
  const { config, history, recorder } = gateway;

  async function add({ entries }: Contents, plan: Plan, lifeMs: number, first?: Draft): Promise<Entry> {
    const opened_at = Date.now();
    const secrets = { secret: newSecret(), owner_secret: newSecret() };
    const room = {
      ...plan,
      id: randomId(),
      ...secrets,
      opened_at,
      expires_at: opened_at + Math.ceil(lifeMs),
    };
    await store.records.add(room);
    const entry = { room, state: NEW_STATE, last: 0, bytes: 0, newsAt: opened_at };
    entries.set(room.id, entry);
    if (first) await append(store, entry, first, plan.for_visitor ? "visitor" : "owner");
    return entry;
  }

  const audit = ({ room }: Entry) =>
    recorder.audit(room.opened_by, "room.open", { task_key: room.task_key, detail: room.id });

  async function open({ author, ...opener }: Opener, opening: Opening): Promise<OpenedRoom> {
    const { text, title = opener.task_key ?? "Conversation", expires_in } = opening;
    checkLength(text ?? "", "owner");
    const entry = await store.change(async (contents) => {
      const own = [...contents.entries.values()].filter(({ room }) => !room.for_visitor);
      if (own.length >= MOST_OWN_ROOMS)
        throw new Refusal(409, `the limit of ${MOST_OWN_ROOMS} open rooms is reached; close one`);
      const first = text === undefined ? undefined : { ...author, text };
      return add(contents, { ...opener, title, for_visitor: false }, secondsOf(expires_in) * 1000, first);
    });
    await audit(entry);
    return { ...roomView(entry, opener.base_url), notified: isNotifying(config.current().notifier) };
  }

  return {
    open,

    forCaller({ caller, client }: Call, opening: Opening) {
      const author = authorOf(caller, opening);
      return open({ opened_by: caller.name, task_key: null, base_url: client.baseUrl, author }, opening);
    },

    async forVisitor({ client, headers }: Call, { name, text }: Visit) {
      // Or any site could have its readers' browsers ask, each from an address of its own.
      if (isFromAnotherPage(headers, client))
        throw new Refusal(403, "a conversation is asked for on Belfry's own page; link to that");
      checkLength(text, "visitor");
      const network = hashOf(`visitor ${history.installationKey} ${networkOf(client.address)}`);
      const checkLimits = ({ tally }: Contents) => {
        const broken = brokenAskLimit(tally, network, Date.now());
        if (broken) throw overLimit(broken.limit, broken.waitMs);
      };
      // A flood is refused without waiting in the line that the owner's writes share.
      checkLimits(await store.contents());
      const entry = await store.change(async (contents) => {
        checkLimits(contents);
        const tally = prunedTally(contents.tally, Date.now());
        tally.asks.push({ at: Date.now(), network });
        await store.records.putTally(tally);
        contents.tally = tally;
        // Never from the request: a made-up Host would send the phone's link, and the owner, to the stranger's site.
        const base_url = configuredUrl(gateway);
        const plan = {
          title: `Conversation with ${name}`,
          for_visitor: true,
          opened_by: "a visitor",
          task_key: null,
          base_url,
        };
        return add(contents, plan, VISITOR_ROOM_LIFE_MS, { from: "guest", name, text });
      });
      await audit(entry);
      const key = keyOf(entry.room);
      return { link: roomLink(client.baseUrl, key), key, expires_at: iso(entry.room.expires_at) };
    },
  };
}
