// What every benchmark shares: whole-process timing, turn-taking between peers, and the shape of a result.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const LEGWORK = fileURLToPath(new URL('../dist/legwork.cjs', import.meta.url));
export const MAILCHECK = fileURLToPath(new URL('../dist/mailcheck.cjs', import.meta.url));

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a command to its end: `{ ms, mb, stdout }`, wall time and peak resident memory. A failure throws. */
export async function timeProcess(program, args, { env, cwd } = {}) {
  const started = performance.now();
  const child = spawn('/usr/bin/time', ['-f', '\n%M', program, ...args], {
    cwd,
    // Extra certificates, where a machine sets them, would be parsed at every start of Node.js.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  });
  const watchdog = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), 600_000);
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => stream.setEncoding('utf8').toArray());
  const [status] = await once(child, 'close');
  const ms = performance.now() - started;
  clearTimeout(watchdog);
  const log = (await stderr).join('');
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} exited ${status}: ${log}`);
  return { ms, mb: (Number(log.trim().split('\n').at(-1)) * 1024) / 1e6, stdout: (await stdout).join('') };
}

/**
 * Runs `{ name: async () => ({ ms, mb }) }` in turns, so that a busy moment falls on all alike.
 * Returns `{ name: { ms, mb } }`: the median time and the highest memory.
 */
export async function race(contestants, { rounds = 5, warmUp = 1 } = {}) {
  const samples = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  for (let round = -warmUp; round < rounds; round++) {
    for (const [name, contestant] of Object.entries(contestants)) {
      const sample = await contestant();
      if (round >= 0) samples[name].push(sample);
    }
  }
  const summary = (runs) => ({ ms: median(runs.map((run) => run.ms)), mb: Math.max(...runs.map((run) => run.mb)) });
  return Object.fromEntries(Object.entries(samples).map(([name, runs]) => [name, summary(runs)]));
}

/**
 * One line of the report. A file bench/NAME.bench.mjs default-exports an async function that returns a list of them.
 * @typedef {object} Result
 * @property {string} job what was done, with its size
 * @property {Record<string, { ms: number, mb?: number }>} times from `race`; ours is named `legwork`
 * @property {{ peer?: string, speed?: number, withinMs?: number, mb?: number }} [goal] at least `speed` times as fast
 *   as `peer`, or at most `withinMs` slower; peak memory under `mb`
 * @property {{ ms: number, mb: number }} [tenfold] ours at ten times the size
 */
