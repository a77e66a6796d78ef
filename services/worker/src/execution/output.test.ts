import { LIMITS } from "@belfry/protocol";
import { expect, test } from "vitest";
import { setUpExecutor } from "../../../../test/support/local-runs.ts";

test("a gigabyte of output is cut to its start and its end, and memory stays flat", async () => {
  const { run } = await setUpExecutor();
  const before = process.memoryUsage.rss();
  let peak = before;
  let reads = 0;
  const { stdout } = await run("printf first; head -c 1000000000 /dev/zero; printf last", {}, () => {
    if (++reads % 100 === 0) peak = Math.max(peak, process.memoryUsage.rss());
  });
  expect(stdout.replaceAll("\0", "")).toBe(
    `first\n[... ${1_000_000_009 - LIMITS.outputBytes} bytes left out ...]\nlast`,
  );
  expect(peak - before).toBeLessThan(50e6);
});

test("many runs at once each get their own output, whole", async () => {
  const { run } = await setUpExecutor();
  for (let round = 0; round < 3; round += 1) {
    const outcomes = await Promise.all(
      Array.from({ length: 20 }, (_, n) => run(`seq 20000 | sed 's/^/${n}:/'`)),
    );
    for (const [n, { stdout }] of outcomes.entries())
      expect(stdout).toBe(Array.from({ length: 20_000 }, (_, line) => `${n}:${line + 1}`).join("\n"));
  }
});
