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

/** Walking the stack at every call would add a third to the cost of a small HTTP request. */
const MOST_WALKS_A_SECOND = 500;
let thisSecond = { number: 0, walks: 0 };

function mayWalkStack(): boolean {
  const number = Math.floor(process.uptime());
  if (number !== thisSecond.number) thisSecond = { number, walks: 0 };
  return ++thisSecond.walks <= MOST_WALKS_A_SECOND;
}

/**
 * Makes a failure of `work` show where the call was made. An error that is raised by a timer or a socket has no frame
 * of the user's script. Call this in a public function before its first `await`, while the caller is still on the stack.
 * In a flood of calls the stack is walked only at the failure, when V8 still knows the functions that await the result.
 */
export function withCallerStack<T>(work: Promise<T>): Promise<T> {
  const caller = mayWalkStack() ? stackBelow(withCallerStack) : undefined;
  return work.catch(function failed(error: unknown) {
    addFrames(error, caller ?? stackBelow(failed));
    throw error;
  });
}

/** As `withCallerStack`, for a call that has many errors or returns them. The function makes one show this call. */
export function rememberCaller(): (error: unknown) => void {
  const caller = stackBelow(rememberCaller);
  return (error) => addFrames(error, caller);
}
