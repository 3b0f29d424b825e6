import { AsyncLocalStorage } from 'node:async_hooks';
import { pathToFileURL } from 'node:url';
import { ambient } from '../src/core/index.js';
import { importHere } from './modules.js';

/** One entry's work, which every callback and promise that it starts belongs to. */
export interface Job {
  controller: AbortController;
  opened: AsyncDisposable[];
}

export const jobs = new AsyncLocalStorage<Job>();

const used: Partial<AsyncDisposable & Disposable>[] = [];
const awaitedAt = new WeakMap<object, string>();

function note(error: unknown, place: string): void {
  if (error instanceof Object && !awaitedAt.has(error)) awaitedAt.set(error, place);
}

/** The `url:line` of the innermost `await` in a script that this error passed through. */
export function placeAwaited(error: unknown): string | undefined {
  return error instanceof Object ? awaitedAt.get(error) : undefined;
}

/** What rewritten code calls, as the global `__legwork`. */
export const runtime = {
  /** The session's variables that are named like one of Node.js's globals, which libraries still need. */
  shadows: Object.create(null) as Record<string, unknown>,
  /** Keeps a promise from being awaited on its way out of an async function. */
  box: (value: unknown) => ({ value }),
  import: importHere,
  meta: () => ({ url: pathToFileURL('repl').href, dirname: process.cwd() }),
  check: () => ambient.signal?.throwIfAborted(),
  use<T extends Partial<AsyncDisposable & Disposable> | null | undefined>(value: T): T {
    if (value === null || value === undefined) return value;
    if (!value[Symbol.asyncDispose] && !value[Symbol.dispose]) throw new TypeError('using needs a disposable value');
    used.push(value);
    return value;
  },
  at(value: unknown, place: string): unknown {
    if (value instanceof Promise) value.then(undefined, (error) => note(error, place));
    return value;
  },
  async *each(values: AsyncIterable<unknown>, place: string): AsyncGenerator<unknown> {
    try {
      yield* values;
    } catch (error) {
      note(error, place);
      throw error;
    }
  },
};

/** Disposes of what a top-level `using` declared, last first. */
export async function disposeUsed(): Promise<void> {
  for (let value = used.pop(); value; value = used.pop()) {
    await (value[Symbol.asyncDispose] ?? value[Symbol.dispose])?.call(value);
  }
}

class OpenThings extends Set<AsyncDisposable> {
  override add(thing: AsyncDisposable): this {
    jobs.getStore()?.opened.push(thing);
    return super.add(thing);
  }
}

/** Has the library report what it opens, and obey the signal of the entry that called it. */
export function hostLibrary(): void {
  Object.defineProperty(ambient, 'signal', { get: () => jobs.getStore()?.controller.signal, configurable: true });
  ambient.open = new OpenThings();
}

/** The longest that leaving waits for peers to say goodbye, in milliseconds. */
const CLOSING_TIME = 2000;

async function closeAll(): Promise<void> {
  await disposeUsed().catch(() => {});

  const closing = [...(ambient.open ?? [])].map(async (thing) => thing[Symbol.asyncDispose]());
  await Promise.allSettled(closing);
}

/** Closes what is open, lets the output drain, and ends the process. */
export async function leave(status: number | string | undefined): Promise<never> {
  await Promise.race([jobs.exit(closeAll), new Promise((resolve) => setTimeout(resolve, CLOSING_TIME))]);
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
  process.exit(status);
}
