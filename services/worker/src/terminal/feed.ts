// Turns a program's bytes into text for the screen: masked, and never cut within a character or a code.
import { StringDecoder } from "node:string_decoder";
import type { Mask } from "../secrets/mask.ts";

const ESC = "\\x1b";
/** Colours, and the erasing that grep adds to them. A secret reads the same with these in it. */
const UNSEEN = new RegExp(`(${ESC}\\[[\\d;:]{0,64}[mK])`);
const UNFINISHED = new RegExp(`${ESC}(?:\\[[0-?]*[ -/]*|[\\]P][^\\x07${ESC}]*${ESC}?|[ -/]*)$`);
const LONGEST_CODE = 4096;
/** So much of what may begin a secret is shown when a key has just been typed, or that key would have no echo. */
const ECHOED_BYTES = 3;

/** Holds back the start of a code until its end has come. */
function inWholeCodes(emit: (text: string) => void) {
  const decoder = new StringDecoder();
  let held = "";
  return {
    write(data: Buffer): void {
      const text = held + decoder.write(data);
      held = UNFINISHED.exec(text.slice(-LONGEST_CODE))?.[0] ?? "";
      if (text.length > held.length) emit(text.slice(0, text.length - held.length));
    },
    end: () => emit(held + decoder.end()),
  };
}

export function createFeed(mask: Mask | undefined, emit: (text: string) => void) {
  const shown = inWholeCodes(emit);
  if (!mask) return { ...shown, showEcho() {} };

  let masked: Buffer[] = [];
  const masking = mask.stream((data) => masked.push(data));
  function pass() {
    shown.write(Buffer.concat(masked));
    masked = [];
  }
  const printed = inWholeCodes((text) => {
    for (const [index, part] of text.split(UNSEEN).entries()) {
      if (index % 2 === 1) masking.writeAside(Buffer.from(part));
      else if (part) masking.write(Buffer.from(part));
    }
    pass();
  });
  return {
    write: printed.write,
    showEcho(): void {
      masking.showHeld(ECHOED_BYTES);
      pass();
    },
    end(): void {
      printed.end();
      masking.end();
      pass();
      shown.end();
    },
  };
}
