import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPO } from "../support/scratch.ts";

const DIST = join(REPO, "dist");
/** The build breaks long strings with a backslash. */
const read = (file) => readFileSync(join(DIST, file), "utf8").replaceAll("\\\n", "");
const bundles = readdirSync(DIST).filter((file) => file.endsWith(".js"));

/** All the code that `belfry up` loads before any feature is used. */
function loadedAtStart() {
  const files = new Set(["belfry.js", ...bundles.filter((file) => file.startsWith("up-"))]);
  for (const file of files) {
    for (const [, next] of read(file).matchAll(/(?:from|import)\s*"\.\/([\w-]+\.js)"/g)) files.add(next);
  }
  return [...files].map(read).join("");
}

test("the code that stays in an idle Belfry's memory is under 2.1 MB", () => {
  const code = loadedAtStart();
  expect(code).toContain("BELFRY_REQUESTS");
  expect(code.length).toBeLessThan(2_100_000);
});

test.each([
  ["the MCP SDK", "notifications/initialized"],
  ["the OpenAPI generator", "OpenApiGeneratorV31"],
  ["pino-pretty", "customPrettifiers"],
])("%s is loaded only when it is used", (_, mark) => {
  expect(bundles.some((file) => read(file).includes(mark))).toBe(true);
  expect(loadedAtStart().includes(mark)).toBe(false);
});
