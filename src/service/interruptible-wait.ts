import { timeoutOption } from '../core/index.js';

/** A wait that can be cut short, on a clock that setting the date does not move. */
export class InterruptibleWait {
  #endWait: (() => void) | undefined;

  /** Resolves when `performance.now()` reaches `time`, or sooner: the caller looks again at why it waited. */
  until(time: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, timeoutOption('time', Math.max(1, Math.ceil(time - performance.now())), 1));
      this.#endWait = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  interrupt(): void {
    this.#endWait?.();
  }
}
