const listeners = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `listener` when `signal` aborts, and returns the function that stops listening. All callers share one event
 * listener, because Node.js warns of a leak when eleven requests wait on one signal.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const waiting = listeners.get(signal) ?? new Set();
  if (!listeners.has(signal)) {
    listeners.set(signal, waiting);
    signal.addEventListener(
      'abort',
      () => {
        for (const each of waiting) each();
      },
      { once: true },
    );
  }
  waiting.add(listener);
  return () => waiting.delete(listener);
}
