import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { launch, until } from "../support/processes.ts";
import { TOKEN } from "../support/project.ts";
import { freePort, listenOnLoopback, REPO, scratchFolder } from "../support/scratch.ts";
import { machineProgram } from "../support/unpacked.ts";
import { bearer, cookieOf, PASSWORD, send, useProject } from "./callers.ts";

const snippets = (language) =>
  [...readFileSync(join(REPO, "docs/proxy.md"), "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

const START = {
  caddy(site, { folder, port, certificate, key }) {
    const options = "{\n admin off\n auto_https off\n servers {\n protocols h1\n }\n}\n";
    const address = `https://127.0.0.1:${port} {\n bind 127.0.0.1\n tls ${certificate} ${key}`;
    writeFileSync(join(folder, "Caddyfile"), options + site.replace("example.org {", address));
    return launch(onTestFinished, machineProgram("caddy"), ["run"], { cwd: folder, env: { HOME: folder } });
  },
  nginx(site, { folder, port, certificate, key }) {
    const server = site
      .replace("listen 443", `listen 127.0.0.1:${port}`)
      .replace(/\S+\.pem/, certificate)
      .replace(/\/etc\S+\.key/, key);
    const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
      .map((kind) => `${kind}_temp_path ${folder};`)
      .join("");
    const config = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${paths}\n${server} }`;
    writeFileSync(join(folder, "nginx.conf"), config);
    return launch(onTestFinished, machineProgram("nginx"), [
      "-e",
      "stderr",
      "-c",
      join(folder, "nginx.conf"),
    ]);
  },
};

describe.skipIf(!machineProgram("caddy") || !machineProgram("nginx"))("with the manual's snippets", () => {
  const stage = useProject({
    api: { trusted_proxies: ["localhost"], user_header: "Remote-User" },
    tasks: { elsewhere: { frequency: "heartbeat", period: 86_400 } },
  });

  /** Only the site's name, the ports and the certificate differ from the manual. */
  async function startProxy(program, snippet) {
    const folder = scratchFolder(onTestFinished);
    const [port, certificate, key] = [await freePort(), join(folder, "site.pem"), join(folder, "site.key")];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...request.split(" "), "-out", certificate, "-keyout", key], {
      stdio: "ignore",
    });
    START[program](snippet.replaceAll(":8765", `:${stage.project.port}`), { folder, port, certificate, key });
    const origin = `https://127.0.0.1:${port}`;
    const call = (route, options) => send(origin, route, { ca: readFileSync(certificate), ...options });
    await until(`${program} to listen`, () => call("GET /healthz"));
    return { origin, call };
  }

  test.each([
    ["caddy", "127.0.0.2"],
    ["nginx", "127.0.0.3"],
  ])("behind %s at /belfry/, URLs, cookies and addresses are the client's", async (program, from) => {
    const { origin, call } = await startProxy(program, snippets(program)[0]);
    await stage.project.api("POST /users", { name: program, password: PASSWORD, role: "admin" });
    expect((await call("GET /belfry")).headers.location).toMatch(/\/belfry\/$/);
    expect((await call("GET /belfry/")).text).toContain("<title>Belfry");

    const forged = { "x-forwarded-for": "192.0.2.1", "remote-user": program };
    expect((await call("GET /belfry/me", { headers: forged, from })).status).toBe(401);
    const reply = await call("POST /belfry/login", {
      body: { name: program, password: PASSWORD },
      headers: { ...forged, origin },
      from,
    });
    expect(reply.headers["set-cookie"][0]).toMatch(/; Path=\/belfry; HttpOnly; Secure; SameSite=Strict$/);
    const headers = cookieOf(reply);
    expect((await call("GET /belfry/sign-ins", { headers, from })).body.sign_ins).toContainEqual(
      expect.objectContaining({ address: from, current: true }),
    );
    await expect.poll(() => stage.project.process.stdout).toContain(`"address":"${from}"`);
    expect((await call("GET /belfry/events", { headers })).status).toBe(200);

    const unmute = async (others) =>
      (await call("POST /belfry/unmute", { headers: { ...headers, ...others } })).status;
    const formInAnotherApp = { origin, "sec-fetch-site": "same-origin", "content-type": "text/plain" };
    expect([
      await unmute({ origin }),
      await unmute({ origin: "https://example.net" }),
      await unmute(formInAnotherApp),
    ]).toEqual([200, 403, 403]);

    const { ping_url } = (await call("GET /belfry/tasks/elsewhere", { headers })).body;
    expect(ping_url).toMatch(new RegExp(`^${origin}/belfry/ping/\\w+$`));
    expect((await call(`POST ${new URL(ping_url).pathname}`, { body: "x".repeat(1_100_000) })).text).toBe(
      "OK",
    );

    const guess = async (address) =>
      (await call("GET /belfry/me", { headers: bearer("x".repeat(40)), from: address })).status;
    for (let n = 0; n < 20; n += 1) await guess(from);
    expect([await guess(from), await guess("127.0.0.4")]).toEqual([429, 403]);
  });

  test("Caddy's forward_auth signs a user in, and pings need no sign-in", async () => {
    const authelia = createServer(({ headers }, reply) => {
      const user = /^authelia=(.+)/.exec(headers.cookie ?? "")?.[1];
      reply.writeHead(user ? 200 : 302, user ? { "Remote-User": user } : { Location: "/sign-in" }).end();
    });
    const port = await listenOnLoopback(authelia);
    onTestFinished(() => authelia.close().closeAllConnections());
    const { call } = await startProxy("caddy", snippets("caddy")[1].replace(":9091", `:${port}`));
    await stage.project.api("POST /users", { name: "sam@example.org", role: "operator" });

    const me = (headers) => call("GET /me", { headers });
    expect((await me({ cookie: "authelia=Sam@example.org" })).body).toMatchObject({
      name: "sam@example.org",
      user: { signed_in_by: "proxy" },
    });
    expect((await me({ cookie: "authelia=kim", "remote-user": "sam@example.org" })).body.detail).toContain(
      "you are 'kim'",
    );
    expect((await me({ "remote-user": "sam@example.org" })).status).toBe(302);
    expect((await me({ cookie: "authelia=kim", ...bearer(TOKEN) })).body.name).toBe("api.token");
    expect((await stage.logIn("sam@example.org", { password: "" })).status).toBe(401);
    const { ping_url } = (await stage.project.api("/tasks/elsewhere")).body;
    expect((await call(`GET ${new URL(ping_url).pathname}`)).text).toBe("OK");
  });
});
