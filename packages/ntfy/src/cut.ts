const ELLIPSIS = "…";
/** Made only when a text is too long, since it brings Unicode's tables into memory. */
const graphemesOf = (text: string) => new Intl.Segmenter().segment(text);

/** The bytes that a text takes inside a JSON string, where a control character takes up to six. */
export function jsonBytes(text: string): number {
  return Buffer.byteLength(JSON.stringify(text)) - 2;
}

/** Room for a text, in UTF-8 as it is and once escaped for JSON. */
export interface Room {
  bytes: number;
  escaped: number;
}

/** How many UTF-16 units of these code points fit beside an ellipsis. */
function unitsThatFit(points: string[], room: Room): number {
  let units = 0;
  let bytes = Buffer.byteLength(ELLIPSIS);
  let escaped = bytes;
  for (const point of points) {
    bytes += Buffer.byteLength(point);
    escaped += jsonBytes(point);
    if (bytes > room.bytes || escaped > room.escaped) break;
    units += point.length;
  }
  return units;
}

const fits = (text: string, room: Room) =>
  Buffer.byteLength(text) <= room.bytes && jsonBytes(text) <= room.escaped;

/** Cuts between whole characters as a reader sees them, unless a single one is larger than the room. */
export function keepStart(text: string, room: Room): string {
  if (fits(text, room)) return text;
  const end = unitsThatFit([...text.slice(0, room.bytes)], room);
  return text.slice(0, graphemesOf(text).containing(end)?.index || end) + ELLIPSIS;
}

export function keepEnd(text: string, room: Room): string {
  if (fits(text, room)) return text;
  const start = text.length - unitsThatFit([...text.slice(-room.bytes)].reverse(), room);
  const before = graphemesOf(text).containing(start - 1);
  const boundary = before ? before.index + before.segment.length : start;
  return ELLIPSIS + text.slice(boundary < text.length ? boundary : start);
}
