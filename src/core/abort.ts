import { LegworkError } from './errors.js';

/** The error for a wait that `signal` ended. `doing` continues "Cancelled while ...". */
export function abortError(signal: AbortSignal, doing: string): LegworkError {
  return new LegworkError('ABORTED', `Cancelled while ${doing}`, { cause: signal.reason });
}

/** Calls `listener` when `signal` aborts, or at once if it has. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, listener: (signal: AbortSignal) => void): () => void {
  if (!signal) return () => {};
  const aborted = () => listener(signal);
  if (signal.aborted) aborted();
  else signal.addEventListener('abort', aborted, { once: true });
  return () => signal.removeEventListener('abort', aborted);
}

/**
 * The result of `start()`, unless `signal` aborts first. The work is then left to itself, and it is not started under a
 * signal that has aborted already. `doing` continues "Cancelled while ...".
 */
export function unlessAborted<T>(
  signal: AbortSignal | undefined,
  doing: string,
  start: () => T | PromiseLike<T>,
): Promise<T> {
  let stopListening = () => {};
  return new Promise<T>((resolve, reject) => {
    stopListening = onAbort(signal, (aborted) => reject(abortError(aborted, doing)));
    if (!signal?.aborted) Promise.resolve(start()).then(resolve, reject);
  }).finally(() => stopListening());
}
