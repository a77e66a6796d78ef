import { describe, expect, test } from "vitest";
import { debianBinary } from "../../../test/support/debian.ts";
import { aFailure } from "../../../test/support/notifier.ts";
import { setUpNotifier } from "../../../test/support/running-notifier.ts";
import { aTask } from "../../../test/support/tasks.ts";

describe.skipIf(!debianBinary("ntfy"))("the notifier", () => {
  test("a failure with huge output and a huge name keeps the end of stderr", async () => {
    const { configure, record, start, texts, titles } = await setUpNotifier();
    await configure({ strike_limit: 2 });
    start();
    for (const noise of ["\x1b[31m漢😀", '"\n\\']) {
      await record(
        aFailure(aTask({ name: "✓".repeat(5000) }), { stderr: `${noise.repeat(20_000)}\x1b[0mthe end` }),
      );
    }
    await expect
      .poll(texts)
      .toEqual([
        expect.stringMatching(/^[漢😀]+…\nExit code 3 after 0.10s\n\n…[漢😀]+the end$/u),
        expect.stringMatching(/^\\the end\nExit code 3 after 0.10s\nThis task is now muted.*the end$/s),
      ]);
    expect((await titles())[1]).toMatch(/^ERROR: Task '✓+…' \(2\/2\)$/);
  });

  test("its environment overrides the URL and the token", async () => {
    const { ntfy, configure, start, texts, say } = await setUpNotifier({ auth: true });
    await configure({ url: `${ntfy.url}/elsewhere`, token: "${UNSET}" });
    start({ BELFRY_NTFY_URL: ntfy.url, BELFRY_NTFY_TOKEN: ntfy.token });
    await say("hello");
    await expect.poll(texts).toEqual(["hello"]);
  });

  test("stops with the bus and ntfy both down, and the next one delivers what it held", async () => {
    const { server, ntfy, configure, start, texts, say, delivery } = await setUpNotifier();
    await ntfy.stop();
    await configure();
    const notifier = start();
    await say("held");
    await expect.poll(delivery).toMatchObject({ outage: { since: expect.any(Number) } });
    await server.stop();
    await notifier.stop();
    await Promise.all([server.start(), ntfy.start()]);
    start();
    await expect.poll(texts).toEqual(["held"]);
  });
});
