// Decides which entries a saved script can do again: not those that failed, at once or later, nor those that need them.
import type { EntryLog, LoggedEntry } from '../evaluate/entry-log.js';
import { promiseState } from '../evaluate/held-promises.js';
import { variablesRead } from '../syntax/variables-read.js';

/** The entries that looked like successes and are left out, each with the reason. */
type LeftOut = Map<LoggedEntry, string>;

const FAILED_LATER = 'it failed in the background';

const setOrShown = ({ set, isLast }: LoggedEntry) => (isLast ? [...set, '_'] : set);

/** Adds the entries that read a variable which the script would lack, or have with an older value. */
function addDependents(entries: LoggedEntry[], leftOut: LeftOut, builtIn: ReadonlySet<string>): void {
  const defined = new Set(builtIn);
  const missing = new Set<string>();
  for (const [index, logged] of entries.entries()) {
    if (missing.size > 0 && !logged.failed && !leftOut.has(logged)) {
      // A function may be called only after the variable that it reads has been set again.
      const isSetLater = (name: string) =>
        entries.slice(index).some(({ set, failed }) => !failed && set.includes(name));
      const needed = variablesRead(logged.entry).find(
        ({ name, topLevel }) => missing.has(name) && (topLevel || !isSetLater(name)),
      );
      if (needed) leftOut.set(logged, `it needs ${needed.name} from a line that is left out`);
    }
    for (const name of setOrShown(logged)) {
      const isLost = !defined.has(name) || logged.held.some(({ variable }) => variable === name);
      if (leftOut.has(logged) || (logged.failed && isLost)) missing.add(name);
      else if (!logged.failed) {
        missing.delete(name);
        defined.add(name);
      }
    }
  }
}

/** The entries among `later` that read a variable before it is set again. */
function readersOf(name: string, later: LoggedEntry[]): LoggedEntry[] {
  const next = later.findIndex((logged) => setOrShown(logged).includes(name));
  const inReach = next < 0 ? later : later.slice(0, next + 1);
  return inReach.filter(({ entry }) => variablesRead(entry).some((read) => read.name === name));
}

/** Whether a promise of the entry was rejected, and what handled that is not in the script: an `await` that failed, say. */
function losesHandler({ held }: LoggedEntry, later: LoggedEntry[], leftOut: LeftOut): boolean {
  const rejected = held.filter(({ promise }) => promiseState(promise) === 'rejected');
  return [...new Set(rejected.map(({ variable }) => variable))].some((variable) => {
    const readers = readersOf(variable, later);
    const kept = readers.filter((reader) => !reader.failed && !leftOut.has(reader));
    return kept.length < readers.length && !kept.some(({ entry }) => /\b(catch|allSettled)\b/.test(entry.code));
  });
}

export function chooseEntries(log: EntryLog, builtIn: ReadonlySet<string>): { kept: LoggedEntry[]; leftOut: LeftOut } {
  const { entries } = log;
  const strays = log.failedInBackground();
  const leftOut: LeftOut = new Map();
  for (const logged of entries) if (!logged.failed && strays.has(logged)) leftOut.set(logged, FAILED_LATER);
  const isKept = (logged: LoggedEntry) => !logged.failed && !leftOut.has(logged);
  // An entry that is left out may take with it the handler of an earlier one's promise.
  for (;;) {
    addDependents(entries, leftOut, builtIn);
    const unhandled = entries.find(
      (logged, index) =>
        isKept(logged) && logged.held.length > 0 && losesHandler(logged, entries.slice(index + 1), leftOut),
    );
    if (!unhandled) return { kept: entries.filter(isKept), leftOut };
    leftOut.set(unhandled, 'its promise was rejected');
  }
}
