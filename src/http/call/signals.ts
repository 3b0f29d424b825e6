import { setMaxListeners } from 'node:events';
import { onAbort, signalFor } from '../../core/index.js';

/** Calls `listener` when one of these signals or the host's aborts, or has. Returns the function that stops listening. */
export function onAnyAbort(given: readonly AbortSignal[], listener: (signal: AbortSignal) => void): () => void {
  const host = signalFor(undefined);
  // Not `AbortSignal.any`: in Node.js 20, an agent's signal would keep a trace of every request for as long as it lives.
  const stoppers = (host ? [...given, host] : given).map((signal) => {
    // One signal often serves more than ten requests at once, which Node.js would report as a leak.
    if (signal instanceof EventTarget) setMaxListeners(0, signal);
    return onAbort(signal, listener);
  });
  return () => {
    for (const stopListening of stoppers) stopListening();
  };
}
