import { LegworkError } from './errors.js';
import { builtStack } from './source-lines.js';

const framesOf = (error: Error) =>
  builtStack(error)
    .split('\n')
    .filter((line) => /^\s+at /.test(line));

/**
 * Makes a failure of `work` show where the call was made. An error that is raised by a timer or a socket has no frame
 * of the user's script. Call this in a public function before its first `await`, while the caller is still on the stack.
 */
export function withCallerStack<T>(work: Promise<T>): Promise<T> {
  const caller = new Error();
  Error.captureStackTrace(caller, withCallerStack);
  return work.catch((error: unknown) => {
    if (error instanceof LegworkError) {
      const shown = new Set(framesOf(error));
      error.stack = [builtStack(error), ...framesOf(caller).filter((frame) => !shown.has(frame))].join('\n');
    }
    throw error;
  });
}
