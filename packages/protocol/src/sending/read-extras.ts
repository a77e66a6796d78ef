import type { DirectMessage } from "../notification.ts";
import { readDelay } from "./delay.ts";
import { type Extras, type Ignored, NTFY_ROOM, withoutAttachment } from "./extras.ts";
import { fileNameOf, readFile } from "./file.ts";
import { readOwnButtons, truthOf } from "./own-buttons.ts";

export const EXTRA_FIELDS = [
  "markdown",
  "attach",
  "file",
  "filename",
  "icon",
  "delay",
  "actions",
  "sequence_id",
];
/** Of ntfy's request, this is what the message must leave to all other fields together. */
const ROOM_BESIDE_MESSAGE = 5600;

export const sizeOf = (value: unknown) => Buffer.byteLength(JSON.stringify(value ?? ""));
const isWebUrl = (url: unknown): url is string =>
  typeof url === "string" && /^https?:\/\//.test(url) && URL.canParse(url);

/** Reads `EXTRA_FIELDS`, and names in `ignored` each that cannot be used. */
export function readExtras(given: Record<string, unknown>, direct: DirectMessage, now: number) {
  const ignored: Ignored[] = [];
  const ignore = (field: string, reason: string) => {
    ignored.push({ field, reason });
  };
  let extras: Extras = {};
  let room = ROOM_BESIDE_MESSAGE;
  for (const field of ["title", "tags", "click"] as const)
    room -= Math.min(sizeOf(direct[field]), NTFY_ROOM[field]);
  function fits(field: string, value: unknown): boolean {
    const hasRoom = sizeOf(value) <= room;
    if (hasRoom) room -= sizeOf(value);
    else ignore(field, "it does not fit in the 8 KB that ntfy takes for a whole message");
    return hasRoom;
  }

  if (truthOf(given.markdown)) extras.markdown = true;
  else if (truthOf(given.markdown ?? false) === undefined) ignore("markdown", "use true or false");

  const file = given.file === undefined ? undefined : readFile(given.file);
  const name = typeof given.filename === "string" ? given.filename : file?.name;
  if (!file && given.attach === undefined && given.filename !== undefined)
    ignore("filename", "there is no attachment");
  else if (given.filename !== undefined && name !== given.filename) ignore("filename", "give it as text");
  if (file || (name && isWebUrl(given.attach))) extras.filename = fileNameOf(name ?? "");
  room -= sizeOf(extras.filename);
  if (file && "fault" in file) {
    ignore("file", file.fault);
    extras = withoutAttachment(extras, file.fault);
  } else if (file) extras.file = "stored";

  for (const field of ["attach", "icon"] as const) {
    const url = given[field];
    if (url === undefined) continue;
    if (field === "attach" && extras.file) ignore(field, "a message has one attachment, which is the file");
    else if (!isWebUrl(url)) ignore(field, "give a URL that begins with http:// or https://");
    else if (fits(field, url)) extras[field] = url;
  }
  // With a name and no URL, ntfy would take the message itself for a file.
  if (!extras.file && !extras.attach) delete extras.filename;

  const delay = given.delay === undefined ? undefined : readDelay(given.delay, now);
  if (delay && "fault" in delay) ignore("delay", `${delay.fault}; it is sent at once`);
  else if (delay) extras.deliver_at = delay.at;

  const buttons = readOwnButtons(given.actions ?? [], ignored);
  const actions = buttons.filter((button) => fits(`actions (${button.label.slice(0, 40)})`, button));
  if (actions.length > 0) extras.actions = actions;

  const { sequence_id: id } = given;
  const sequence = typeof id === "string" || typeof id === "number" ? String(id) : undefined;
  if (id !== undefined && !sequence) ignore("sequence_id", "give it as text");
  return { extras, sequence, file: file && "bytes" in file ? file.bytes : undefined, ignored };
}
