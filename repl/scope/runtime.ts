import { AsyncLocalStorage } from 'node:async_hooks';
import { pathToFileURL } from 'node:url';
import { ambient } from '../../src/core/index.js';
import { importHere } from '../modules/import-here.js';
import { notePlace, noteThrow } from './error-places.js';

/** One entry's work, which every callback and promise that it starts belongs to. */
export interface EntryWork {
  controller: AbortController;
  opened: AsyncDisposable[];
  /** The promises of its calls that were neither awaited nor put in a variable. */
  begun: Promise<unknown>[];
}

export const entryWork = new AsyncLocalStorage<EntryWork>();

/** Milliseconds between two looks at the keyboard from inside a loop. */
const POLL_TIME = 100;
let polledAt = 0;

const used: Partial<AsyncDisposable & Disposable>[] = [];
/** The most promises of one entry that are remembered, as a loop may begin any number. */
const MOST_BEGUN = 1000;

/** What rewritten code calls, as the global `__legwork`. */
export const runtime = {
  /** The session's variables that are named like one of Node.js's globals, which libraries still need. */
  shadows: Object.create(null) as Record<string, unknown>,
  /** Keeps a promise from being awaited on its way out of an async function. */
  box: (value: unknown) => ({ value }),
  import: importHere,
  meta: () => ({ url: pathToFileURL('repl').href, dirname: process.cwd() }),
  pollKeyboard: () => {},
  /** Ends a loop that Ctrl-C has cancelled, even one that catches its errors or never really waits. */
  check(): void {
    if (performance.now() - polledAt > POLL_TIME) {
      polledAt = performance.now();
      runtime.pollKeyboard();
    }
    ambient.signal?.throwIfAborted();
  },
  use<T extends Partial<AsyncDisposable & Disposable> | null | undefined>(value: T): T {
    if (value === null || value === undefined) return value;
    if (!value[Symbol.asyncDispose] && !value[Symbol.dispose]) throw new TypeError('using needs a disposable value');
    used.push(value);
    return value;
  },
  at(value: unknown, place: string): unknown {
    if (value instanceof Promise) value.then(undefined, (error) => notePlace(error, place));
    return value;
  },
  /** The latest `await` outside every function, where a script that can never end is stuck. */
  lastWait: undefined as { value: unknown; place: string } | undefined,
  atTop(value: unknown, place: string): unknown {
    runtime.lastWait = { value, place };
    return runtime.at(value, place);
  },
  /** Unlike `at`, it leaves a rejection unhandled. */
  begun(value: unknown, place: string): void {
    if (!(value instanceof Promise)) return;
    notePlace(value, place);
    const begun = entryWork.getStore()?.begun;
    if (begun && begun.length < MOST_BEGUN) begun.push(value);
  },
  /** The same for a promise that goes into a variable. */
  held(value: unknown, place: string): unknown {
    if (value instanceof Promise) notePlace(value, place);
    return value;
  },
  thrown: noteThrow,
  async *each(values: AsyncIterable<unknown>, place: string): AsyncGenerator<unknown> {
    try {
      yield* values;
    } catch (error) {
      notePlace(error, place);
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
    entryWork.getStore()?.opened.push(thing);
    return super.add(thing);
  }
}

/** Has the library report what it opens, and obey the signal of the entry that called it. */
export function hostLibrary(): void {
  Object.defineProperty(ambient, 'signal', { get: () => entryWork.getStore()?.controller.signal, configurable: true });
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
  await Promise.race([entryWork.exit(closeAll), new Promise((resolve) => setTimeout(resolve, CLOSING_TIME))]);
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
  process.exit(status);
}
