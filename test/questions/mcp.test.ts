import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { describe, test } from "vitest";
import { debianBinary } from "../support/debian.ts";
import { press } from "../support/phone.ts";
import { until } from "../support/processes.ts";
import { manual, TOKEN } from "../support/project.ts";
import { freePort, REPO } from "../support/scratch.ts";
import { useBelfry } from "./stage.ts";

describe.skipIf(!debianBinary("ntfy")).concurrent("belfry mcp", () => {
  const stage = useBelfry({
    tasks: {
      greet: manual('echo "hello $BELFRY_PARAM_WHO"; exit 3', {
        tags: ["home"],
        params: { who: { default: "world" } },
      }),
      flood: manual("seq -f 'ü %020g' 3000"),
      slow: manual("until [ -e gate ]; do sleep 0.2; done"),
    },
  });

  /** Anything on stdout that is not the protocol fails the test. */
  async function connect({ expect, onTestFinished }, rights = undefined, url = stage.project.url) {
    const { project } = stage;
    const token = rights ? (await project.api("POST /tokens", rights)).body.token : TOKEN;
    const client = new Client({ name: "test", version: "1" });
    const faults = [];
    client.onerror = (error) => faults.push(error.message);
    const env = { ...project.env, BELFRY_URL: url, BELFRY_TOKEN: token };
    const args = [join(REPO, "dist/belfry.js"), "mcp"];
    await client.connect(
      new StdioClientTransport({ command: process.execPath, args, env, stderr: "ignore" }),
    );
    onTestFinished(async () => {
      await client.close();
      expect(faults).toEqual([]);
    });
    return {
      client,
      names: async () => (await client.listTools()).tools.map(({ name }) => name),
      async call(name, given = {}, options = undefined) {
        const { content, isError } = await client.callTool({ name, arguments: given }, undefined, options);
        return isError ? { error: content[0].text } : content[0].text;
      },
    };
  }

  test("notifies, and asks with buttons or for text, with progress while it waits", async (context) => {
    const { expect } = context;
    const { call } = await connect(context);
    await call("notify_user", { message: "All green", title: "Done", priority: 4 });
    expect(await stage.phone.receive(/^Done/)).toMatchObject({ message: "All green", priority: 4 });

    const chosen = call("ask_user", { question: "Region?", title: "Region", options: ["eu", "us"] });
    await press(await stage.phone.receive(/^Region/), "us");
    expect(await chosen).toBe("us");

    const progress = [];
    const typed = call(
      "ask_user",
      { question: "Name?", title: "Name" },
      { onprogress: (each) => progress.push(each.progress) },
    );
    const message = await stage.phone.receive(/^Name/);
    expect(message.message).toMatch(/Type your answer in the dashboard's Inbox/);
    expect(message.click).toBeUndefined();
    await until("progress", () => progress.length >= 2);
    await stage.project.api(`POST /questions/${(await stage.question("Name?")).id}/answer`, {
      text: "Ada\nL.",
    });
    expect(await typed).toBe("Ada\nL.");
    expect(progress.slice(0, 2)).toEqual([1, 2]);

    expect(await call("ask_user", { question: "Anyone?", timeout: 0.2 })).toEqual({
      error: expect.stringMatching(/nobody answered/),
    });
    expect(await call("ask_user", {})).toEqual({ error: expect.stringMatching(/question/) });
  });

  test("closes the question of a call that is cancelled, or whose client leaves", async (context) => {
    const { call, client } = await connect(context);
    const cancel = new AbortController();
    const calls = Promise.allSettled([
      call("ask_user", { question: "Cancelled?" }, { signal: cancel.signal }),
      call("ask_user", { question: "Left?" }),
    ]);
    await Promise.all([stage.question("Cancelled?"), stage.question("Left?")]);
    cancel.abort();
    await stage.question("Cancelled?", "expired");
    const { id } = await stage.question("Left?");
    await client.close();
    await calls;
    context.expect((await stage.project.api(`/questions/${id}?wait=30`)).body.status).toBe("expired");
  });

  test("runs tasks, and reads a long log backwards in bounded pieces that lose nothing", async (context) => {
    const { expect } = context;
    const { call } = await connect(context);
    expect(await call("run_task", { task: "greet", params: { who: "you" } })).toMatch(
      /"exit_code":3.*\nhello you\n$/s,
    );
    expect(await call("list_runs", { task: "greet" })).toMatch(/"status":"failure"/);
    expect(await call("run_task", { task: "gree" })).toEqual({
      error: expect.stringMatching(/did you mean 'greet'/),
    });
    expect(await call("run_task", { task: "slow", wait: 0 })).toMatch(/"status":"(queued|running)"/);
    stage.project.release();

    await call("run_task", { task: "flood" });
    let log = "";
    let before;
    do {
      const page = await call("read_log", { run: "flood", lines: 5000, before });
      expect(Buffer.byteLength(page)).toBeLessThan(20_500);
      const [, offset, text] = /^.*\n(?:\[For earlier.*before=(\d+)\]\n)?([\s\S]*)$/.exec(page);
      log = text + log;
      before = offset && Number(offset);
    } while (before);
    expect(log).toBe(
      Array.from({ length: 3000 }, (_, at) => `ü ${String(at + 1).padStart(20, "0")}\n`).join(""),
    );
  });

  test("offers a viewer only reading, and refuses the rest", async (context) => {
    const { call, names } = await connect(context, { name: "reader", role: "viewer" });
    context.expect(await names()).toEqual(["list_tasks", "list_runs", "read_log"]);
    const calls = { run_task: { task: "greet" }, notify_user: { message: "x" }, ask_user: { question: "x" } };
    for (const [name, given] of Object.entries(calls))
      context.expect((await call(name, given)).error).toMatch(/needs the role operator/);
  });

  test("keeps a limited token to its tasks", async (context) => {
    const { expect } = context;
    const { call, names } = await connect(context, { name: "home", role: "operator", tags: ["home"] });
    expect(await names()).toEqual(["list_tasks", "list_runs", "run_task", "read_log"]);
    expect(JSON.parse(await call("list_tasks"))).toMatchObject({ key: "greet", tags: ["home"] });
    expect((await call("run_task", { task: "flood" })).error).toMatch(/not found/);
    expect((await call("read_log", { run: "flood" })).error).toMatch(/not found/);
    expect((await call("notify_user", { message: "x" })).error).toMatch(/is limited/);
  });

  test("starts while Belfry is down, and says so at each call", async (context) => {
    const { call, names } = await connect(context, undefined, `http://127.0.0.1:${await freePort()}`);
    context.expect(await names()).toContain("ask_user");
    context
      .expect((await call("ask_user", { question: "?" })).error)
      .toMatch(/cannot reach Belfry.*is it running/);
  });
});
