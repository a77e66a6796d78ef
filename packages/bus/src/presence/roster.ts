import type { Beat, WorkerState } from "@belfry/protocol";

export const BEAT_MS = 2000;
/** Heard within this many beats, a member is live. */
const LIVE_BEATS = 3;
/** Silent for this many, it has lost its lease on the runs it had. */
export const LEASE_BEATS = 8;
const FORGET_BEATS = 100;

export type Worker = Beat & { worker: WorkerState };

interface Member {
  beat: Beat | undefined;
  heardAt: number;
}

export type Roster = ReturnType<typeof createRoster>;

/**
 * Which service instances are alive, as seen by one of them. Time is counted in this instance's own beats that
 * made the round trip. The count stops while it is paused or cut off, so it never declares another dead for its
 * own outage, and no two machines' clocks are compared.
 */
export function createRoster() {
  const members = new Map<string, Member>();
  /** By service, on the wall clock. It only dates a problem, and decides nothing. */
  const lastHeard = new Map<string, number>();
  let now = 0;

  const isLive = (member: Member | undefined): member is Member & { beat: Beat } =>
    member?.beat !== undefined && now - member.heardAt <= LIVE_BEATS && member.beat.phase !== "leave";

  function live(service?: string): Beat[] {
    const beats = [...members.values()].filter(isLive).map(({ beat }) => beat);
    return service ? beats.filter((beat) => beat.service === service) : beats;
  }
  const workers = () => live("worker").filter((beat): beat is Worker => beat.worker !== null);

  return {
    live,
    workers,
    /** The live workers that would take a run from this pool. */
    serving: (pool: string) =>
      workers().filter(({ worker }) => !worker.draining && worker.pools.includes(pool)),
    /** Whether a live gateway has put its config on the bus. */
    isConfigPublished: () => live("gateway").some(({ publishing }) => !publishing),
    /** Whether anyone finds that the bus, though it is up, stores nothing. */
    isBusRefusing: () => live().some(({ refused }) => refused),
    /** How many beats this member has been listening for. Use it to time anyone's silence. */
    beats: () => now,
    /** When any instance of a service was last heard. */
    lastHeard: (service: string) => lastHeard.get(service),
    isLive: (id: string) => isLive(members.get(id)),

    /** Whether a live worker had this run in hand at its last beat. */
    isRunning: (runId: string) => workers().some(({ worker }) => worker.running.includes(runId)),

    /** Whether a member's lease is over. For an unknown id, the first call starts a lease. */
    isGone(id: string): boolean {
      const member = members.get(id);
      if (!member) members.set(id, { beat: undefined, heardAt: now });
      return member !== undefined && now - member.heardAt >= LEASE_BEATS;
    },

    hear(beat: Beat): void {
      members.set(beat.id, { beat, heardAt: now });
      lastHeard.set(beat.service, Date.now());
    },

    /** One of this member's own regular beats came back. */
    tick(): void {
      now += 1;
      for (const [id, { heardAt }] of members) if (now - heardAt > FORGET_BEATS) members.delete(id);
    },

    /** After a break in the link the others need time to come back too. */
    renewLeases(): void {
      for (const member of members.values()) {
        if (now - member.heardAt > LIVE_BEATS) member.beat = undefined;
        member.heardAt = now;
      }
    },
  };
}
