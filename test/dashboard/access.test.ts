import { createServer, request } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { lacksChromium } from "../support/browser.ts";
import { UNUSED_NTFY } from "../support/deployment.ts";
import { TOKEN } from "../support/project.ts";
import { listenOnLoopback } from "../support/scratch.ts";
import {
  button,
  countOf,
  field,
  link,
  manual,
  region,
  rows,
  show,
  signIn,
  textOf,
  useStage,
} from "./stage.ts";

const stored = (page) =>
  page.evaluate(() => ({ session: Object.values(sessionStorage), local: Object.values(localStorage) }));

describe.skipIf(lacksChromium("the dashboard's sign-in, roles and connection"))("access", () => {
  const stage = useStage(() => ({
    ntfy: UNUSED_NTFY,
    tasks: { backup: manual("echo saved", { env: { PASSPHRASE: "open-sesame" } }) },
  }));

  test("a token is kept for the tab alone unless it is to be remembered, and a wrong one not at all", async () => {
    const page = await stage.visit("/tasks/backup");
    await signIn(page, "not-the-token");
    await textOf(page.getByRole("alert")).toContain("not accepted");
    expect(await stored(page)).toEqual({ session: [], local: [] });

    await signIn(page);
    await textOf(page.locator("h1")).toBe("backup");
    expect(await stored(page)).toEqual({ session: [TOKEN], local: [] });

    await button(page, "Sign out").click();
    await field(page, "Remember me on this device").check();
    expect(await stored(page)).toEqual({ session: [], local: [] });
    await field(page, "Token").fill(TOKEN);
    await button(page, "Sign in").click();
    await textOf(page.locator("h1")).toBe("backup");
    expect(await stored(page)).toEqual({ session: [], local: [TOKEN] });

    const second = await page.context().newPage();
    await second.goto(stage.project.url);
    await textOf(second.locator("h1")).toBe("Overview");
  });

  test("each role sees only the controls that it may use, and only an admin sees env values", async () => {
    const controls = async (page, route, title) => {
      await show(page, route, title);
      return page
        .locator("main .button")
        .evaluateAll((all) => all.map((one) => one.ariaLabel ?? one.textContent));
    };
    const tour = async (page) => [
      await controls(page, "/tasks", "Tasks"),
      await controls(page, "/strikes", "Mutes and strikes"),
      await controls(page, "/notifications", "Notifications"),
      await controls(page, "/system", "System"),
      await controls(page, "/tasks/backup", "backup"),
    ];

    const viewer = await stage.open("/", { token: await stage.token("wall-screen", "viewer") });
    expect(await tour(viewer)).toEqual([[], [], ["Notify this device"], [], []]);
    await textOf(region(viewer, "Details")).toContain("PASSPHRASE=***");
    await show(viewer, "/tasks/backup/edit", "Not for your role");
    await show(viewer, "/settings/webhooks", "Not for your role");
    await countOf(viewer.getByRole("link", { name: /Settings|Webhooks/ })).toBe(0);

    const operator = await stage.open("/", { token: await stage.token("on-call", "operator") });
    expect(await tour(operator)).toEqual([
      ["Run backup"],
      ["Reset all", "Mute everything"],
      ["Notify this device", "Subscribe a phone", "Send a test"],
      [],
      ["Run now", "Mute"],
    ]);
    await button(operator, "Run now").click();
    await textOf(region(operator, "Details")).toMatch(/Started by\s+on-call/);
    await link(viewer, "System").click();
    await link(viewer, "Audit trail").click();
    await textOf(rows(viewer).first()).toMatch(/Ran backup\s+on-call/);

    const admin = await stage.open("/tasks/backup");
    await textOf(region(admin, "Details")).toContain("PASSPHRASE=open-sesame");
  });

  test("a token made in the dashboard signs in, and is signed out the moment it is revoked", async () => {
    const admin = await stage.open("/settings/tokens");
    await button(admin, "New token").click();
    await field(admin, "Name").fill("guest");
    await button(admin, "Create token").click();
    const guest = await stage.open("/", { token: await field(admin, "Token for guest").inputValue() });

    await button(admin, "Close").click();
    await button(admin, "Revoke guest").click();
    await button(admin.getByRole("dialog"), "Revoke").click();
    await textOf(guest.getByRole("alert")).toContain("no longer accepted");
    expect(await stored(guest)).toEqual({ session: [], local: [] });
  });

  test("it works under a proxy's sub-path, and notices a connection that has gone silent", async () => {
    const streams = [];
    const proxy = createServer((incoming, outgoing) => {
      if (!incoming.url.startsWith("/belfry/")) return void outgoing.writeHead(404).end();
      const { method, headers } = incoming;
      const path = incoming.url.slice("/belfry".length);
      const upstream = request(stage.project.url + path, { method, headers }, (reply) => {
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
        if (path === "/events" && reply.statusCode === 200) streams.push(reply);
      });
      incoming.pipe(upstream.on("error", () => outgoing.destroy()));
      outgoing.on("close", () => upstream.destroy());
    });
    const port = await listenOnLoopback(proxy);
    onTestFinished(() => proxy.close().closeAllConnections());

    const page = await stage.visit("/", { baseURL: `http://127.0.0.1:${port}/belfry` });
    await page.clock.install();
    await signIn(page);
    await textOf(region(page, "Verdict")).toContain("All is well");
    await expect.poll(() => streams.length).toBe(1);

    streams[0].unpipe();
    await page.clock.fastForward(36_000);
    await expect.poll(() => streams.length).toBe(2);
  });

  test("it is installable, opens without its server from a cache of the app alone, and recovers", async () => {
    const page = await stage.open();
    await textOf(region(page, "Verdict")).toContain("All is well");
    const manifest = await page.evaluate(async () =>
      (await fetch(document.querySelector("[rel=manifest]").href)).json(),
    );
    for (const { src, sizes } of manifest.icons.filter(({ type }) => type === "image/png")) {
      const png = Buffer.from(await (await fetch(`${stage.project.url}/${src}`)).arrayBuffer());
      expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
    }
    expect(manifest.icons.map(({ sizes }) => sizes)).toEqual(expect.arrayContaining(["192x192", "512x512"]));

    await page.evaluate(async () => void (await navigator.serviceWorker.ready));
    await page.reload();
    await textOf(region(page, "Verdict")).toContain("All is well");
    const cached = await page.evaluate(async () => {
      const requests = await Promise.all(
        (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
      );
      return requests.flat().map(({ url }) => new URL(url).pathname);
    });
    expect(cached.filter((path) => !/\.(js|css|png|svg|webmanifest)$/.test(path))).toEqual(["/"]);

    const cold = await stage.open();
    await cold.evaluate(async () => void (await navigator.serviceWorker.ready));
    await stage.up.stop();
    await textOf(page.getByRole("alert")).toContain("Offline");
    await textOf(region(page, "Verdict")).toContain("The present state is unknown");
    await show(cold, "/timeline", "This page could not be loaded");
    await show(cold, "/", "Overview");
    await cold.reload();
    await textOf(cold.getByRole("alert")).toContain("Offline");

    stage.project.configure({
      ntfy: UNUSED_NTFY,
      tasks: { added: { frequency: "daily", times: ["03:00"], command: "true" } },
    });
    stage.up = await stage.project.up();
    await textOf(region(page, "Up next")).toContain("added");
    await countOf(page.getByRole("alert")).toBe(0);
    await textOf(region(cold, "Verdict")).toContain("All is well");
  });
});
