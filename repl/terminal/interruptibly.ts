import { runInNewContext } from 'node:vm';
import { codeOf, LegworkError } from '../../src/core/index.js';

/** Runs code with the terminal out of raw mode, so that Ctrl-C is a signal, which can break an endless loop. */
export function interruptibly(run: () => unknown): unknown {
  const { stdin } = process;
  // The mode changes inside the watched script: just outside it, a signal would be lost or would end the process.
  const watched = () => {
    stdin.setRawMode(false);
    try {
      return run();
    } finally {
      stdin.setRawMode(true);
    }
  };
  try {
    return runInNewContext('watched()', { watched }, { breakOnSigint: true, displayErrors: false });
  } catch (cause) {
    if (codeOf(cause) !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw cause;
    stdin.setRawMode(true);
    throw new LegworkError('ABORTED', 'Cancelled', { cause });
  }
}
