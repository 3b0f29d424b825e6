import { relative } from 'node:path';
import { ENTRY_FILE, userPlaceOf } from '../scope/error-places.js';
import { type EntryWork, entryWork } from '../scope/runtime.js';
import type { Entry } from '../syntax/entry.js';
import { type HeldPromise, promiseState } from './held-promises.js';

/** Code as it was typed, piped or loaded. */
export interface Input {
  text: string;
  /** The file that `.load` read it from. */
  file?: string | undefined;
  /** The number of its first line in piped input. */
  firstLine?: number | undefined;
}

/** The line of the user's that an error came from: one of an input, or of a file that was imported. */
export interface ErrorOrigin {
  input: Input;
  /** Counted from 1, within the input. */
  line: number;
}

/** What `.save` needs to know of an entry in order to write it. */
export interface SavableEntry {
  entry: Entry;
  /** Its result was a promise, which the session awaited. */
  awaited: boolean;
  /** Its result became `_`. */
  isLast: boolean;
  secretIsHelper: boolean;
  /** The promises that it left in variables. */
  held: HeldPromise[];
}

/** An entry that has run or is running. */
export interface LoggedEntry extends SavableEntry {
  input: Input;
  /** For each line of the compiled code, the line of the input. */
  sourceLines: number[];
  work: EntryWork;
  /** It threw, or what it waited for was rejected. */
  failed: boolean;
  /** The variables that it gave a value. */
  set: string[];
}

/** The entries of a session, and the failures that they cause after they have ended. */
export class EntryLog {
  readonly entries: LoggedEntry[] = [];
  readonly #holders = new WeakMap<object, LoggedEntry>();
  /** Rejected promises that had no handler, and the entry under which that happened. */
  readonly #strayRejections = new Map<object, LoggedEntry | undefined>();
  readonly #threwLater = new Set<LoggedEntry | undefined>();

  constructor() {
    process.on('unhandledRejection', (_, promise) => this.#strayRejections.set(promise, this.#running));
    process.on('uncaughtExceptionMonitor', () => this.#threwLater.add(this.#running));
    // Only a promise in a variable can be given its handler in time in a saved script.
    process.on('rejectionHandled', (promise) => this.#holders.has(promise) && this.#strayRejections.delete(promise));
  }

  /** The entry whose callback or promise is being run. */
  get #running(): LoggedEntry | undefined {
    const work = entryWork.getStore();
    return this.entries.findLast((logged) => logged.work === work);
  }

  /** The name that the next entry has in a stack. */
  get nextFile(): string {
    return `${ENTRY_FILE}${this.entries.length + 1}`;
  }

  /** The entry that first left a promise in a variable. */
  holderOf(promise: object): LoggedEntry | undefined {
    return this.#holders.get(promise);
  }

  /** Gives an entry those of the promises that no other has. */
  claim(logged: LoggedEntry, promises: HeldPromise[]): void {
    for (const held of promises) {
      if (this.#holders.has(held.promise)) continue;
      this.#holders.set(held.promise, logged);
      logged.held.push(held);
    }
  }

  /** The entries with an exception or a rejection in the background that nothing has handled. */
  failedInBackground(): Set<LoggedEntry | undefined> {
    const rejected = [...this.#strayRejections].map(([promise, running]) => this.holderOf(promise) ?? running);
    return new Set([...this.#threwLater, ...rejected]);
  }

  /** The entries that succeeded, and began work that has not yet ended. */
  stillRunning(): LoggedEntry[] {
    return this.entries.filter(({ failed, held, work }) => {
      const promises = [...held.map(({ promise }) => promise), ...work.begun];
      return !failed && promises.some((promise) => promiseState(promise) === 'pending');
    });
  }

  /** The line that an error's stack, or the way that it came, leads to. */
  placeOf(error: unknown): ErrorOrigin | undefined {
    const place = userPlaceOf(error);
    if (!place) return undefined;
    const { file, line, isFrame } = place;
    if (!file.startsWith(ENTRY_FILE)) return { input: { text: '', file: relative('.', file) }, line };
    const logged = this.entries[Number(file.slice(ENTRY_FILE.length)) - 1];
    return logged && { input: logged.input, line: isFrame ? (logged.sourceLines[line - 1] ?? 1) : line };
  }

  /** Where an error in the background came from. Call it from the handler of the process's event. */
  originOfStray(error: unknown, promise?: object): ErrorOrigin | undefined {
    const logged = (promise && this.holderOf(promise)) ?? this.#running;
    return this.placeOf(error) ?? this.placeOf(promise) ?? (logged && { input: logged.input, line: 1 });
  }
}
