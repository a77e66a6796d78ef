import { persist, untilTick } from "@belfry/runtime";
import { AckPolicy, type Consumer, type JsMsg, nanos } from "nats";
import type { z } from "zod";
import type { Link, Session } from "./link.ts";

/** How soon a message that a dead process held goes to another. */
const ACK_WAIT_MS = 10_000;
/** A longer pull would idle more cheaply, but a process that is paused is sent messages until its pull ends. */
const PULL_MS = 6000;

export interface ConsumerPlan {
  stream: string;
  name: string;
  /** Unset for the whole stream. */
  subject?: string;
  /** One message at a time across all instances, so that they are handled in the stream's order. */
  ordered?: boolean;
}

export async function openConsumer({ manager, stream }: Session, plan: ConsumerPlan): Promise<Consumer> {
  await manager.consumers.add(plan.stream, {
    durable_name: plan.name,
    filter_subject: plan.subject,
    ack_policy: AckPolicy.Explicit,
    ack_wait: nanos(ACK_WAIT_MS),
    // A message that was nakked with a delay counts as pending, so there is no limit unless order matters.
    max_ack_pending: plan.ordered ? 1 : -1,
  });
  return stream.consumers.get(plan.stream, plan.name);
}

/** Asks for up to `count` messages and hands each over as it comes. Resolves when all came or time ran out. */
export async function pull(
  consumer: Consumer,
  count: number,
  until: AbortSignal,
  take: (message: JsMsg) => void,
) {
  const messages = await consumer.fetch({ max_messages: count, expires: untilTick(PULL_MS) });
  const stop = () => messages.stop();
  if (until.aborted) stop();
  until.addEventListener("abort", stop);
  try {
    for await (const message of messages) take(message);
  } finally {
    until.removeEventListener("abort", stop);
  }
}

/** A message in hand. It stays ours, however long that takes, until `ack` or `nak`. */
export interface Delivery<T> {
  value: T;
  seq: number;
  /** It is dealt with, and is never delivered again. */
  ack(): void;
  /** Gives it back, to be delivered again after `ms`. */
  nak(ms: number): void;
}

/** Undefined for a bad message, which is terminated. */
export function hold<T>(link: Link, message: JsMsg, schema: z.ZodType<T>): Delivery<T> | undefined {
  const answer = (send: () => void) => {
    try {
      send();
    } catch {
      // The session has ended, and the server will deliver the message again.
    }
  };
  const value = link.read(message, schema);
  if (value === undefined) {
    answer(() => message.term());
    return;
  }
  const keepAlive = setInterval(() => answer(() => message.working()), ACK_WAIT_MS / 4);
  const letGo = (send: () => void) => {
    clearInterval(keepAlive);
    answer(send);
  };
  return {
    value,
    seq: message.seq,
    ack: () => letGo(() => message.ack()),
    nak: (ms) => letGo(() => message.nak(Math.ceil(ms))),
  };
}

export interface Context {
  seq: number;
  /** 1 the first time. */
  deliveries: number;
  /** One per connection. It aborts when the message is no longer ours to handle. */
  until: AbortSignal;
}

/**
 * Resolves once the message is dealt with for good, or to a number of milliseconds after which to see it
 * again. When it throws it is called again.
 */
export type Handler<T> = (value: T, context: Context) => Promise<number | undefined> | Promise<void>;

const BATCH = 128;
const GATHER_MS = 50;

/** Each write to the socket wakes the server, which costs more than what it says. So answers that hold nothing up go together. */
function gatherAnswers() {
  let answers: (() => void)[] = [];
  let timer: NodeJS.Timeout | undefined;

  function send() {
    clearTimeout(timer);
    const gathered = answers;
    [answers, timer] = [[], undefined];
    for (const answer of gathered) answer();
  }

  return {
    send,
    add(answer: () => void): void {
      answers.push(answer);
      timer ??= setTimeout(send, GATHER_MS);
    },
  };
}

/** Handles a durable consumer's messages through every reconnection, and resolves when the signal aborts. */
export function consume<T>(
  link: Link,
  plan: ConsumerPlan,
  schema: z.ZodType<T>,
  signal: AbortSignal,
  handler: Handler<T>,
): Promise<void> {
  const answers = gatherAnswers();

  async function handle(message: JsMsg, until: AbortSignal) {
    const delivery = hold(link, message, schema);
    if (!delivery) return;
    const { value, seq } = delivery;
    const deliveries = message.info.deliveryCount;
    const handled = await persist(
      { what: `handle a message for ${plan.name}`, log: link.log, signal: until },
      async () => ({
        again: await handler(value, { seq, deliveries, until }),
      }),
    );
    const again = handled ? handled.again : 0;
    const answer = () => (typeof again === "number" ? delivery.nak(again) : delivery.ack());
    if (plan.ordered) answer();
    else answers.add(answer);
  }

  return link.eachSession(`read ${plan.name}`, signal, async (session, until) => {
    const consumer = await openConsumer(session, plan);
    while (!until.aborted) {
      const inHand: Promise<void>[] = [];
      try {
        await pull(consumer, BATCH, until, (message) => {
          // The server sends an ordered consumer one at a time, unless we were paused and it gave up on us.
          const before = plan.ordered ? inHand.at(-1) : undefined;
          inHand.push(before ? before.then(() => handle(message, until)) : handle(message, until));
        });
      } finally {
        await Promise.all(inHand);
        answers.send();
      }
    }
  });
}
