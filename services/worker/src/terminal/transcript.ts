// A terminal's log: its lines as plain text, each as it stood once the program had done redrawing it.
import type { IMarker, Terminal as Xterm } from "@xterm/headless";
import { cursorRowOf, type Line, linesOf, startOfLine, withoutBlankEnd } from "./rows.ts";

/** Lines that have scrolled off are taken this often, which must be well within the scrollback. */
const BATCH_ROWS = 200;
const ALTERNATE_SCREEN = [47, 1047, 1049];

const textsOf = (lines: Line[]) => lines.map(({ text }) => text.trimEnd());

/** A log can only grow. So a line that changes after it has been logged is logged again, and those below it with it. */
export function createTranscript(xterm: Xterm, log: (text: string) => void) {
  const { normal, alternate } = xterm.buffer;
  /** The rows up to the marker are done with. With none, those before `floor` are. */
  let marker: IMarker | undefined;
  let floor = 0;
  /** What the log has of the lines from there on. */
  let logged: string[] = [];
  /** The last of them has no line end yet. */
  let isOpen = false;
  let atLastLook: string[] = [];
  let scrolls = 0;
  /** The last whole screen that was logged, and what the alternate one held before it was last cleared. */
  let lastScreen = "";
  let cleared = "";

  const isNormal = () => xterm.buffer.active.type === "normal";
  const top = () => (marker && !marker.isDisposed ? marker.line + 1 : floor);

  function moveTop(row: number) {
    marker?.dispose();
    marker = row > 0 ? xterm.registerMarker(row - 1 - cursorRowOf(normal)) : undefined;
    floor = Math.min(row, normal.baseY);
  }

  function endLine() {
    if (isOpen) log("\n");
    isOpen = false;
  }

  /** Has the log hold these, the first lines from the top. With `staysOpen`, more may be added to the last. */
  function write(texts: string[], staysOpen = false) {
    let out = "";
    for (const [index, text] of texts.entries()) {
      const before = logged[index];
      const isAtEnd = isOpen && index === logged.length - 1;
      if (before === text && !isAtEnd) continue;
      if (isAtEnd && text.startsWith(before ?? "")) out += text.slice(before?.length);
      else out += isOpen ? `\n${text}` : text;
      logged.length = index;
      logged.push(text);
      isOpen = staysOpen && index === texts.length - 1;
      if (!isOpen) out += "\n";
    }
    if (out) log(out);
  }

  /** Logs the lines that have scrolled off the screen, and forgets them. */
  function takeScrolled() {
    scrolls = 0;
    const from = top();
    const lineStart = startOfLine(normal, normal.baseY);
    // A line with no end would outgrow the scrollback, so it goes in parts.
    const isInParts = normal.baseY - Math.max(from, lineStart) >= BATCH_ROWS;
    const to = isInParts ? normal.baseY : lineStart;
    if (to <= from) return;
    const lines = linesOf(normal, from, to);
    const part = isInParts ? lines.pop()?.text : undefined;
    write(part === undefined ? textsOf(lines) : [...textsOf(lines), part], isInParts);
    logged = isInParts ? [""] : logged.slice(lines.length);
    if (isInParts) isOpen = true;
    atLastLook = atLastLook.slice(lines.length);
    moveTop(to);
  }

  const restOfScreen = () => textsOf(withoutBlankEnd(linesOf(normal, top())));

  function writeAlternate() {
    const text = textsOf(linesOf(alternate)).join("\n").replace(/^\n+/, "").trimEnd() || cleared;
    if (text === "" || text === lastScreen) return;
    endLine();
    log(`${text}\n`);
    lastScreen = text;
  }

  function beforeClearing() {
    if (!isNormal()) {
      cleared = textsOf(linesOf(alternate)).join("\n").trim() || cleared;
      return;
    }
    takeScrolled();
    const rest = restOfScreen();
    // A program that redraws by clearing may show the same again and again.
    if (rest.join("\n") !== lastScreen) write(rest);
    lastScreen = rest.join("\n");
    endLine();
    [logged, atLastLook] = [[], []];
    moveTop(normal.baseY);
  }

  const isOfAlternate = (modes: (number | number[])[]) =>
    modes.some((mode) => ALTERNATE_SCREEN.includes(Number(mode)));

  // Each of these runs before the terminal's own handler, and gives false so that it still runs.
  xterm.parser.registerCsiHandler({ final: "J" }, ([mode = 0]) => {
    const { cursorX, cursorY } = xterm.buffer.active;
    if (mode === 2 || (mode === 0 && cursorX + cursorY === 0)) beforeClearing();
    if (mode === 3 && isNormal()) {
      takeScrolled();
      moveTop(0);
    }
    return false;
  });
  xterm.parser.registerEscHandler({ final: "c" }, () => {
    if (isNormal()) beforeClearing();
    else writeAlternate();
    [logged, atLastLook] = [[], []];
    endLine();
    moveTop(0);
    return false;
  });
  xterm.parser.registerCsiHandler({ prefix: "?", final: "h" }, (modes) => {
    if (!isOfAlternate(modes) || !isNormal()) return false;
    takeScrolled();
    write(restOfScreen());
    cleared = "";
    return false;
  });
  xterm.parser.registerCsiHandler({ prefix: "?", final: "l" }, (modes) => {
    if (isOfAlternate(modes) && !isNormal()) writeAlternate();
    return false;
  });
  xterm.onScroll(() => {
    if (isNormal() && ++scrolls >= BATCH_ROWS) takeScrolled();
  });

  return {
    /** Logs the lines above the cursor that have not changed since the last look. Call it now and then. */
    look(): void {
      if (!isNormal()) return;
      takeScrolled();
      const above = textsOf(linesOf(normal, top(), startOfLine(normal, cursorRowOf(normal))));
      const changed = above.findIndex((text, index) => text !== atLastLook[index]);
      write(changed === -1 ? above : above.slice(0, changed));
      atLastLook = above;
    },

    /** Logs all that is on the screen, for a program that has stopped at a prompt. */
    catchUp(): void {
      if (!isNormal()) {
        writeAlternate();
        return;
      }
      takeScrolled();
      const lines = withoutBlankEnd(linesOf(normal, top()));
      write(textsOf(lines), (lines.at(-1)?.lastRow ?? -1) >= cursorRowOf(normal));
    },

    /** Resizing wraps the lines anew, so the top is found again by counting lines back from the cursor. */
    keepPlaceDuring(resize: () => void): void {
      if (!isNormal()) {
        resize();
        return;
      }
      takeScrolled();
      const count = linesOf(normal, top(), cursorRowOf(normal) + 1).length;
      resize();
      let row = cursorRowOf(normal) + 1;
      for (let line = 0; line < count && row > 0; line += 1) row = startOfLine(normal, row - 1);
      moveTop(row);
    },

    finish(): void {
      if (isNormal()) write(restOfScreen());
      else writeAlternate();
      endLine();
    },
  };
}
