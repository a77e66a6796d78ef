// A terminal with no display, which knows what the program's screen looks like now.
import { COUNTED_COMMANDS, type ScreenUpdate, type TerminalSize } from "@belfry/protocol";
import { type Deferred, deferred } from "@belfry/runtime";
import { SerializeAddon } from "@xterm/addon-serialize/lib/addon-serialize.mjs";
import { Unicode11Addon } from "@xterm/addon-unicode11/lib/addon-unicode11.mjs";
import headless from "@xterm/headless";
import { linesOf } from "./rows.ts";

const SCROLLBACK = 1000;
/** Characters that are kept for viewers. One who is further behind gets the screen instead. */
const RECENT_CHARACTERS = 128 * 1024;
/** A drawing must fit in one message on the bus, and in one request of a share. */
const LARGEST_DRAWING = 512 * 1024;
const CURSOR_MODE = 25;
const SGR_MOUSE_MODE = 1006;

export type Screen = ReturnType<typeof createScreen>;

export function createScreen({ columns, rows }: TerminalSize) {
  const xterm = new headless.Terminal({
    cols: columns,
    rows,
    scrollback: SCROLLBACK,
    reflowCursorLine: true,
    allowProposedApi: true,
    // It would quote a program's output in the worker's log.
    logLevel: "off",
  });
  // In its own table an emoji is one cell wide.
  xterm.loadAddon(new Unicode11Addon());
  xterm.unicode.activeVersion = "11";
  const serializer = new SerializeAddon();
  xterm.loadAddon(serializer);
  /** What the serializer leaves out. */
  const state = { isCursorHidden: false, hasSgrMouse: false, margins: "" };
  let recent = "";
  let end = 0;
  let scrolls = 0;
  let change: Deferred<void> | undefined;

  for (const final of COUNTED_COMMANDS.finals)
    xterm.parser.registerCsiHandler({ final }, ([count]) => Number(count) > COUNTED_COMMANDS.most);
  for (const final of ["h", "l"]) {
    xterm.parser.registerCsiHandler({ prefix: "?", final }, (modes) => {
      if (modes.includes(CURSOR_MODE)) state.isCursorHidden = final === "l";
      if (modes.includes(SGR_MOUSE_MODE)) state.hasSgrMouse = final === "h";
      return false;
    });
  }
  xterm.parser.registerCsiHandler({ final: "r" }, (margins) => {
    state.margins = margins.join(";");
    return false;
  });
  xterm.parser.registerEscHandler({ final: "c" }, () => {
    Object.assign(state, { isCursorHidden: false, hasSgrMouse: false, margins: "" });
    return false;
  });
  xterm.buffer.onBufferChange(() => {
    state.margins = "";
  });
  xterm.onScroll(() => {
    scrolls += 1;
  });

  function announce() {
    change?.resolve();
    change = undefined;
  }

  function content(): string {
    for (const scrollback of [SCROLLBACK, 0]) {
      const text = serializer.serialize({ scrollback });
      if (Buffer.byteLength(JSON.stringify(text)) <= LARGEST_DRAWING) return text;
    }
    return linesOf(xterm.buffer.active)
      .map(({ text }) => text)
      .join("\r\n");
  }

  function drawing(): string {
    const { cursorX, cursorY } = xterm.buffer.active;
    return [
      content(),
      // Setting the margins moves the cursor.
      state.margins && `\x1b[${state.margins}r\x1b[${cursorY + 1};${cursorX + 1}H`,
      state.isCursorHidden ? `\x1b[?${CURSOR_MODE}l` : "",
      state.hasSgrMouse ? `\x1b[?${SGR_MOUSE_MODE}h` : "",
    ].join("");
  }

  const size = (): TerminalSize => ({ columns: xterm.cols, rows: xterm.rows });

  return {
    xterm,
    size,
    isCursorHidden: () => state.isCursorHidden,
    /** How many rows have scrolled off, ever. */
    scrolls: () => scrolls,

    /** The text must not end within a code, since a viewer may begin after it. */
    write(text: string, onShown: () => void): void {
      xterm.write(text, () => {
        recent += text;
        if (recent.length > 2 * RECENT_CHARACTERS) recent = recent.slice(-RECENT_CHARACTERS);
        end += text.length;
        announce();
        onShown();
      });
    },

    /** Resolves when all that has been written is on the screen. */
    settled: () => new Promise<void>((resolve) => xterm.write("", resolve)),

    resize(to: TerminalSize): void {
      xterm.resize(to.columns, to.rows);
      state.margins = "";
      // Every viewer is now behind, and so gets the whole screen.
      recent = "";
      end += 1;
      announce();
    },

    /** Resolves when there is something to read at this offset. */
    available(from: number | null): Promise<void> {
      if (from !== end) return Promise.resolve();
      change ??= deferred();
      return change.promise;
    },

    read(from: number | null): ScreenUpdate {
      const behind = from === null ? Infinity : end - from;
      if (behind < 0 || behind > Math.min(recent.length, RECENT_CHARACTERS))
        return { text: drawing(), size: size(), next: end };
      return { text: recent.slice(recent.length - behind), size: null, next: end };
    },

    /** Lets go of those who wait. */
    close: announce,
  };
}
