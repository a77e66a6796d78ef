import { z } from "zod";
import { LIMITS } from "../limits.ts";

const FILE_TOO_LARGE = "it is over the limit of 15 MiB";
const LONGEST_NAME = 200;

export const sentFileSchema = z.object({
  name: z.string(),
  data: z.string().optional().describe("Its bytes, in base64"),
  error: z.string().optional().describe("In place of data: why the sender could not read it"),
});

/** Without folders, which are of no use on a phone. */
export function fileNameOf(given: string): string {
  const name = given.split(/[/\\]/).at(-1) ?? "";
  return [...name.replace(/\p{Cc}/gu, " ").trim()].slice(-LONGEST_NAME).join("") || "attachment";
}

/** Takes a file as JSON holds it, or the bytes of an upload. */
export function readFile(given: unknown): { name?: string } & ({ bytes: Buffer } | { fault: string }) {
  if (Buffer.isBuffer(given))
    return given.length > LIMITS.attachmentBytes ? { fault: FILE_TOO_LARGE } : { bytes: given };
  const { name, data, error } = sentFileSchema.safeParse(given).data ?? {};
  if (error) return { name, fault: error.slice(0, 300) };
  if (data === undefined)
    return { name, fault: 'give it as {"name": ..., "data": ...}, with data in base64' };
  if (/[^\w+/=\s-]/.test(data)) return { name, fault: "its data is not base64" };
  return { name, ...readFile(Buffer.from(data, "base64")) };
}
