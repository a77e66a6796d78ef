import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { shellQuote, shellQuoteIfNeeded } from "./shell.ts";

const WORDS = ["", "/srv/a-b_c.sh", "a b", "it's", "''", "$HOME", "`id`", "~", "*", "a=b", "\\", "é\n"];

test.each([shellQuote, shellQuoteIfNeeded])("sh reads back each word of %o", (quote) => {
  const printed = execFileSync("sh", ["-c", `printf '%s\\0' ${WORDS.map(quote).join(" ")}`]);
  expect(String(printed).split("\0").slice(0, -1)).toEqual(WORDS);
});

test("a plain path needs no quotes, and what could be an assignment does", () => {
  expect(["/srv/a-b_c.sh", "a=b"].map(shellQuoteIfNeeded)).toEqual(["/srv/a-b_c.sh", "'a=b'"]);
});
