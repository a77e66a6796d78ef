import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { debianBinary } from "../../../test/support/debian.ts";
import { startNtfy } from "../../../test/support/ntfy.ts";
import { listenOnLoopback } from "../../../test/support/scratch.ts";
import { publish } from "./index.ts";

const hello = { topic: "alerts", title: null, message: "hello", priority: 3, tags: [], click: null };
const faultOf = (server, message = hello, options = {}) =>
  publish({ token: "", ...server }, message, options).then(
    () => expect.unreachable("it was delivered"),
    (error) => error,
  );

describe.skipIf(!debianBinary("ntfy"))("with a real ntfy", () => {
  test("every field arrives", async () => {
    const ntfy = await startNtfy(onTestFinished);
    const full = { ...hello, title: "Cópia ✓ 備份 😀", priority: 5, tags: ["a", "é"], click: "app://x?y=1" };
    await publish({ url: ntfy.url, token: "" }, full);
    expect(await ntfy.messages("alerts")).toMatchObject([full]);
  });

  test("messages at and past the limits arrive as text", async () => {
    const ntfy = await startNtfy(onTestFinished);
    const heavy = {
      title: "\x01".repeat(9000),
      tags: Array(20).fill("漢".repeat(100)),
      click: "x".repeat(2000),
    };
    const cases = [
      [{ message: "a".repeat(4095) }, /^a{4095}$/],
      [{ message: "a".repeat(4096) }, /^a{4092}…$/],
      [{ message: "😀".repeat(2000) }, /^😀{1023}…$/u],
      [{ message: "\ud83d".repeat(2000) }, /^\uFFFD{1364}…$/],
      [{ message: '"'.repeat(4095) }, /^"{4000,}…$/],
      [{ message: "\x1b".repeat(1400) }, /^\p{Cc}{1300,}…$/u],
      [{ message: "<".repeat(4095), ...heavy }, /^<{3900,}…?$/],
      [{ message: "a\0b\\n" }, /^a\0b\\n$/],
    ];
    for (const [fields] of cases) await publish({ url: ntfy.url, token: "" }, { ...hello, ...fields });
    expect((await ntfy.messages("alerts")).map(({ message }) => message)).toEqual(
      cases.map(([, pattern]) => expect.stringMatching(pattern)),
    );
  });

  test("a token, a password and a URL with credentials each log in, and wrong ones fail for good", async () => {
    const { url, user, password, token, messages } = await startNtfy(onTestFinished, { auth: true });
    await publish({ url, token }, hello);
    await publish({ url, token: `${user}:${password}` }, hello);
    await publish({ url: url.replace("//", `//${user}:${encodeURIComponent(password)}@`), token: "" }, hello);
    await publish({ url: url.replace("//", "//old:login@"), token }, hello);
    expect(await messages("alerts")).toHaveLength(4);

    expect(await faultOf({ url })).toMatchObject({ permanent: true, status: 403 });
    const wrong = await faultOf({ url: url.replace("//", `//${user}:hunter2@`) });
    expect(wrong).toMatchObject({ permanent: true, status: 401 });
    expect(wrong.message).toMatch(/^127\.0\.0\.1:\d+ answered 401 \(unauthorized\); check ntfy.token$/);
  });

  test("a reserved topic, or a topic in the URL, is refused for good and publishes nothing", async () => {
    const { url, messages } = await startNtfy(onTestFinished);
    expect(await faultOf({ url }, { ...hello, topic: "docs" })).toMatchObject({
      permanent: true,
      status: 400,
    });
    expect(await faultOf({ url: `${url}/alerts` })).toMatchObject({
      permanent: true,
      message: expect.stringContaining("no topic in it"),
    });
    expect(await messages("alerts")).toEqual([]);
  });

  test("a rate limit and a server that is down are temporary", async () => {
    const { url, stop } = await startNtfy(onTestFinished, { rateLimit: { burst: 1, replenish: "1h" } });
    await publish({ url, token: "" }, hello);
    expect(await faultOf({ url })).toMatchObject({ permanent: false, status: 429 });
    await stop();
    expect(await faultOf({ url })).toMatchObject({ permanent: false, status: undefined });
  });

  test("a server under a proxy's sub-path is reached", async () => {
    const ntfy = await startNtfy(onTestFinished);
    const proxy = await serve(async (request, response) => {
      const reply = await fetch(ntfy.url, { method: "POST", body: request, duplex: "half" });
      response.end(await reply.text());
    });
    await publish({ url: `${proxy.url}/push`, token: "" }, hello);
    expect(proxy.seen).toEqual(["POST /push/"]);
    expect(await ntfy.messages("alerts")).toHaveLength(1);
  });
});

/** Plays what stands in front of ntfy, or in its place. */
async function serve(answer) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(`${request.method} ${request.url}`);
    answer(request, response);
  });
  const port = await listenOnLoopback(server);
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${port}`, seen };
}

test.each([301, 302, 307, 308])("a %i is reported and not followed", async (status) => {
  const elsewhere = await serve((_, response) => response.end());
  const { url } = await serve((_, response) => response.writeHead(status, { location: elsewhere.url }).end());
  expect((await faultOf({ url, token: "tk_secret" })).message).toContain(`a redirect to ${elsewhere.url}`);
  expect(elsewhere.seen).toEqual([]);
});

test.each([
  [200, "<html>Welcome</html>", false],
  [200, '{"id":"x","event":"message","topic":"another"}', false],
  [404, "404 page not found", false],
  [502, "Bad Gateway", false],
  [500, '{"code":50001,"http":500,"error":"internal server error"}', false],
  [401, "tk_secret is not known here", true],
])("a %i that says %s is no delivery (permanent: %s)", async (status, text, permanent) => {
  const { url } = await serve((_, response) => response.writeHead(status).end(text));
  const fault = await faultOf({ url, token: "tk_secret" });
  expect(fault).toMatchObject({ status, permanent });
  expect(fault.message).not.toContain("tk_secret");
});

test("a reply that never ends times out", async () => {
  const { url } = await serve((_, response) => response.write("{"));
  expect(await faultOf({ url }, hello, { timeoutMs: 200 })).toMatchObject({
    permanent: false,
    message: expect.stringContaining("no answer in 0.2 s"),
  });
});

test("a malformed URL or token is named and not quoted", async () => {
  const { url, seen } = await serve((_, response) => response.end());
  expect((await faultOf({ url, token: "tk_sec\nret" })).message).toMatch(/^the ntfy token has a space/);
  expect((await faultOf({ url: "me:secret@127.0.0.1" })).message).toMatch(/^the ntfy URL is not an http/);
  expect(seen).toEqual([]);
});
