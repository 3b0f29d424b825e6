// Starts real servers for the interop tests and the benchmarks, on free loopback ports.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync } from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

/** So many different ports on which nothing listens. */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A new folder that a server can still enter after it drops its privileges. */
export function labFolder(name, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, `legwork-${name}-`));
  chmodSync(folder, 0o755);
  return folder;
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1');
    socket.on('error', () => resolve(false)).on('connect', () => resolve(Boolean(socket.destroy())));
  });
}

/** Runs a server in the foreground and waits until `port` accepts. Returns the function that stops it. */
export async function startDaemon(program, args, port, options = {}) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin`, ...options.env };
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'], ...options, env });
  let log = '';
  let ended = false;
  child.stderr.on('data', (chunk) => {
    log = (log + chunk).slice(-2000);
  });
  const exit = new Promise((resolve) => child.on('error', resolve).on('exit', resolve)).then((why) => {
    ended = true;
    log += ` (${why})`;
  });
  const kill = () => child.kill(options.killSignal);
  process.once('exit', kill);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exit;
    child.stderr.destroy();
  };
  for (let tries = 0; tries < 1200 && !ended; tries++) {
    if (await accepts(port)) return stop;
    await delay(50);
  }
  await stop();
  throw new Error(`${program} did not start; scripts/install-peers installs it. ${log}`);
}
