// Puts what comes through a script's two pipes back in the order in which it was written.
import { dealLines, type Turn } from "./deal-lines.ts";
import type { Stream } from "./job.ts";

const STREAMS = ["stdout", "stderr"] as const;
const NEWLINE = 0x0a;
/** A script that never pauses has its whole lines passed on after this much, or this long. */
const MOST_HELD_BYTES = 256 * 1024;
const MOST_HELD_MS = 100;
/** The kernel's queue of events is no longer, so past this some are missing. */
const MOST_TURNS = 16_384;

function createHold() {
  let bytes = Buffer.alloc(0);
  let length = 0;
  return {
    length: () => length,
    text: () => bytes.subarray(0, length),
    add(data: Buffer): void {
      if (length + data.length > bytes.length) {
        const size = Math.max(length + data.length, 2 * bytes.length);
        bytes = Buffer.concat([bytes.subarray(0, length)], size);
      }
      length += data.copy(bytes, length);
    },
    drop(count: number): void {
      length = bytes.copy(bytes, 0, count, length);
    },
  };
}

/** Up to the last line's end, or all of it if it has none. */
const wholeLinesOf = (text: Buffer) => text.subarray(0, text.lastIndexOf(NEWLINE) + 1 || text.length);
const hasBoth = (turns: Turn[]) => STREAMS.every((stream) => turns.some((turn) => turn.stream === stream));
const nextPoll = () => new Promise((resolve) => setImmediate(setImmediate, resolve));

/**
 * A reader that comes late finds both pipes filled, and cannot tell which was first. Linux can: it reports writes to
 * watched files in order. Those reports and the bytes come apart, so the bytes are held until a turn of the event
 * loop brings no more of either. `emit` must copy what it keeps.
 */
export function createWriteOrder(emit: (stream: Stream, data: Buffer) => void) {
  const holds = { stdout: createHold(), stderr: createHold() };
  const lengths = () => ({ stdout: holds.stdout.length(), stderr: holds.stderr.length() });
  /** As the kernel reports them; and as they were read, for where it does not. */
  let reported: Turn[] = [];
  let read: Turn[] = [];
  /** Turns that are over. All that they wrote is in their pipe by now, so the next read has the rest of it. */
  let unread: Record<Stream, Turn[]> = { stdout: [], stderr: [] };
  /** What was held after the last poll, and the one before. The latter was written before anything now reported. */
  let [heldAfterLast, heldAfterEarlier] = [lengths(), lengths()];
  /** Unset while no look is planned. */
  let heldSince: number | undefined;
  let isBusy = false;

  const holdsBoth = () => holds.stdout.length() > 0 && holds.stderr.length() > 0;

  /** With `isMidFlow` the unfinished lines stay, so that the other stream does not land inside them. */
  function release(isMidFlow: boolean) {
    const textOf = (stream: Stream) =>
      isMidFlow ? wholeLinesOf(holds[stream].text()) : holds[stream].text();
    const texts = { stdout: textOf("stdout"), stderr: textOf("stderr") };
    const parts = holdsBoth()
      ? dealLines(hasBoth(reported) ? reported : read, texts)
      : STREAMS.map((stream) => ({ stream, data: texts[stream] }));
    for (const { stream, data } of parts) if (data.length > 0) emit(stream, data);
    for (const stream of STREAMS) holds[stream].drop(texts[stream].length);

    const left = STREAMS.filter((stream) => holds[stream].length() > 0);
    read = left.map((stream) => ({ stream, least: 0, most: 0 }));
    // A write that is reported and not yet read has missed its place, and comes next.
    const late = STREAMS.filter(
      (stream) => isMidFlow && texts[stream].length === 0 && reported.some((turn) => turn.stream === stream),
    );
    reported = [...late, ...left].map((stream) => ({ stream, least: 0, most: Infinity }));
    unread = { stdout: [], stderr: [] };
    heldAfterLast = heldAfterEarlier = { stdout: 0, stderr: 0 };
  }

  function look() {
    if (!isBusy) {
      heldSince = undefined;
      return release(false);
    }
    isBusy = false;
    setImmediate(look);
    [heldAfterLast, heldAfterEarlier] = [lengths(), heldAfterLast];
    if (performance.now() - (heldSince ?? 0) < MOST_HELD_MS) return;
    heldSince = performance.now();
    release(true);
  }

  function noteActivity() {
    isBusy = true;
    if (heldSince !== undefined) return;
    heldSince = performance.now();
    setImmediate(look);
  }

  return {
    /** The kernel says that this stream was written to. Gives false when it says so too often to be worth hearing. */
    wrote(stream: Stream): boolean {
      noteActivity();
      const last = reported.at(-1);
      if (last?.stream === stream) return true;
      if (last) {
        last.least = heldAfterEarlier[last.stream];
        unread[last.stream].push(last);
      }
      return reported.push({ stream, least: 0, most: Infinity }) < MOST_TURNS;
    },

    read(stream: Stream, data: Buffer): void {
      noteActivity();
      holds[stream].add(data);
      const end = holds[stream].length();
      read.push({ stream, least: end, most: end });
      for (const turn of unread[stream].splice(0)) turn.most = end;
      if (end >= MOST_HELD_BYTES) release(true);
    },

    /** For when the pipes have been read to their end. The reports of the last writes may be one poll behind. */
    async finish(): Promise<void> {
      if (holdsBoth()) await nextPoll();
      release(false);
    },
  };
}
