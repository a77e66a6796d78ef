// Whose beats an instance hears. If all heard all, the messages would grow as the square of the workers. So in a
// crowd the workers stop listening, and put their few questions about one another to the other services.
import {
  type Beat,
  beatSchema,
  type PeerAnswer,
  type PeerQuestion,
  peerAnswerSchema,
  type ServiceName,
  SUBJECTS,
} from "@belfry/protocol";
import type { NatsConnection } from "nats";
import { encode } from "../transport/codec.ts";
import { BusUnavailable } from "../transport/errors.ts";
import type { Link } from "../transport/link.ts";
import { answerFrom } from "./peers.ts";
import { LEASE_BEATS, type Roster } from "./roster.ts";

/** More workers than this are a crowd. Fewer need no other service in order to know of each other. */
export const CROWD = 16;
/** After listening for this many beats, an instance has heard everyone who lives. */
const ROUND_BEATS = 2;
const ANSWER_MS = 3000;

interface Hearer {
  service: ServiceName;
  roster: Roster;
  ownBeat(): Beat;
  onBeat(beat: Beat): void;
  onRollCall(): void;
}

export function createHearing(link: Link, { service, roster, ownBeat, onBeat, onRollCall }: Hearer) {
  let isInCrowd = false;
  let isListening = true;
  /** In the roster's beats: when it is next complete. */
  let completeAt = 0;
  const isComplete = () => roster.beats() >= completeAt;

  /** A worker that has just started must first hear that the gateway has published the config. */
  function hasHeardEnough(): boolean {
    return roster.live("gateway").length > 0 ? roster.isConfigPublished() : roster.beats() >= LEASE_BEATS;
  }

  function listen(nats: NatsConnection) {
    isListening = true;
    const subscription = nats.subscribe(SUBJECTS.presence, {
      callback(error, message) {
        const beat = error ? undefined : link.read(message, beatSchema);
        if (!beat) return;
        roster.hear(beat);
        if (service === "worker") {
          isInCrowd ||= beat.hears_crowd;
          if (isInCrowd && hasHeardEnough()) {
            isListening = false;
            subscription.unsubscribe();
          }
        } else if (beat.question && isComplete()) message.respond(encode(answerFrom(roster, beat.question)));
        onBeat(beat);
      },
    });
  }

  async function askServices(nats: NatsConnection, question: PeerQuestion): Promise<PeerAnswer> {
    const reply = await nats
      .request(SUBJECTS.presence, encode({ ...ownBeat(), question }), { timeout: ANSWER_MS })
      .catch(() => undefined);
    const answer = reply && link.read(reply, peerAnswerSchema);
    if (answer) return answer;
    if (isInCrowd && !nats.isClosed()) {
      isInCrowd = false;
      completeAt = roster.beats() + ROUND_BEATS;
      roster.renewLeases();
      if (!isListening) listen(nats);
    }
    throw new BusUnavailable("no service has said which workers live");
  }

  return {
    /** For each new connection. */
    start(nats: NatsConnection): void {
      roster.renewLeases();
      if (isListening) listen(nats);
      if (service === "worker") {
        nats.subscribe(SUBJECTS.rollCall, { callback: () => isInCrowd && onRollCall() });
      } else {
        completeAt = roster.beats() + ROUND_BEATS;
        nats.publish(SUBJECTS.rollCall);
      }
    },

    hearsCrowd: () => service !== "worker" && roster.workers().length > CROWD,

    /** Throws when nobody can say. */
    async ask(question: PeerQuestion): Promise<PeerAnswer> {
      if (isInCrowd) return link.use(({ nats }) => askServices(nats, question));
      if (!isComplete()) throw new BusUnavailable("the other workers have yet to be heard");
      return answerFrom(roster, question);
    },
  };
}
