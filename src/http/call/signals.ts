import { signalFor } from '../../core/index.js';
import { Roster } from '../roster.js';

type Listener = (signal: AbortSignal) => void;

const listeners = new WeakMap<AbortSignal, Roster<Listener>>();

/** All callers share one event listener, because Node.js warns of a leak when eleven requests wait on one signal. */
function listenersOf(signal: AbortSignal): Roster<Listener> {
  const known = listeners.get(signal);
  if (known) return known;
  const waiting = new Roster<Listener>();
  listeners.set(signal, waiting);
  signal.addEventListener('abort', () => {
    for (const listener of waiting.members()) listener(signal);
  });
  return waiting;
}

/** Calls `listener` when one of these signals or the host's aborts, or has. Returns the function that stops listening. */
export function onAbort(given: readonly AbortSignal[], listener: Listener): () => void {
  const host = signalFor(undefined);
  const signals = host ? [...given, host] : given;
  const leavers = signals.map((signal) => listenersOf(signal).join(listener));
  for (const signal of signals) if (signal.aborted) listener(signal);
  return () => {
    for (const leave of leavers) leave();
  };
}
