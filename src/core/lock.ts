import { link, open, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { codeOf, LegworkError } from './errors.js';
import { writeError } from './files.js';
import { formatSeconds, sleep } from './waits.js';

/** Mail programs agree that a lock untouched for five minutes is abandoned. */
const STALE = 5 * 60_000;
const REFRESH = 30_000;

export interface Lock {
  /** Throws if the lock was taken away, as happens to a process that was suspended for long. */
  check(): Promise<void>;
  release(): Promise<void>;
}

/** Tells this process from an earlier one with its pid, as in a container that was restarted. */
const STARTED = String(Math.round(Date.now() / 1000 - process.uptime()));

function isRunning(pid: number, started: string | undefined): boolean {
  if (pid === process.pid) return Math.abs(Number(started) - Number(STARTED)) <= 1;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

async function isAbandoned(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  if (!file) return false;
  const [pid, host, started] = (await readFile(path, 'latin1').catch(() => '')).split('\n');
  return (
    Date.now() - file.mtimeMs > STALE || (host === hostname() && Number(pid) > 0 && !isRunning(Number(pid), started))
  );
}

/** Creates the lock with its content in one step, by a hard link, which is also atomic over NFS. */
async function create(path: string, content: string): Promise<boolean> {
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
  try {
    await writeFile(draft, content);
    await link(draft, path).catch((error: unknown) =>
      codeOf(error) === 'EEXIST' ? Promise.reject(error) : writeFile(path, content, { flag: 'wx' }),
    );
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw writeError(error, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Removes an abandoned lock. A second lock keeps two who saw it from each removing the other's new one. */
async function clear(path: string): Promise<void> {
  const guard = `${path}.clearing`;
  const file = await open(guard, 'wx').catch(() => undefined);
  if (!file) {
    const since = (await stat(guard).catch(() => undefined))?.mtimeMs ?? Infinity;
    if (Date.now() - since > 3000) await rm(guard, { force: true });
    return;
  }
  try {
    if (await isAbandoned(path)) await rm(path, { force: true });
  } finally {
    await file.close();
    await rm(guard, { force: true });
  }
}

/** Takes a dot-lock, waiting up to `timeout` for its holder. */
export async function takeLock(path: string, timeout: number, signal: AbortSignal | undefined): Promise<Lock> {
  const content = `${process.pid}\n${hostname()}\n${STARTED}\n${Math.random().toString(36).slice(2)}\n`;
  const deadline = performance.now() + timeout;
  while (!(await create(path, content))) {
    if (await isAbandoned(path)) {
      await clear(path).catch((error: unknown) => Promise.reject(writeError(error, path)));
      if (await create(path, content)) break;
    }
    if (performance.now() > deadline) {
      throw new LegworkError(
        'TEMPORARY',
        `Another program still holds ${path} after ${formatSeconds(timeout)}; try again later`,
      );
    }
    await sleep(50, { signal });
  }
  const timer = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), REFRESH).unref();
  const isOurs = async () => (await readFile(path, 'utf8').catch(() => '')) === content;
  return {
    async check() {
      if (!(await isOurs())) throw new LegworkError('TEMPORARY', `Another program took over ${path}; try again`);
    },
    async release() {
      clearInterval(timer);
      if (await isOurs()) await rm(path, { force: true });
    },
  };
}
