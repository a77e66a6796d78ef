import {
  type Place,
  placeSchema,
  type RunQueued,
  type RunRequest,
  runRequestSchema,
  STREAMS,
  SUBJECTS,
} from "@belfry/protocol";
import pLimit from "p-limit";
import type { Roster } from "../presence/roster.ts";
import { encode } from "../transport/codec.ts";
import { type Delivery, hold, openConsumer, pull } from "../transport/consumer.ts";
import { BusUnavailable } from "../transport/errors.ts";
import type { Link } from "../transport/link.ts";
import { readStored, scanStored } from "../transport/stream-messages.ts";
import { queuedEventWriter } from "./queued-events.ts";

/** A stream delivers nothing until it has flushed all the writes that it holds, so it is given few at a time. */
const WRITES_AT_ONCE = 8;
/** Less than a write may take, so that those behind one that times out fail with it. */
const LONGEST_WAIT_MS = 3500;

export interface RequestDelivery extends Delivery<RunRequest> {
  /** Its run is not expected to have a record, as when no worker has had it and it is no copy. It may have been cancelled. */
  isNew: boolean;
}

export interface RequestTaker {
  /** Resolves to how many requests to ask for, once there is a free seat or `until` aborts. */
  ready(until: AbortSignal): Promise<number>;
  take(delivery: RequestDelivery): void;
}

export type Requests = ReturnType<typeof openRequests>;

/** The queue of run requests, with a subject for each pool. */
export function openRequests(link: Link, roster: Roster) {
  const inTurn = pLimit(WRITES_AT_ONCE);

  function publish(request: RunRequest, msgID?: string) {
    const giveUpAt = performance.now() + LONGEST_WAIT_MS;
    return inTurn(() => {
      if (performance.now() > giveUpAt) throw new BusUnavailable("the bus is too slow to take requests");
      return link.use(({ stream }) =>
        stream.publish(SUBJECTS.request(request.pool), encode(request), { msgID }),
      );
    });
  }

  const announce = queuedEventWriter(link, roster);

  /** The request comes before its `queued` event: the other order could leave a history row that never runs. */
  async function enqueue(request: RunRequest, msgID?: string): Promise<RunQueued> {
    return { type: "queued", request, request_seq: (await publish(request, msgID)).seq };
  }

  return {
    /** Queues a run and tells the history. */
    submit: async (request: RunRequest) => announce(await enqueue(request, request.run_id)),

    /** The two halves of that, for a caller that has several runs, or that has the history at hand. */
    enqueue: (request: RunRequest) => enqueue(request, request.run_id),
    announce,

    /** Queues a waiting run in another pool. The caller then disposes of the old request. */
    move: async (request: RunRequest, pool: string) => announce(await enqueue({ ...request, pool })),

    /** Queues a copy of a request that is waiting out a nak delay, so that a worker looks at it now. */
    async copy(request: RunRequest): Promise<void> {
      await publish(request);
    },

    /** As `copy`, but at most once in the stream's duplicate window. */
    async copyOnce(request: RunRequest): Promise<void> {
      await publish(request, `${request.run_id} copy`);
    },

    /** Asks a scheduler to copy or move a waiting request, since workers may not write to the queue. Best effort. */
    requeue: (place: Place) => link.use(async ({ nats }) => nats.publish(SUBJECTS.requeue, encode(place))),

    /** Each call for a requeue reaches one of those who listen. */
    onRequeue(signal: AbortSignal, handler: (place: Place) => void): Promise<void> {
      return link.eachSession("listen for requeues", signal, async ({ nats }) => {
        nats.subscribe(SUBJECTS.requeue, {
          queue: "schedulers",
          callback(error, message) {
            const place = error ? undefined : link.read(message, placeSchema);
            if (place) handler(place);
          },
        });
      });
    },

    /** The request for this run, if it still lies at that place in the stream. */
    async find({ run_id, seq }: { run_id: string; seq: number }): Promise<RunRequest | undefined> {
      const stored = await readStored(link, STREAMS.requests, { seq });
      const request = stored && link.read(stored, runRequestSchema);
      return request?.run_id === run_id ? request : undefined;
    },

    /** Reads a pool's requests, oldest first, without taking them. `request` is undefined for a bad one. */
    async *scan(pool: string, from = 1): AsyncGenerator<{ seq: number; request: RunRequest | undefined }> {
      for await (const stored of scanStored(link, STREAMS.requests, SUBJECTS.request(pool), from)) {
        yield { seq: stored.seq, request: link.read(stored, runRequestSchema) };
      }
    },

    async remove(seq: number): Promise<void> {
      await link.use(({ manager }) => manager.streams.deleteMessage(STREAMS.requests, seq, false));
    },

    /** How many requests wait in each pool that has any. */
    async depths(): Promise<Map<string, number>> {
      const subjects_filter = SUBJECTS.request("*");
      const { state } = await link.use(({ manager }) =>
        manager.streams.info(STREAMS.requests, { subjects_filter }),
      );
      const prefix = SUBJECTS.request("").length;
      return new Map(
        Object.entries(state.subjects ?? {}).map(([subject, count]) => [subject.slice(prefix), count]),
      );
    },

    /** Pulls a pool's requests only for free seats, so that a busy worker holds none. */
    serve(pool: string, signal: AbortSignal, taker: RequestTaker): Promise<void> {
      const plan = { stream: STREAMS.requests, name: `pool-${pool}`, subject: SUBJECTS.request(pool) };
      return link.eachSession(`take work from pool ${pool}`, signal, async (session, until) => {
        const consumer = await openConsumer(session, plan);
        for (let count = await taker.ready(until); !until.aborted; count = await taker.ready(until)) {
          await pull(consumer, count, until, (message) => {
            const delivery = hold(link, message, runRequestSchema);
            if (!delivery) return;
            const isOriginal = message.headers?.get("Nats-Msg-Id") === delivery.value.run_id;
            taker.take({ ...delivery, isNew: isOriginal && !message.redelivered });
          });
        }
      });
    },
  };
}
