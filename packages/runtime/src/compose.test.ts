import { expect, onTestFinished, test, vi } from "vitest";
import { howToStartWorker } from "./compose.ts";

test.each([
  ["", "default", /^start one with: belfry worker --pool default$/],
  ["true", "default", /docker compose logs --tail 20 worker; then: docker compose up -d$/],
])("with BELFRY_UNDER_COMPOSE=%j, the pool %s has its own fix", (underCompose, pool, fix) => {
  vi.stubEnv("BELFRY_UNDER_COMPOSE", underCompose);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(howToStartWorker(pool)).toMatch(fix);
});
