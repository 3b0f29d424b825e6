import { unlessAborted } from './abort.js';
import { signalFor } from './ambient.js';
import { LegworkError } from './errors.js';
import { warnOfUnknownOptions } from './option-names.js';

/** Node.js fires a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** A timeout option as a usable timer delay, or `fallback` when absent. `Infinity` means the longest timer, 24 days. */
export function timeoutOption(name: string, value: number | undefined, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number' || !(value > 0)) {
    throw new LegworkError('BAD_INPUT', `${name} must be a number of milliseconds above 0, not ${String(value)}`);
  }
  return Math.min(value, LONGEST_TIMER);
}

/** A whole-number option of at least `least`, or `fallback` when absent. `Infinity` lifts a limit. */
export function countOption(name: string, value: number | undefined, fallback: number, least = 1): number {
  if (value === undefined) return fallback;
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value;
  throw new LegworkError('BAD_INPUT', `${name} must be a whole number of ${least} or more, not ${String(value)}`);
}

/** Milliseconds as a message shows them, such as `0.25 s`. */
export function formatSeconds(milliseconds: number): string {
  return `${Number((milliseconds / 1000).toFixed(3))} s`;
}

/**
 * Waits for so many milliseconds, or until `signal` aborts.
 * @example await sleep(500)
 */
export async function sleep(milliseconds: number, options: { signal?: AbortSignal | undefined } = {}): Promise<void> {
  warnOfUnknownOptions('sleep', options, { signal: true });
  if (typeof milliseconds !== 'number' || !(milliseconds >= 0)) {
    throw new LegworkError('BAD_INPUT', `sleep takes a number of milliseconds, not ${String(milliseconds)}`);
  }
  let timer: NodeJS.Timeout | undefined;
  const wait = (left: number, done: () => void) => {
    timer = setTimeout(
      left > LONGEST_TIMER ? () => wait(left - LONGEST_TIMER, done) : done,
      Math.min(left, LONGEST_TIMER),
    );
  };
  try {
    await unlessAborted(
      signalFor(options.signal),
      'waiting',
      () => new Promise<void>((done) => wait(milliseconds, done)),
    );
  } finally {
    clearTimeout(timer);
  }
}

/** Milliseconds on a clock that never jumps. Unlike `performance`, it has nothing to load at start-up. */
export function clock(): number {
  return process.uptime() * 1000;
}
