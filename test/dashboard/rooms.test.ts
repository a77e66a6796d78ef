import { createServer, request } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { accessibilityFaults, lacksChromium, PHONE } from "../support/browser.ts";
import { debianBinary } from "../support/debian.ts";
import { ntfySettings } from "../support/deployment.ts";
import { startNtfy } from "../support/ntfy.ts";
import { until } from "../support/processes.ts";
import { listenOnLoopback } from "../support/scratch.ts";
import { button, countOf, field, link, rows, textOf, useStage } from "./stage.ts";

const MARKUP = "<img src=x onerror=alert(1)><script>alert(2)</script>";
const routeOf = (url) => url.split("#")[1];
const messages = (page) => page.getByRole("log").getByRole("article");

async function write(page, text, name = undefined, action = "Send") {
  if (name) await field(page, "Your name").fill(name);
  await field(page, "Message").fill(text);
  await button(page, action).click();
}

async function inspect(page) {
  expect(await accessibilityFaults(page)).toEqual([]);
  const overflowing = await page.evaluate(
    () =>
      [...document.querySelectorAll("html, .card, .messages, .message")].filter(
        (box) => box.scrollWidth > box.clientWidth,
      ).length,
  );
  expect(overflowing).toBe(0);
}

describe.skipIf(lacksChromium("conversations") || !debianBinary("ntfy"))("conversations", () => {
  let ntfy;
  const stage = useStage(async (defer) => {
    ntfy = await startNtfy(defer);
    return { api: { visitor_chat: true }, ntfy: ntfySettings(ntfy) };
  });
  const unread = (id) => expect.poll(async () => (await stage.project.api(`/rooms/${id}`)).body.unread);

  async function startProxy() {
    const proxy = createServer((incoming, outgoing) => {
      if (!incoming.url.startsWith("/belfry/")) return void outgoing.writeHead(404).end();
      const { method, headers, url } = incoming;
      const upstream = request(
        stage.project.url + url.slice("/belfry".length),
        { method, headers },
        (reply) => {
          reply.on("error", () => outgoing.end()).pipe(outgoing.writeHead(reply.statusCode, reply.headers));
        },
      );
      incoming.pipe(
        upstream.on("error", () => (outgoing.headersSent ? outgoing.end() : outgoing.writeHead(502).end())),
      );
      outgoing.on("close", () => upstream.destroy());
    });
    const port = await listenOnLoopback(proxy);
    onTestFinished(() => proxy.close().closeAllConnections());
    return `http://127.0.0.1:${port}/belfry`;
  }

  test("a guest on a phone, under a proxy's sub-path, writes and reads through a reload and a restart", async () => {
    const room = (
      await stage.project.api("POST /rooms", { title: MARKUP, text: "Which disk?", name: "mover" })
    ).body;
    const options = {
      viewport: PHONE,
      hasTouch: true,
      isMobile: true,
      colorScheme: "dark",
      baseURL: await startProxy(),
    };
    const page = await stage.visit(routeOf(room.link), options);
    await textOf(page.locator("h1")).toBe(MARKUP);
    await write(page, "x".repeat(4001), "W".repeat(40));
    await textOf(page.getByRole("alert")).toContain("limit of 4000 characters");
    expect(await field(page, "Message").inputValue()).toHaveLength(4001);
    await write(page, `${MARKUP}\n${"W".repeat(80)}`);
    await textOf(messages(page).nth(1)).toMatch(/^Guest\nW{40}\n/);
    await textOf(messages(page).nth(1)).toContain(MARKUP);
    expect(await page.locator("body :is(script, img)").count()).toBe(0);
    await inspect(page);

    await page.reload();
    await countOf(messages(page)).toBe(2);
    await stage.up.stop("SIGKILL");
    await textOf(page.getByRole("status")).toContain("Not connected");
    stage.up = await stage.project.up();
    await stage.project.api(`POST /rooms/${room.id}/messages`, { text: "Back again" });
    await textOf(messages(page).last()).toContain("Back again");
    await write(page, "Still me");
    await countOf(messages(page)).toBe(4);
    await unread(room.id).toBe(4);

    await stage.project.api(`DELETE /rooms/${room.id}`);
    await textOf(page.locator("main")).toContain("This conversation has ended");
    await inspect(page);
  });

  test("a visitor asks, the owner answers from the notification, and an operator closes the room", async () => {
    const visitor = await stage.visit("/chat", { viewport: PHONE });
    await field(visitor, "Your name").waitFor();
    await inspect(visitor);
    await write(visitor, "Is the wiki down?", "Eve", "Start a conversation");
    await countOf(messages(visitor)).toBe(1);
    const [{ id }] = (await stage.project.api("/rooms")).body.rooms;

    const inbox = await stage.open("/rooms");
    await textOf(rows(inbox)).toContain("1 unread");
    await inspect(inbox);
    await inbox.setViewportSize(PHONE);
    await inspect(inbox);

    const { click } = await until("the notification", async () =>
      (await ntfy.messages("alerts")).find(({ title }) => title === "CHAT: A visitor"),
    );
    const phone = await stage.visit(routeOf(click));
    await unread(id).toBe(0);
    expect(phone.url()).toBe(visitor.url());
    await phone.reload();
    await field(phone, "Your name").fill("Sam");
    await field(phone, "Message").fill("Looking");
    await phone.keyboard.press("Enter");
    await textOf(messages(visitor).last()).toMatch(/^Owner\nSam\n.*Looking$/s);
    await write(visitor, "Thanks");
    await countOf(messages(phone)).toBe(3);
    await unread(id).toBe(0);
    await inspect(phone);

    const user = { name: "alice", password: "a long enough password" };
    await stage.project.api("POST /users", { ...user, role: "operator" });
    await phone.request.post(`${stage.project.url}/login`, { data: user });
    await phone.reload();
    await link(phone, "Conversations").waitFor();
    await write(phone, "It is back");
    await textOf(messages(visitor).last()).toMatch(/^Signed in\nalice\n/);

    await button(inbox, "Close room Conversation with Eve").click();
    await button(inbox.getByRole("dialog"), "Close room").click();
    await textOf(inbox.locator("main")).toContain("No room is open");
    await textOf(visitor.locator("main")).toContain("This conversation has ended");
    await button(inbox, "New room").click();
    await textOf(inbox.getByRole("log")).toBe("Nobody has written yet.");
  });
});
