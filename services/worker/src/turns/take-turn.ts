import type { Bus } from "@belfry/bus";
import {
  holdersOf,
  NO_TURN,
  type Place,
  type RunRequest,
  runsAtOnce,
  type Task,
  type Turn,
  turnKeyOf,
} from "@belfry/protocol";
import { sleep } from "@belfry/runtime";
import type { NotNow } from "../runs/screening.ts";
import { decideTurn, type TurnDecision } from "./rules.ts";
import { readTurnStatus } from "./status.ts";

/** How long to let the run before this one in a batch, in another worker's hands, reach the line first. */
const GIVE_WAY_MS = 2000;

/** The line without the runs at its front that were cancelled or moved meanwhile, and the request of its first. */
async function withoutStaleFront(bus: Bus, line: Place[]): Promise<{ waiting: Place[]; first?: RunRequest }> {
  for (const [index, place] of line.entries()) {
    const [request, { seq }] = await Promise.all([bus.requests.find(place), bus.ledger.read(place.run_id)]);
    if (request && seq === 0) return { waiting: line.slice(index), first: request };
  }
  return { waiting: [] };
}

export function holdsOrAwaitsTurn(turn: Turn, runId: string): boolean {
  return [...holdersOf(turn), ...turn.waiting].some(({ run_id }) => run_id === runId);
}

async function giveWay(bus: Bus, request: RunRequest, follows: string): Promise<void> {
  for (const until = performance.now() + GIVE_WAY_MS; performance.now() < until; await sleep(10)) {
    const { value: turn = NO_TURN } = await bus.turns.read(turnKeyOf(request));
    if (holdsOrAwaitsTurn(turn, request.run_id) || holdsOrAwaitsTurn(turn, follows)) return;
    if ((await bus.ledger.read(follows)).seq !== 0) return;
  }
}

/** What to do, if the turn is as given. Undefined for a run that holds it already. */
async function decide(
  bus: Bus,
  task: Task,
  request: RunRequest,
  seq: number,
  turn: Turn,
): Promise<TurnDecision | undefined> {
  const { run_id, due_at, draft_of } = request;
  if (holdersOf(turn).some((holder) => holder.run_id === run_id)) return undefined;
  const place = { run_id, seq, due_at, ...(draft_of !== undefined && { is_test: true }) };

  // A requeued copy uses the place of the original request, as long as that is still in the queue.
  const listed = turn.waiting.find((waiter) => waiter.run_id === run_id);
  const original = listed && listed.seq !== seq && (await bus.requests.find(listed)) ? listed : undefined;
  const status = await readTurnStatus(bus, turn, runsAtOnce(task));
  const othersMayBeNext = status.state === "free" && turn.waiting[0] !== listed;
  const { waiting } = othersMayBeNext ? await withoutStaleFront(bus, turn.waiting) : turn;
  const decision = decideTurn(
    { task, request, place: original ?? place },
    { ...turn, waiting },
    status,
    Date.now(),
  );
  if (decision.do !== "wait") return decision;
  if (original) return { do: "drop" };
  return { ...decision, next: status.state === "free" ? waiting[0] : undefined };
}

async function takeOrJoin(
  bus: Bus,
  task: Task,
  request: RunRequest,
  seq: number,
): Promise<NotNow | undefined> {
  const key = turnKeyOf(request);
  const guess = bus.turns.lastSeen(key);
  let stored = guess ?? (await bus.turns.read(key));
  for (let isGuess = guess !== undefined; ; isGuess = false) {
    const decision = await decide(bus, task, request, seq, stored.value ?? NO_TURN);
    if (decision && "turn" in decision) {
      const written = await bus.turns.write(key, decision.turn, stored.revision);
      if (written && decision.do === "take") return undefined;
      // After joining, look again: the holder may have finished without seeing us.
      stored = written ?? (await bus.turns.read(key));
    } else if (isGuess) {
      // Only a write proves a guess right.
      stored = await bus.turns.read(key);
    } else return decision;
  }
}

export type TakeTurn = ReturnType<typeof turnTaker>;

/**
 * Gives a function that resolves to undefined once a run holds its task's turn. A run that must wait gives its seat
 * back. A worker's runs of one task go one at a time, since each would otherwise undo the others' writes.
 */
export function turnTaker(bus: Bus) {
  const lastOfKey = new Map<string, Promise<unknown>>();
  return async (task: Task, request: RunRequest, seq: number): Promise<NotNow | undefined> => {
    if (request.follows) await giveWay(bus, request, request.follows);
    const key = turnKeyOf(request);
    const take = () => takeOrJoin(bus, task, request, seq);
    const taking = lastOfKey.get(key)?.then(take, take) ?? take();
    lastOfKey.set(key, taking);
    try {
      return await taking;
    } finally {
      if (lastOfKey.get(key) === taking) lastOfKey.delete(key);
    }
  };
}

/** The next run in the task's line, if the turn is free. */
export async function nextInLine(
  bus: Bus,
  taskKey: string,
): Promise<{ place: Place; request: RunRequest } | undefined> {
  const { value: turn, revision } = await bus.turns.read(taskKey);
  if (!turn?.waiting.length || (await readTurnStatus(bus, turn, turn.limit)).state !== "free")
    return undefined;
  const { waiting, first: request } = await withoutStaleFront(bus, turn.waiting);
  if (waiting.length < turn.waiting.length) await bus.turns.write(taskKey, { ...turn, waiting }, revision);
  const [place] = waiting;
  return place && request && { place, request };
}
