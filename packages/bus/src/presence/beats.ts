import { hostname } from "node:os";
import { type Beat, randomId, type ServiceName, SUBJECTS, type Wait } from "@belfry/protocol";
import { sleep, untilTick, VERSION, within } from "@belfry/runtime";
import type { NatsConnection } from "nats";
import { encode } from "../transport/codec.ts";
import type { Link } from "../transport/link.ts";
import { createHearing } from "./hearing.ts";
import { openPeers } from "./peers.ts";
import { BEAT_MS, createRoster, LEASE_BEATS } from "./roster.ts";

/** Undefined if the session ends first. The client's own promise then never settles. */
async function roundTrip(nats: NatsConnection, until: AbortSignal): Promise<boolean | undefined> {
  if (until.aborted) return undefined;
  const answered = nats.flush().then(() => true);
  return within(Infinity, answered, [until]);
}

export type Presence = ReturnType<typeof startPresence>;

/** Tells the others that this instance lives, and keeps the roster of those who say the same. */
export function startPresence(
  link: Link,
  service: ServiceName,
  ownState: () => Pick<Beat, "worker" | "problems" | "unchecked">,
) {
  const host = hostname();
  const id = `${host.replace(/[^A-Za-z0-9_-]/g, "-").slice(0, 40)}-${randomId().slice(0, 8)}`;
  const started_at = Date.now();
  const roster = createRoster();
  const listeners = new Set<(beat: Beat) => void>();
  const waits = new Map<string, Wait>();
  let inTouchSince = performance.now();
  let lastEcho = inTouchSince;
  let left = false;
  let publishing = false;

  function beatOf(phase: Beat["phase"]): Beat {
    const now = performance.now();
    if (now - lastEcho > LEASE_BEATS * BEAT_MS) inTouchSince = now;
    const in_touch_ms = Math.round(now - inTouchSince);
    return {
      id,
      service,
      host,
      version: VERSION,
      started_at,
      in_touch_ms,
      phase,
      refused: link.isStoreFailing(),
      publishing,
      waits: [...waits.values()],
      reads_shared_events: true,
      hears_crowd: hearing.hearsCrowd(),
      ...ownState(),
    };
  }

  function sendBeat(phase: Beat["phase"]): Promise<void> {
    if (left) return Promise.resolve();
    const beat = beatOf(phase);
    left = phase === "leave";
    // Without a link there is nobody to tell, and the next session starts with a beat.
    return link.use(async ({ nats }) => nats.publish(SUBJECTS.presence, encode(beat))).catch(() => {});
  }

  const hearing = createHearing(link, {
    service,
    roster,
    ownBeat: () => beatOf("stay"),
    onRollCall: () => void sendBeat("stay"),
    onBeat(beat) {
      if (beat.id === id) lastEcho = performance.now();
      else if (beat.phase === "join") void sendBeat("stay");
      for (const listener of listeners) listener(beat);
    },
  });

  void link.eachSession("announce this service", link.closed, async ({ nats }, until) => {
    link.log.info({ instance: id }, "connected to the bus");
    hearing.start(nats);
    await sendBeat("join");
    const nextBeat = () => sleep(untilTick(BEAT_MS), until);
    await nextBeat();
    while (!until.aborted) {
      await sendBeat("stay");
      // The server answers in order, so all that the others said before this beat has now been heard.
      if (await roundTrip(nats, until)) {
        lastEcho = performance.now();
        roster.tick();
      }
      await nextBeat();
    }
  });

  return {
    id,
    roster,
    peers: openPeers(id, hearing.ask),
    /** Beats now, so that a change in this instance is known without delay. */
    announce: () => sendBeat("stay"),
    /** For the gateway: whether the config on the bus may be older than its own. */
    setPublishing(value: boolean): void {
      if (publishing === value) return;
      publishing = value;
      void sendBeat("stay");
    },
    setWait(runId: string, wait: Wait | undefined): void {
      if (JSON.stringify(wait) === JSON.stringify(waits.get(runId))) return;
      if (wait) waits.set(runId, wait);
      else waits.delete(runId);
      void sendBeat("stay");
    },
    leave: () => sendBeat("leave"),
    onBeat: (listener: (beat: Beat) => void) => void listeners.add(listener),
  };
}
