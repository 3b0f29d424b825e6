import { freePorts, startDaemon } from './daemon.mjs';

/** Debian's httpbin: `{ url, stop }`. */
export async function startHttpbin() {
  const [port] = await freePorts(1);
  const stop = await startDaemon(
    '/usr/bin/python3',
    ['-m', 'httpbin.core', '--host', '127.0.0.1', '--port', `${port}`],
    port,
  );
  return { url: `http://127.0.0.1:${port}`, stop };
}
