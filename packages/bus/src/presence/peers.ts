import type { PeerAnswer, PeerQuestion } from "@belfry/protocol";
import type { Roster } from "./roster.ts";

function stateOf(roster: Roster, id: string): PeerAnswer["state"] {
  if (roster.isLive(id)) return "live";
  return roster.isGone(id) ? "gone" : "silent";
}

export function answerFrom(roster: Roster, { worker: id, run_id, pool }: PeerQuestion): PeerAnswer {
  const inPool =
    pool === undefined ? [] : roster.workers().filter(({ worker }) => worker.pools.includes(pool));
  return {
    state: id === undefined ? "silent" : stateOf(roster, id),
    is_running: run_id !== undefined && roster.isRunning(run_id),
    workers: inPool.map(({ in_touch_ms, worker: { draining, features, boot_id } }) => ({
      in_touch_ms,
      draining,
      features,
      boot_id,
    })),
  };
}

/** How a worker learns of the other workers. It must not use its roster for that, which is empty in a crowd. */
export function openPeers(self: string, ask: (question: PeerQuestion) => Promise<PeerAnswer>) {
  return {
    stateOf: async (worker: string) => (worker === self ? "live" : (await ask({ worker })).state),
    isRunning: async (run_id: string) => (await ask({ run_id })).is_running,
    inPool: async (pool: string) => (await ask({ pool })).workers,
  };
}
