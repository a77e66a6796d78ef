import { directNotification, poseQuestion, randomId } from "@belfry/protocol";
import { describe, expect, test } from "vitest";
import { debianBinary } from "../../../../test/support/debian.ts";
import { unmerged } from "../../../../test/support/last-word.ts";
import { anAlert } from "../../../../test/support/notifier.ts";
import { setUpNotifier } from "../../../../test/support/running-notifier.ts";

const WRONG_TOKEN = `tk_${"x".repeat(29)}`;

describe.skipIf(!debianBinary("ntfy"))("delivery to ntfy", () => {
  test("delivers in order through an outage, a restart and a rate limit", async () => {
    const { ntfy, configure, start, texts, say, delivery } = await setUpNotifier();
    await ntfy.stop();
    await configure();
    const first = start();
    for (const text of ["1", "2", "3"]) await say(text);
    await expect
      .poll(delivery)
      .toMatchObject({ outage: { message: expect.stringContaining("ECONNREFUSED") } });
    await first.stop();
    await ntfy.start({ rateLimit: { burst: 1, replenish: "2s" } });
    start();
    await expect.poll(delivery).toMatchObject({ outage: { message: expect.stringContaining("429") } });
    await expect.poll(texts).toEqual(["1", "2", "3"]);
    await expect.poll(delivery).toEqual({ refusal: null, outage: null });
  });

  test("a stream of notifications with a bad token is dropped without a lockout", async () => {
    const { ntfy, configure, start, texts, say, delivery, drained } = await setUpNotifier({ auth: true });
    await configure({ token: WRONG_TOKEN });
    start();
    start();
    for (let n = 0; n < 40; n += 1) await say("refused");
    await drained();
    expect(await delivery()).toMatchObject({
      refusal: { count: 40, message: expect.stringContaining("401") },
    });
    expect(JSON.stringify(await delivery())).not.toContain(WRONG_TOKEN);

    await configure({ token: `${ntfy.user}:${ntfy.password}` });
    await expect.poll(delivery).toEqual({ refusal: null, outage: null });
    await say("accepted");
    await expect.poll(texts).toEqual(["accepted"]);
  });

  test("a refusal blocks nothing, and stands until its own topic gets through", async () => {
    const { ntfy, configure, start, texts, say, delivery, drained } = await setUpNotifier({ auth: true });
    await configure();
    start();
    await say("refused", { topic: "ops" });
    await drained();
    await ntfy.stop();
    await ntfy.start({ auth: false });
    await say("other");
    await drained();
    expect(await texts()).toEqual(["other"]);
    expect(await delivery()).toMatchObject({
      refusal: { count: 1, message: expect.stringContaining("403") },
    });
    await say("same", { topic: "ops" });
    await expect.poll(delivery).toEqual({ refusal: null, outage: null });
  });

  test("an unset variable holds notifications back, and new settings reach one that is being retried", async () => {
    const { ntfy, configure, start, texts, say, delivery } = await setUpNotifier({ auth: true });
    await configure({ token: "${MISSPELT}" });
    start({ PUSH_TOKEN: ntfy.token });
    await say("kept");
    await expect
      .poll(delivery)
      .toMatchObject({ outage: { message: expect.stringContaining("${MISSPELT}") } });
    await configure({ token: "${PUSH_TOKEN}", topic: "moved" });
    await expect.poll(() => texts("moved")).toEqual(["kept"]);
  });

  test("a question that closed while ntfy was down is dropped, and an old message says when it is from", async () => {
    const { ntfy, bus, configure, start, texts, delivery, drained } = await setUpNotifier();
    await ntfy.stop();
    await configure();
    start();
    await bus.questions.ask(
      poseQuestion({ question: "Deploy?", options: ["Yes"], timeout: 3600 }, Date.now(), {
        id: "q",
        asked_by: "test",
      }),
    );
    await expect.poll(delivery).toMatchObject({ outage: { since: expect.any(Number) } });
    await bus.questions.close("q", null, "timeout", Date.now());
    await drained();
    expect(await delivery()).toEqual({ refusal: null, outage: null });
    await bus.outbox.add(
      directNotification({ message: "old" }, randomId(), Date.parse("2026-01-05T03:00:00Z")),
    );
    await ntfy.start();
    await expect.poll(texts).toEqual([expect.stringMatching(/^old\n\(From Mon 5 Jan.* 03:00 UTC;/)]);
  });

  test("at ntfy's own rate limit a question goes first, and the backlog behind it is merged with nothing lost", async () => {
    const { ntfy, bus, configure, start, delivery, drained } = await setUpNotifier({
      rateLimit: { burst: 60, replenish: "5s" },
    });
    const names = Array.from({ length: 90 }, (_, n) => `host-${n}`);
    for (const key of names) await bus.alerts.add(anAlert({ key, title: key }));
    await configure();
    start();
    await expect.poll(delivery).toMatchObject({ outage: { message: expect.stringContaining("429") } });
    await bus.questions.ask(
      poseQuestion({ question: "Deploy?", options: ["Yes"], timeout: 3600 }, Date.now(), {
        id: "q",
        asked_by: "test",
      }),
    );
    await expect.poll(async () => (await ntfy.messages("alerts")).flatMap(unmerged)).toHaveLength(91);
    await drained();
    const messages = await ntfy.messages("alerts");
    expect(messages.slice(-2).map(({ title }) => title)).toEqual([
      "QUESTION",
      expect.stringMatching(/^BACKLOG: \d+ notif/),
    ]);
    expect(
      messages
        .flatMap(unmerged)
        .map(({ title }) => title)
        .filter((title) => title !== "QUESTION"),
    ).toEqual(names);
  });
});
