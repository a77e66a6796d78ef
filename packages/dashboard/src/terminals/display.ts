// xterm.js, set up to show a terminal that lives elsewhere.

import type { EventData } from "@belfry/api";
import { COUNTED_COMMANDS, TERMINAL_LIMITS } from "@belfry/protocol/limits";
import { FitAddon } from "@xterm/addon-fit";
import { Unicode11Addon } from "@xterm/addon-unicode11";
import { WebLinksAddon } from "@xterm/addon-web-links";
import { type IFunctionIdentifier, Terminal } from "@xterm/xterm";
import "@xterm/xterm/css/xterm.css";
import { routeStylesThroughCssom } from "./strict-styles.ts";

const MOST_UNDRAWN = 1024 * 1024;
const FONT_PX = { usual: 13, least: 9 };
/** A character's width, in font sizes. */
const CHARACTER_WIDTH = 0.602;

/** A program's questions to its terminal. The terminal's host has answered, and each viewer would again. */
const QUESTIONS: IFunctionIdentifier[] = [
  { final: "c" },
  { prefix: ">", final: "c" },
  { final: "n" },
  { prefix: "?", final: "n" },
  { intermediates: "$", final: "p" },
  { prefix: "?", intermediates: "$", final: "p" },
];
const COLOUR_COMMANDS = [4, 10, 11, 12];

function openLink(_: MouseEvent, address: string) {
  if (/^https?:\/\//i.test(address)) open(address, "_blank", "noopener,noreferrer");
}

/** Its text may say anything, so the address is shown first. */
function openHiddenLink(event: MouseEvent, address: string) {
  if (confirm(`Open ${address}?`)) openLink(event, address);
}

export type Display = ReturnType<typeof openDisplay>;

/** With no `onKeys`, it is only for watching. */
export function openDisplay(host: HTMLElement, onKeys: ((keys: string) => void) | undefined) {
  const releaseStyles = routeStylesThroughCssom();
  const xterm = new Terminal({
    disableStdin: !onKeys,
    fontFamily: getComputedStyle(host).fontFamily,
    fontSize: FONT_PX.usual,
    scrollback: 5000,
    minimumContrastRatio: 3,
    theme: { background: "#0e1117", foreground: "#dde2ea" },
    linkHandler: { activate: openHiddenLink },
    logLevel: "off",
    allowProposedApi: true,
  });
  // As on the terminal's host.
  xterm.loadAddon(new Unicode11Addon());
  xterm.unicode.activeVersion = "11";
  const fit = new FitAddon();
  xterm.loadAddon(fit);
  xterm.loadAddon(new WebLinksAddon(openLink));
  const { parser } = xterm;
  for (const question of QUESTIONS) parser.registerCsiHandler(question, () => true);
  parser.registerDcsHandler({ intermediates: "$", final: "q" }, () => true);
  for (const command of COLOUR_COMMANDS) parser.registerOscHandler(command, (data) => data.includes("?"));
  for (const final of COUNTED_COMMANDS.finals)
    parser.registerCsiHandler({ final }, ([count]) => Number(count) > COUNTED_COMMANDS.most);
  xterm.open(host);
  if (onKeys) xterm.onData(onKeys);
  let undrawn = 0;

  return {
    show({ text, size }: EventData["screen"]): void {
      // In its turn, since what was written before may not have been drawn yet.
      if (size) xterm.write("\x1bc", () => xterm.resize(size.columns, size.rows));
      undrawn += text.length;
      xterm.write(text, () => {
        undrawn -= text.length;
      });
    },
    isBehind: () => undrawn > MOST_UNDRAWN,
    whenDrawn: (then: () => void) => xterm.write("", then),

    /** The size that fills its place on the page. */
    room() {
      const { cols, rows } = fit.proposeDimensions() ?? {};
      return cols && rows
        ? { columns: Math.min(cols, TERMINAL_LIMITS.columns), rows: Math.min(rows, TERMINAL_LIMITS.rows) }
        : undefined;
    },

    /** For a screen whose size is not ours to choose. What is still too wide scrolls. */
    shrinkToFit(): void {
      const fitting = Math.floor((host.clientWidth - 16) / xterm.cols / CHARACTER_WIDTH);
      xterm.options.fontSize = Math.max(FONT_PX.least, Math.min(FONT_PX.usual, fitting));
    },
    onResize(listener: () => void): void {
      xterm.onResize(listener);
    },

    size: () => ({ columns: xterm.cols, rows: xterm.rows }),

    onCursorLine(listener: (line: string) => void): void {
      xterm.onWriteParsed(() => {
        const { active } = xterm.buffer;
        listener(active.getLine(active.baseY + active.cursorY)?.translateToString(true) ?? "");
      });
    },

    /** What an arrow key sends depends on the program. */
    arrow: (letter: string) => `\x1b${xterm.modes.applicationCursorKeysMode ? "O" : "["}${letter}`,

    close(): void {
      xterm.dispose();
      releaseStyles();
    },
  };
}
