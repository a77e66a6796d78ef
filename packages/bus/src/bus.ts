import {
  BUCKETS,
  cursorSchema,
  heartbeatStateSchema,
  notifierSettingsSchema,
  type Problem,
  type ServiceName,
  sharedSettingsSchema,
  type WorkerState,
} from "@belfry/protocol";
import type { Logger } from "@belfry/runtime";
import { awaitConfig } from "./presence/await-config.ts";
import { startPresence } from "./presence/beats.ts";
import { openCalls } from "./presence/calls.ts";
import { limitsMetByAll } from "./presence/limits-met.ts";
import { openWaits } from "./presence/waits.ts";
import { openAlerts } from "./stores/alerts.ts";
import { openAttachments } from "./stores/attachments.ts";
import { openBodies } from "./stores/bodies.ts";
import { openCatalog } from "./stores/catalog.ts";
import { openGrants } from "./stores/grants.ts";
import { openJournal } from "./stores/journal.ts";
import { openLedger } from "./stores/ledger.ts";
import { openLocks } from "./stores/locks.ts";
import { openLogs } from "./stores/logs.ts";
import { openMutes } from "./stores/mutes.ts";
import { openNotifierState } from "./stores/notifier-state.ts";
import { openOutbox } from "./stores/outbox.ts";
import { openQuestions } from "./stores/questions.ts";
import { openRequests } from "./stores/requests.ts";
import { openRooms } from "./stores/rooms.ts";
import { openSteps } from "./stores/steps.ts";
import { openTurns } from "./stores/turns.ts";
import { busAddress } from "./transport/address.ts";
import { entryOf, openBucket } from "./transport/bucket.ts";
import { openLink } from "./transport/link.ts";

export interface BusOptions {
  service: ServiceName;
  /** Read for `BELFRY_NATS_URL` and its kin. */
  env: NodeJS.ProcessEnv;
  log: Logger;
  /** What a worker says about itself in each beat. */
  workerState?: () => WorkerState | null;
  /** What only this instance can see to be wrong, which it also says in each beat. */
  problems?: () => Problem[];
  /** The keys of the problems that this instance has yet to look for. */
  unchecked?: () => string[];
}

export type Bus = ReturnType<typeof openBus>;

/**
 * Returns at once and connects in the background, for ever. While there is no connection, single operations
 * throw `BusUnavailable`, and watches and consumers wait.
 */
export function openBus({
  service,
  env,
  log,
  workerState = () => null,
  problems = () => [],
  unchecked = () => [],
}: BusOptions) {
  const address = busAddress(env);
  const link = openLink(address, service, log);
  const presence = startPresence(link, service, () => ({
    worker: workerState(),
    problems: [...problems(), ...link.limitsMet()],
    unchecked: unchecked(),
  }));
  const notifierSettings = entryOf(link, BUCKETS.notifierSettings, "settings", notifierSettingsSchema);
  const journal = openJournal(link);
  const requests = openRequests(link, presence.roster);
  return {
    id: presence.id,
    credentials: () => address.credentials,
    roster: presence.roster,
    peers: presence.peers,
    announce: presence.announce,
    onBeat: presence.onBeat,
    setPublishing: presence.setPublishing,
    /** For a service that has just started. Waits, within a limit, until a gateway has published the current config. */
    awaitConfig: (signal: AbortSignal) => awaitConfig(link, presence.roster, signal),
    isConnected: link.isConnected,
    badMessages: link.badMessages,
    /** The limits of the bus's account that this instance, or any that it hears, has lately run into. */
    limitsMet: () => limitsMetByAll(link, presence.roster),

    /** Resolves once there is a connection, or the signal aborts. */
    async connected(signal: AbortSignal): Promise<void> {
      await link.nextSession(signal);
    },

    /** Does the work on each new connection, after any of which the bus may be empty. Tries until it succeeds. */
    onEachConnection(what: string, signal: AbortSignal, work: (until: AbortSignal) => Promise<void>) {
      return link.eachSession(what, signal, (_, until) => work(until));
    },

    tasks: openCatalog(link),
    cursors: openBucket(link, BUCKETS.cursors, cursorSchema),
    heartbeats: openBucket(link, BUCKETS.heartbeats, heartbeatStateSchema),
    turns: openTurns(link),
    locks: openLocks(link),
    steps: openSteps(link),
    bodies: openBodies(link),
    attachments: openAttachments(link, service),
    settings: entryOf(link, BUCKETS.settings, "settings", sharedSettingsSchema),
    notifierSettings,
    notifierState: openNotifierState(link, notifierSettings),
    requests,
    questions: openQuestions(link, requests),
    rooms: openRooms(link),
    grants: openGrants(link),
    mutes: openMutes(link),
    alerts: openAlerts(link),
    ledger: openLedger(link),
    logs: openLogs(link),
    outbox: openOutbox(link, journal),
    journal,
    waits: openWaits(link, presence),
    calls: openCalls(link, presence.id),

    async close(): Promise<void> {
      await presence.leave();
      await link.close();
    },
  };
}
