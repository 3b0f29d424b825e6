import { LegworkError } from './errors.js';
import { builtStack } from './source-lines.js';

const framesOf = (error: Error) =>
  builtStack(error)
    .split('\n')
    .filter((line) => /^\s+at /.test(line));

/** Adds the frames of `caller` that the stack of an error lacks. */
function addFrames(error: unknown, caller: Error): void {
  if (!(error instanceof LegworkError)) return;
  const shown = new Set(framesOf(error));
  error.stack = [builtStack(error), ...framesOf(caller).filter((frame) => !shown.has(frame))].join('\n');
}

/** Not `new Error()`, which cannot leave out the frames from `above` on without walking the stack a second time. */
function stackBelow(above: (...args: never[]) => unknown): Error {
  const holder = {} as Error;
  Error.captureStackTrace(holder, above);
  return holder;
}

/** Walking the stack at every call would add a fifth to the cost of a small HTTP request. */
const FLOOD = 500;
/** The calls that have succeeded in the present second. A burst that has only been started is thus no flood. */
let recent = { second: 0, successes: 0 };

function isFlood(): boolean {
  const second = Math.floor(process.uptime());
  if (second !== recent.second) recent = { second, successes: 0 };
  return recent.successes >= FLOOD;
}

function succeeded<T>(result: T): T {
  recent.successes++;
  return result;
}

/**
 * Makes a failure of `work` show where the call was made. An error that is raised by a timer or a socket has no frame
 * of the user's script. Call this in a public function before its first `await`, while the caller is still on the stack.
 * In a flood of successes the stack is walked only at the failure, when V8 still knows the functions that await the result.
 */
export function withCallerStack<T>(work: Promise<T>): Promise<T> {
  const caller = isFlood() ? undefined : stackBelow(withCallerStack);
  return work.then(succeeded, function failed(error: unknown) {
    addFrames(error, caller ?? stackBelow(failed));
    throw error;
  });
}

/** As `withCallerStack`, for a call that has many errors or returns them. The function makes one show this call. */
export function rememberCaller(): (error: unknown) => void {
  const caller = stackBelow(rememberCaller);
  return (error) => addFrames(error, caller);
}
