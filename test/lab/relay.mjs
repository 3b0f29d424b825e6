import { once } from 'node:events';
import net from 'node:net';

/**
 * Forwards a free loopback port to `target`, `delay` milliseconds late each way. `onBytes(total, cut)` is told how
 * much the server has sent on a connection before it is passed on; `cut()` resets both sides.
 */
export async function startRelay(target, { delay = 0, onBytes = undefined } = {}) {
  const sockets = new Set();
  const later = (action) => (delay > 0 ? setTimeout(action, delay) : action());
  const server = net.createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    const upstream = net.connect({ host: '127.0.0.1', port: target, noDelay: true, allowHalfOpen: true });
    const cut = () => {
      client.destroy();
      upstream.destroy();
    };
    let total = 0;
    upstream.on('data', (bytes) => {
      total += bytes.length;
      onBytes?.(total, cut);
    });
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => later(() => to.write(bytes)));
      from
        .on('end', () => later(() => to.end()))
        .on('error', cut)
        .on('close', () => sockets.delete(from));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
