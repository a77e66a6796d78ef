import { expect, test } from "vitest";
import { createKeptOutput } from "./kept-output.ts";

test.each([0, 1, 2, 3])("a cut splits no character, and counts every byte, at offset %i", (offset) => {
  const bytes = Buffer.from(`${"a".repeat(offset)}${"🔔".repeat(200_000)}${"z".repeat(offset)}`);
  const kept = createKeptOutput();
  for (let at = 0; at < bytes.length; at += 5001) kept.write(bytes.subarray(at, at + 5001));
  const [, head, count, tail] = /^(a*🔔+)\n\[\.\.\. (\d+) bytes left out \.\.\.\]\n(🔔+z*)$/u.exec(
    kept.text(),
  );
  expect(Buffer.byteLength(head + tail) + Number(count)).toBe(bytes.length);
});
