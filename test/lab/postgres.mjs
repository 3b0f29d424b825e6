// A PostgreSQL server of its own for each test file or benchmark.
import { execFileSync } from 'node:child_process';
import { chownSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { freePorts, labFolder, startDaemon } from './daemon.mjs';

const DEBIAN = '/usr/lib/postgresql';
const PASSWORD = 'sesame-1939';

/** PostgreSQL refuses to run as root. */
function unprivileged() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

/** Starts an empty server on loopback: `{ port, password, connection(settings), stop }`. */
export async function startPostgres() {
  const [version] = readdirSync(DEBIAN).sort((a, b) => b - a);
  const program = (name) => join(DEBIAN, version, 'bin', name);
  const folder = labFolder('postgres');
  const data = join(folder, 'data');
  const options = { ...unprivileged(), cwd: folder };
  if (options.uid) chownSync(folder, options.uid, options.gid);
  writeFileSync(join(folder, 'password'), PASSWORD, { mode: 0o644 });
  const account = ['-U', 'rufus', '--pwfile=password', '-A', 'scram-sha-256'];
  execFileSync(program('initdb'), ['-D', data, ...account, '-E', 'UTF8', '--locale=C', '--no-sync'], options);

  const [port] = await freePorts(1);
  const settings = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    'fsync=off',
    'timezone=UTC',
  ];
  const args = ['-D', data, ...settings.flatMap((setting) => ['-c', setting])];
  const stopServer = await startDaemon(program('postgres'), args, port, { ...options, killSignal: 'SIGINT' });
  // The port opens a moment before logins are taken.
  for (let tries = 0; tries < 600; tries++) {
    if (/^ready/m.test(readFileSync(join(data, 'postmaster.pid'), 'utf8'))) break;
    await delay(50);
  }
  const base = { Driver: 'PostgreSQL Unicode', Server: '127.0.0.1', Port: port, Database: 'postgres' };
  return {
    port,
    password: PASSWORD,
    connection: (changes = {}) =>
      Object.entries({ ...base, UID: 'rufus', PWD: PASSWORD, ...changes })
        .map(([key, value]) => `${key}=${value}`)
        .join(';'),
    async stop() {
      await stopServer();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
