// Finds where expected runs would wait for one another: first for their locks, and then for seats.

import type { Collision } from "@belfry/api";
import { hashOf, type Task } from "@belfry/protocol";
import { iso } from "../http/iso.ts";
import { createLine, endOf, type Forecast, type Jam } from "./line.ts";
import type { Pacer } from "./pacer.ts";

/** A shorter wait troubles nobody. */
const LEAST_WAIT_MS = 10_000;
const MOST_KEPT = 1000;
const MOST_TIMES = 200;
const MOST_RUNS = 12;

interface Question {
  runs: Forecast[];
  guessed: Set<Task>;
  seatsOf(pool: string): number;
  /** Only the collisions of tasks that have it. The others still take their places. */
  tag: string | undefined;
}

function groupBy(runs: Forecast[], nameOf: (task: Task) => string | null): Map<string, Forecast[]> {
  const groups = new Map<string, Forecast[]>();
  for (const run of runs) {
    const name = nameOf(run.task);
    if (name === null) continue;
    const group = groups.get(name) ?? [];
    if (group.push(run) === 1) groups.set(name, group);
  }
  return groups;
}

/** The same tasks at the same lock or pool are one collision, however often they meet. */
export async function findCollisions(
  { runs, guessed, seatsOf, tag }: Question,
  pace: Pacer,
): Promise<Collision[]> {
  const found = new Map<string, Collision>();

  const describe = (run: Forecast) => ({
    key: run.task.key,
    name: run.task.name,
    due: iso(run.due),
    start: iso(run.start),
    end: iso(endOf(run)),
    guessed: guessed.has(run.task),
  });

  function note(place: Pick<Collision, "kind" | "name" | "room">, jam: Jam) {
    const tasks = [...jam.runs.keys()];
    if (jam.longestWait < LEAST_WAIT_MS) return;
    if (tag !== undefined && !tasks.some(({ tags }) => tags.includes(tag))) return;
    const id = hashOf(JSON.stringify([place, tasks.map(({ key }) => key).sort()]));
    if (!found.has(id) && found.size >= MOST_KEPT) return;
    const collision = found.get(id) ?? {
      ...place,
      task_count: tasks.length,
      longest_wait_s: 0,
      count: 0,
      times: [],
      runs: [...jam.runs.values()]
        .sort((a, b) => a.start - b.start)
        .slice(0, MOST_RUNS)
        .map(describe),
    };
    found.set(id, collision);
    collision.count += 1;
    collision.longest_wait_s = Math.max(collision.longest_wait_s, jam.longestWait / 1000);
    if (collision.times.length < MOST_TIMES) collision.times.push({ from: iso(jam.from), to: iso(jam.to) });
  }

  async function play(
    place: Pick<Collision, "kind" | "name" | "room">,
    due: Forecast[],
    onStart?: (run: Forecast) => void,
  ) {
    const line = createLine(place.room, (jam) => note(place, jam));
    for (const each of due.sort((a, b) => a.due - b.due)) {
      const run = line.admit(each);
      if (run) onStart?.(run);
      await pace();
    }
    line.close();
  }

  // A run that waits for a lock holds no seat, and asks for one when it has the lock.
  const unlocked = runs.filter(({ task }) => task.lock === null);
  for (const [name, due] of groupBy(runs, ({ lock }) => lock)) {
    const room = due[0]?.task.lock_limit ?? 1;
    await play({ kind: "lock", name, room }, due, (run) => unlocked.push({ ...run, due: run.start }));
  }
  for (const [name, due] of groupBy(unlocked, ({ pool }) => pool)) {
    const room = seatsOf(name);
    if (room > 0) await play({ kind: "pool", name, room }, due);
  }
  return [...found.values()];
}
