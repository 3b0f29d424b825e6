import type { NumberForms } from './values/numbers/display.js';
import type { Origin } from './values/origin.js';

/** What is known of a table beside its cells. It is kept apart, so that a table shows and compares as its cells alone. */
export interface TableNotes {
  /** The file that it was read from, and the options that it was read with. */
  origin: Origin;
  /** The line of each row in that file. */
  lines?: readonly number[] | undefined;
  forms?: NumberForms | undefined;
}

const notes = new WeakMap<object, TableNotes>();

export function notesOf(table: object): TableNotes {
  return notes.get(table) ?? { origin: {} };
}

export function withNotes<T extends object>(table: T, known: TableNotes): T {
  notes.set(table, known);
  return table;
}
