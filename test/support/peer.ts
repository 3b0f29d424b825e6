import { once } from 'node:events';
import net from 'node:net';
import { setImmediate as tick } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** A bare TCP server for one test. Returns `{ host, port, sockets }`. */
export async function peer(onSocket, host = '127.0.0.1') {
  const sockets = new Set();
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    onSocket(socket);
  });
  await once(server.listen(0, host), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { host, port: server.address().port, sockets };
}

/** A seeded source of numbers from 0 up to 1. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** The ways in which bytes can be cut into packets: each makes a function that gives the next packet's size. */
export const CUTS = {
  whole: () => () => Infinity,
  bytewise: () => () => 1,
  random: () => {
    const random = seeded(110);
    return () => 1 + Math.floor(random() * 17);
  },
};

/** Writes in packets of the sizes that `size` gives, letting the reader run between them. */
export async function sendCut(socket, data, size) {
  const bytes = Buffer.from(data);
  for (let at = 0; at < bytes.length && !socket.destroyed; ) {
    const end = at + size();
    socket.write(bytes.subarray(at, Math.min(end, bytes.length)));
    at = end;
    await tick();
  }
}
