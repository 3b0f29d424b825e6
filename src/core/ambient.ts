import { setMaxListeners } from 'node:events';
import { printableLine } from './printable.js';

/** Receives one line of traffic at a time: `> ` sent, `< ` received, `* ` a remark. Secrets are already masked. */
export type Tracer = (line: string) => void;

/** `true` writes traffic to stderr; a function receives it instead. */
export type TraceOption = boolean | Tracer;

/**
 * What an interactive host (the REPL) imposes on calls that were typed without options. Scripts leave it empty.
 * `signal` is read as each wait begins, so a connection opened on one line is not tied to that line.
 */
export const ambient: {
  signal?: AbortSignal | undefined;
  trace?: Tracer | undefined;
  /** Where present, whatever holds a connection or a port adds itself here, and removes itself once closed. */
  open?: Set<AsyncDisposable> | undefined;
} = {};

/** The signal that a wait beginning now must obey: the caller's, the host's, or both. */
export function signalFor(signal: AbortSignal | undefined): AbortSignal | undefined {
  const result = signal && ambient.signal ? AbortSignal.any([signal, ambient.signal]) : (signal ?? ambient.signal);
  // One signal often serves more than ten waits at once, which Node.js would report as a leak.
  if (result instanceof EventTarget) setMaxListeners(0, result);
  return result;
}

const traceToStderr: Tracer = (line) => {
  process.stderr.write(`${printableLine(line)}\n`);
};

/** The tracer in force now. Ask again at each use: the host may switch tracing on while a connection is open. */
export function tracerFor(option: TraceOption | undefined): Tracer | undefined {
  if (option === undefined) return ambient.trace;
  return option === true ? traceToStderr : option || undefined;
}
