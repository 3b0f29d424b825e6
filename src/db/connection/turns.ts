import { AsyncLocalStorage } from 'node:async_hooks';
import { abortError, unlessAborted } from '../../core/index.js';
import { timeoutError, type WaitLimits } from '../driver/driver-process.js';

/** The connection as a whole, or the callback of one `transaction()`. Calls made within one take turns. */
interface CallQueue {
  parent?: CallQueue;
  last: Promise<unknown>;
  ended?: boolean;
  /** The transaction's own, which holds for every call inside it. */
  signal?: AbortSignal | undefined;
}

async function waitFor(earlier: Promise<unknown>, { timeout, signal }: WaitLimits): Promise<void> {
  if (signal?.aborted) throw abortError(signal, 'about to use the database');
  const doing = 'waiting for an earlier call or transaction on the same connection';
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(timeoutError({ doing, timeout })), timeout);
  });
  await unlessAborted(signal, doing, () => Promise.race([earlier, late])).finally(() => clearTimeout(timer));
}

/** Orders the calls on a connection, so that no statement lands in a `transaction()` of which it is not a part. */
export class Turns {
  readonly #root: CallQueue = { last: Promise.resolve() };
  readonly #queues = new AsyncLocalStorage<CallQueue>();

  /** Whether the caller is inside the callback of a transaction. */
  get isInCallback(): boolean {
    return this.#current() !== this.#root;
  }

  /** The signal of the transaction that the caller is in. */
  get signal(): AbortSignal | undefined {
    return this.#current().signal;
  }

  /** Calls `work` once the earlier calls have ended. */
  take<T>(limits: WaitLimits, work: () => Promise<T>): Promise<T> {
    const queue = this.#current();
    const earlier = queue.last;
    const result = waitFor(earlier, limits).then(work);
    queue.last = Promise.allSettled([earlier, result]).then(() => {});
    return result;
  }

  /** Gives the calls that `work` makes a queue of their own, and waits for them all, awaited or not. */
  async within<T>(signal: AbortSignal | undefined, work: () => T | Promise<T>): Promise<T> {
    const queue: CallQueue = { parent: this.#current(), last: Promise.resolve(), signal };
    try {
      return await this.#queues.run(queue, work);
    } finally {
      queue.ended = true;
      await queue.last;
      // While it is enabled, every promise in the process is slower.
      if (queue.parent === this.#root) this.#queues.disable();
    }
  }

  #current(): CallQueue {
    let queue = this.#queues.getStore() ?? this.#root;
    while (queue.ended && queue.parent) queue = queue.parent;
    return queue;
  }
}
