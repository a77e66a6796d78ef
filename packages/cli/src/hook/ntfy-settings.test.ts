import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { resolvePaths } from "@belfry/runtime";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../../test/support/scratch.ts";
import { readNtfySettings } from "./ntfy-settings.ts";

test.each([
  [{}, "notifications are off"],
  [{ push: { type: "web_push" } }, "ntfy is off in the config, and only Belfry sends to the other channels"],
])("with ntfy off and the channels %j, the hook says: %s", async (channels, why) => {
  const config = join(scratchFolder(onTestFinished), "config.json");
  writeFileSync(
    config,
    JSON.stringify({ ntfy: { enabled: false, url: "http://127.0.0.1:1" }, channels, tasks: {} }),
  );
  await expect(readNtfySettings(resolvePaths(config, {}))).rejects.toThrow(why);
});
