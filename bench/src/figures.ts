import { size } from "./size.ts";

/** By nearest rank. */
export function percentile(samples: number[], percent: number): number {
  const value = samples.toSorted((a, b) => a - b)[
    Math.max(0, Math.ceil((percent / 100) * samples.length) - 1)
  ];
  if (value === undefined) throw new Error("a measure took no samples");
  return value;
}

export const median = (samples: number[]) => percentile(samples, 50);

/** Resolves to how many milliseconds the work took. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function inSequence<T>(count: number, work: (index: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < count) results.push(await work(results.length));
  return results;
}

/** Does the work `count` times, from `clients` loops at once. */
export async function fromClients(clients: number, count: number, work: (index: number) => Promise<unknown>) {
  let next = 0;
  const client = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: clients }, client));
}

const rounded = (value: number) =>
  Math.abs(value) < 100 ? Number(value.toPrecision(2 + Number(value >= 10))) : Math.round(value);

/** Prints the median, and the lowest and highest sample. */
export function report(what: string, samples: number[], unit: string): void {
  const [low, middle, high] = [0, 50, 100].map((percent) => rounded(percentile(samples, percent)));
  const spread = samples.length > 1 ? `(${low} to ${high}, n=${samples.length})` : "";
  console.log(`  ${what.padEnd(58)} ${`${middle} ${unit}`.padEnd(12)} ${spread}`.trimEnd());
}

/** Takes a sample of each in turn, round after round, so that a slow minute of the machine's falls on all. */
export async function compare(
  rounds: number,
  unit: string,
  contenders: Record<string, () => Promise<number>>,
) {
  const rows = Object.entries(contenders).map(([name, sample]) => ({
    name,
    sample,
    samples: [] as number[],
  }));
  for (let round = 0; round < size(rounds, 1); round += 1) {
    for (const { sample, samples } of round % 2 ? rows.toReversed() : rows) samples.push(await sample());
  }
  for (const { name, samples } of rows) report(name, samples, unit);
}
