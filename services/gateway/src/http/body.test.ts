import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { listenOnLoopback } from "../../../../test/support/scratch.ts";
import { hasWholeBody } from "./body.ts";

test.each([
  ["Content-Length: 2", "{}", true],
  ["Content-Length: 0", "", true],
  ["Content-Length: 2", "{", false],
  ["Content-Length: 2", "", false],
  ["Transfer-Encoding: chunked", "2\r\n{}\r\n", false],
])("with %s and %j sent, the body is whole: %s", async (header, sent, isWhole) => {
  const server = createServer();
  const socket = connect(await listenOnLoopback(server), "127.0.0.1");
  onTestFinished(() => {
    socket.destroy();
    server.close().closeAllConnections();
  });
  socket.write(`POST / HTTP/1.1\r\nHost: localhost\r\n${header}\r\n\r\n${sent}`);
  const [incoming] = await once(server, "request");
  expect(hasWholeBody(incoming)).toBe(isWhole);
});
