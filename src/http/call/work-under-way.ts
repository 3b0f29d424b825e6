import type { LegworkError } from '../../core/index.js';

interface Stoppable {
  stop(error: LegworkError): void;
}

/**
 * The calls and lists that an agent's `close` must stop. A Set would do, but its discarded tables keep finished calls
 * alive until a full garbage collection: with 32 requests at a time, each then costs about a third more.
 */
export class WorkUnderWay {
  readonly #entries: { work: Stoppable; index: number }[] = [];

  /** Returns the function that removes the work again. */
  add(work: Stoppable): () => void {
    const entries = this.#entries;
    const entry = { work, index: entries.length };
    entries.push(entry);
    return () => {
      // The last entry takes the place of the one that leaves.
      const last = entries[entry.index] === entry ? entries.pop() : undefined;
      if (!last || last === entry) return;
      last.index = entry.index;
      entries[entry.index] = last;
    };
  }

  all(): Stoppable[] {
    return this.#entries.map((entry) => entry.work);
  }
}
