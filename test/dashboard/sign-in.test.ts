import { execFileSync } from "node:child_process";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { accessibilityFaults, lacksChromium } from "../support/browser.ts";
import { installed } from "../support/installed.ts";
import { TOKEN } from "../support/project.ts";
import { listenOnLoopback } from "../support/scratch.ts";
import { button, countOf, field, link, manual, region, rows, show, textOf, useStage } from "./stage.ts";

const oathtool = installed("oathtool", "oathtool");
const PASSWORD = "correct horse battery";

async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.keyboard.press("Enter");
}

describe.skipIf(lacksChromium("signing in with a password") || !oathtool)("signing in", () => {
  const stage = useStage(() => ({
    api: { trusted_proxies: ["127.0.0.1"], user_header: "Remote-User" },
    tasks: { photos: manual("true", { tags: ["family"] }), payroll: manual("true") },
  }));

  async function signedIn(name, route = "/") {
    const page = await stage.visit(route);
    await fill(page, { Name: name, Password: PASSWORD });
    await page.getByRole("navigation", { name: "Sections" }).waitFor();
    return page;
  }

  test("the first admin is made by whoever shows the token, stays signed in, and signs out", async () => {
    const page = await stage.visit("/tasks");
    await fill(page, { Token: "a guess", Name: "ann", Password: PASSWORD });
    await textOf(page.getByRole("alert")).toContain("not accepted");
    await fill(page, { Token: TOKEN });
    await textOf(page.locator("h1")).toBe("Tasks");
    await page.reload();
    await textOf(page.locator("h1")).toBe("Tasks");
    expect(await page.evaluate(() => [document.cookie, localStorage.length, sessionStorage.length])).toEqual([
      "",
      0,
      0,
    ]);

    await button(page, "Sign out").click();
    await field(page, "Password").waitFor();
    await page.reload();
    await button(page, "Use a token").click();
    await fill(page, { Token: TOKEN });
    await textOf(page.locator("h1")).toBe("Tasks");
  });

  test("an admin adds a limited user, whose open page follows a new role and an ended sign-in", async () => {
    const admin = await signedIn("ann", "/settings/users");
    await button(admin, "New user").click();
    await fill(admin, { Name: "sam", Password: PASSWORD, "Only tasks tagged": "family" });
    await textOf(rows(admin)).toContain("viewer of tasks tagged family");

    const sam = await signedIn("sam");
    const refused = [];
    sam.on("response", (response) => response.status() === 403 && refused.push(response.url()));
    await button(admin, "Edit sam").click();
    await field(admin, "Role").selectOption("operator");
    await button(admin, "Save").click();
    await show(sam, "/tasks", "Tasks");
    await button(sam, "Run photos").waitFor();
    await countOf(sam.getByText("payroll")).toBe(0);
    for (const [route, title] of [
      ["/timeline", "Timeline"],
      ["/notifications", "Notifications"],
      ["/system", "System"],
      ["/strikes", "Mutes and strikes"],
    ]) {
      await show(sam, route, title);
      await countOf(sam.locator("main .button")).toBe(0);
    }
    expect(refused).toEqual([]);

    await admin.getByRole("button", { name: /^End the sign-in of sam/ }).click();
    await textOf(sam.getByRole("alert")).toContain("Your sign-in has ended");
  });

  test("a user turns codes on, and is then asked for one", async () => {
    const page = await signedIn("sam");
    await link(page, "sam").click();
    await button(page, "Set up").click();
    await fill(page, { "Your password": PASSWORD });
    await page.getByRole("img", { name: /QR code/ }).waitFor();
    const secret = await page.locator("dialog code").innerText();
    await fill(page, { Code: execFileSync(oathtool, ["--totp", "-b", secret], { encoding: "utf8" }).trim() });
    await button(page, "I have kept them").waitFor();
    const [recovery] = (await page.locator("dialog code").innerText()).split("\n");
    await button(page, "I have kept them").click();

    await button(page, "Sign out").click();
    await fill(page, { Name: "sam", Password: PASSWORD });
    await fill(page, { Code: recovery });
    await textOf(region(page, "Codes from an authenticator app")).toContain("9 recovery codes left");
  });

  test("a proxy's user is asked nothing, and acknowledges an alert under that name", async () => {
    await stage.project.api("POST /users", { name: "kim", role: "operator" });
    await stage.project.api("POST /alerts", { title: "Wiki", message: "down" });
    const as = (name) => stage.visit("/alerts", { extraHTTPHeaders: { "Remote-User": name } });
    const page = await as("kim");
    await button(page, "Acknowledge Wiki").click();
    await textOf(rows(page)).toContain("Acknowledged by kim");
    await countOf(button(page, "Sign out")).toBe(0);
    await textOf((await as("lee")).getByRole("alert")).toContain("Belfry has no such user");
  });

  test("a page on another port, to which the browser does send the cookie, can do nothing with it", async () => {
    const page = await signedIn("ann");
    const { url, runs } = stage.project;
    const form = `<form method="post" enctype="text/plain" action="${url}/tasks/payroll/run"><button>Go</button></form>`;
    const other = createServer((_request, reply) =>
      reply.writeHead(200, { "content-type": "text/html" }).end(form),
    );
    const port = await listenOnLoopback(other);
    onTestFinished(() => other.close().closeAllConnections());

    await page.route("**/favicon.ico", (route) => route.fulfill({ status: 204 }));
    await page.goto(`http://127.0.0.1:${port}`);
    await page.evaluate(
      (target) =>
        fetch(target, { method: "POST", mode: "no-cors", credentials: "include" }).then(
          () => {},
          () => {},
        ),
      `${url}/tasks/payroll/run`,
    );
    const sent = page.waitForResponse((each) => each.request().isNavigationRequest());
    await button(page, "Go").click();
    expect((await sent).status()).toBe(403);
    expect(await runs()).toEqual([]);
  });
});
