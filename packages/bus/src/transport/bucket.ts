import { hashOf } from "@belfry/protocol";
import { sleep } from "@belfry/runtime";
import type { z } from "zod";
import { encode } from "./codec.ts";
import { BusUnavailable } from "./errors.ts";
import type { Link, Session } from "./link.ts";
import { readStored, writeAfter } from "./stream-messages.ts";

/** Long enough for every watcher to have seen a removal. One that was away reads the whole bucket again. */
const MARKER_LIFE_MS = 60_000;

export interface Watcher<T> {
  /** Everything in the bucket, by `hashOf(key)`: at the start, and again after each break in the link. */
  reset(all: Map<string, T>): void;
  /** A later change. The value is undefined when the key was removed. */
  change(keyHash: string, value: T | undefined): void;
}

/** A key's value with its revision, which is 0 for a key that was never written. */
export interface Revised<T> {
  value: T | undefined;
  revision: number;
}

/** A typed KV bucket. Keys may be any text. A value that cannot be read counts as absent. */
export function openBucket<T extends object>(link: Link, name: string, schema: z.ZodType<T>) {
  const stream = `KV_${name}`;
  const subjectOf = (key: string) => `$KV.${name}.${hashOf(key)}`;
  const view = (session: Session) => session.stream.views.kv(name, { bindOnly: true });

  /** What is `known` of the key saves parsing it, if it has not changed. */
  async function read(key: string, known?: Revised<T>): Promise<Revised<T>> {
    const stored = await readStored(link, stream, { last_by_subj: subjectOf(key) });
    if (known && known.revision === stored?.seq) return known;
    return { value: stored?.data.length ? link.read(stored, schema) : undefined, revision: stored?.seq ?? 0 };
  }

  /** Resolves to the new revision, or to undefined when the key has changed since that revision was read. */
  const write = (key: string, value: T, revision: number) =>
    writeAfter(link, subjectOf(key), value, revision);

  /** The same, with false for a key that has changed. */
  async function replace(key: string, value: T, revision: number): Promise<boolean> {
    return (await write(key, value, revision)) !== undefined;
  }

  /** Calls `reset` once it has read what is there, and then `change`, until `until` aborts. */
  async function follow(session: Session, until: AbortSignal, watcher: Watcher<T>, once: boolean) {
    const { state } = await session.manager.streams.info(stream);
    const entries = await (await view(session)).watch();
    const stop = () => entries.stop();
    let initial: Map<string, T> | undefined = new Map();
    // The client's own `initializedFn` can fire before the entries that it speaks of have been handed over.
    const caughtUp = () => {
      if (initial) watcher.reset(initial);
      initial = undefined;
      if (once) stop();
    };
    until.addEventListener("abort", stop);
    try {
      if (until.aborted) return;
      if (state.messages === 0) caughtUp();
      for await (const { key, operation, value: data, revision, delta } of entries) {
        const value =
          operation === "PUT" ? link.read({ subject: `${name}.${key}`, data }, schema) : undefined;
        if (!initial) watcher.change(key, value);
        else if (value) initial.set(key, value);
        else initial.delete(key);
        if (revision >= state.last_seq || delta === 0) caughtUp();
      }
    } finally {
      until.removeEventListener("abort", stop);
      stop();
    }
  }

  return {
    read,
    write,
    replace,
    get: async (key: string) => (await read(key)).value,

    async put(key: string, value: T): Promise<void> {
      await link.use((session) => session.stream.publish(subjectOf(key), encode(value)));
    },

    /** Applies `change` to the newest value, again if another writer comes between. Undefined writes nothing. */
    async update(key: string, change: (value: T | undefined) => T | undefined): Promise<T | undefined> {
      for (;;) {
        const { value, revision } = await read(key);
        const next = change(value);
        if (next === undefined || next === value) return value;
        if (await replace(key, next, revision)) return next;
      }
    },

    async remove(key: string): Promise<void> {
      await link.use(async (session) => (await view(session)).delete(hashOf(key)));
      const marker = await read(key);
      if (marker.value) return;
      const sweep = { filter: subjectOf(key), seq: marker.revision + 1 };
      void sleep(MARKER_LIFE_MS, link.closed)
        .then(() => link.use(({ manager }) => manager.streams.purge(stream, sweep)))
        // A marker that stays costs a hundred bytes.
        .catch(() => {});
    },

    all(): Promise<T[]> {
      return link.use(async (session) => {
        let values: T[] | undefined;
        const reset = (all: Map<string, T>) => {
          values = [...all.values()];
        };
        await follow(session, session.ended, { reset, change() {} }, true);
        if (!values) throw new BusUnavailable(`the bus went away while ${name} was being read`);
        return values;
      });
    },

    /** Follows the bucket through every reconnection, and resolves when the signal aborts. */
    watch(signal: AbortSignal, watcher: Watcher<T>): Promise<void> {
      return link.eachSession(`watch ${name}`, signal, async (session, until) => {
        await follow(session, until, watcher, false);
        if (!until.aborted) throw new Error("the watch ended");
      });
    },
  };
}

export type Entry<T extends object> = ReturnType<typeof entryOf<T>>;

/** One key of a bucket, for things of which there is only one. */
export function entryOf<T extends object>(link: Link, name: string, key: string, schema: z.ZodType<T>) {
  const bucket = openBucket(link, name, schema);
  return {
    read: () => bucket.read(key),
    replace: (value: T, revision: number) => bucket.replace(key, value, revision),
    get: () => bucket.get(key),
    put: (value: T) => bucket.put(key, value),
    update: (change: (value: T | undefined) => T | undefined) => bucket.update(key, change),
    /** For a key that has its bucket to itself. A wiped bus leaves the last value standing. */
    watch(signal: AbortSignal, onValue: (value: T) => void): Promise<void> {
      const change = (keyHash: string, value: T | undefined) => {
        if (value && keyHash === hashOf(key)) onValue(value);
      };
      return bucket.watch(signal, { change, reset: (all) => change(hashOf(key), all.get(hashOf(key))) });
    },
  };
}
