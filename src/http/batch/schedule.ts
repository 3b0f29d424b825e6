import { abortError, countOption, LegworkError } from '../../core/index.js';
import type { BatchOptions } from '../call/options.js';
import { checkPause } from '../call/settings.js';
import { onAnyAbort } from '../call/signals.js';

/** How far to read ahead in the list for a request whose host is free. */
const LOOKAHEAD = 256;

interface HostQueue<Item> {
  waiting: { item: Item; index: number }[];
  running: number;
  /** When the next request may start. */
  nextStart: number;
}

/** Decides which item of a list may start, under limits in all and per host. It does no waiting itself. */
class Schedule<Item> {
  readonly concurrency: number;
  waiting = 0;
  readonly #perHost: number;
  readonly #delay: number;
  readonly #hosts = new Map<string, HostQueue<Item>>();
  #added = 0;

  constructor({ concurrency, perHost, delay }: BatchOptions) {
    this.concurrency = countOption('concurrency', concurrency, 8);
    this.#perHost = countOption('perHost', perHost, this.concurrency);
    this.#delay = checkPause('delay', delay, 0);
  }

  add(item: Item, name: string): void {
    const host = this.#hosts.get(name) ?? { waiting: [], running: 0, nextStart: 0 };
    this.#hosts.set(name, host);
    host.waiting.push({ item, index: this.#added++ });
    this.waiting++;
  }

  /** Starts one item and returns 0, or returns the time until one can start. */
  startOne(start: (item: Item, index: number, done: () => void) => void): number {
    const now = performance.now();
    let pause = Infinity;
    for (const [name, host] of this.#hosts) {
      const [next] = host.waiting;
      if (!next && host.running === 0 && host.nextStart <= now) this.#hosts.delete(name);
      if (!next || host.running >= this.#perHost) continue;
      pause = Math.min(pause, host.nextStart - now);
      if (host.nextStart > now) continue;
      host.waiting.shift();
      this.waiting--;
      start(next.item, next.index, () => this.#countRunning(host, -1));
      this.#countRunning(host, 1);
      return 0;
    }
    return pause;
  }

  /** The delay runs from the end of a request too: a slow connection must not bring two closer at the server. */
  #countRunning(host: HostQueue<Item>, change: number): void {
    host.running += change;
    host.nextStart = performance.now() + this.#delay;
  }
}

function iteratorOf<Item>(items: Iterable<Item> | AsyncIterable<Item>): Iterator<Item> | AsyncIterator<Item> {
  if (typeof items === 'object' && items !== null) {
    if (Symbol.asyncIterator in items) return items[Symbol.asyncIterator]();
    if (Symbol.iterator in items) return items[Symbol.iterator]();
  }
  throw new LegworkError('BAD_INPUT', 'Give the URLs as an array or another iterable');
}

/**
 * Yields the results of `run`, which must not reject, as they come. Results that the reader has not taken count as
 * running, so memory stays flat. Leaving the loop cancels what is under way, and waits for it to clean up.
 */
export async function* runPaced<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  options: BatchOptions,
  job: {
    signals: readonly AbortSignal[];
    hostOf(item: Item): string;
    run(item: Item, index: number, signal: AbortSignal): Promise<Result>;
  },
): AsyncGenerator<Result, void> {
  const schedule = new Schedule<Item>(options);
  const source = iteratorOf(items);
  const controller = new AbortController();
  const running = new Set<Promise<void>>();
  const results: Result[] = [];
  let reading = false;
  let ended: { error?: unknown } | undefined;
  let wake = () => {};
  let timer: NodeJS.Timeout | undefined;

  const start = (item: Item, index: number, done: () => void) => {
    const work: Promise<void> = job.run(item, index, controller.signal).then((result) => {
      done();
      running.delete(work);
      results.push(result);
      wake();
    });
    running.add(work);
  };
  // The list is read in the background, so that a slow one does not hold back finished results.
  const read = async () => {
    reading = true;
    try {
      const next = await source.next();
      if (next.done) ended = {};
      else schedule.add(next.value, job.hostOf(next.value));
    } catch (error) {
      ended = { error };
    }
    reading = false;
    wake();
  };
  let cancelled: AbortSignal | undefined;
  const stopListening = onAnyAbort(job.signals, (signal) => {
    cancelled = signal;
    controller.abort();
    wake();
  });

  try {
    while (!ended || schedule.waiting + running.size + results.length > 0) {
      if (cancelled) throw abortError(cancelled, 'fetching a list of URLs');
      const hasRoom = running.size + results.length < schedule.concurrency;
      const pause = hasRoom ? schedule.startOne(start) : Infinity;
      if (pause === 0) continue;
      if (hasRoom && !ended && !reading && schedule.waiting < LOOKAHEAD) void read();
      if (results.length > 0) {
        yield results.shift() as Result;
      } else if (!ended || schedule.waiting + running.size > 0) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          if (pause < Infinity) timer = setTimeout(resolve, Math.ceil(pause));
        });
        clearTimeout(timer);
      }
    }
    if ('error' in ended) throw ended.error;
  } finally {
    stopListening();
    controller.abort();
    // A list that is still being read, such as stdin, may never answer, so its closing is not waited for.
    if (!ended) Promise.resolve(source.return?.()).catch(() => {});
    await Promise.all(running);
  }
}
