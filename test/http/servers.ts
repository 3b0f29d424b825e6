import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, vi } from 'vitest';
import { UserAgent } from '../../src/http/index.js';

/** Listens until the test ends. `allClosed` waits for the client to have let go of every connection. */
export async function listening(server, scheme = 'http') {
  const sockets = new Set();
  let connections = 0;
  server.on('connection', (socket) => {
    connections++;
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  const { port } = server.address();
  return {
    port,
    url: `${scheme}://127.0.0.1:${port}`,
    connections: () => connections,
    allClosed: () => vi.waitFor(() => expect(sockets.size).toBe(0), { timeout: 3000, interval: 5 }),
  };
}

/** An HTTP server. `seen` lists its requests, each with its whole body. */
export async function serve(handler = (_, response) => response.end('ok'), tls = undefined) {
  const seen = [];
  const listener = async (incoming, response) => {
    const { method, url, headers } = incoming;
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    seen.push({ method, url, headers, body, text: body.toString() });
    handler(seen.at(-1), response);
  };
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
  return { ...(await listening(server, tls ? 'https' : 'http')), seen };
}

/** A server that calls `answer(socket, request)` for each request, to write what it likes. */
export function serveRaw(answer) {
  return listening(
    net.createServer({ noDelay: true }, (socket) =>
      socket.on('data', (data) => answer(socket, data.toString('latin1'))),
    ),
  );
}

/** A server that sends these Latin-1 bytes, whole or a byte at a time, and closes. */
export function replay(text, bytewise = false) {
  return serveRaw(async (socket) => {
    for (const piece of bytewise ? text : [text]) {
      socket.write(piece, 'latin1');
      if (bytewise) await new Promise(setImmediate);
    }
    socket.end();
  });
}

/** Writes `piece` over and over until the client leaves. */
export async function flood(socket, piece, pause = 0) {
  while (!socket.destroyed) {
    await new Promise((resolve) => socket.write(piece, resolve));
    await (pause ? delay(pause) : new Promise(setImmediate));
  }
}

export function newAgent(options = {}) {
  const agent = new UserAgent(options);
  onTestFinished(() => agent.close());
  return agent;
}
