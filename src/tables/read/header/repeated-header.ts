import { plural } from '../../../core/index.js';
import { atLine, type ReadContext } from '../options.js';
import type { TextRecord } from '../text-record.js';
import { isAllQuoted, isPlainWord, usedWidth } from './layout.js';

/** Where files are joined, each byte-order mark but the first stands in front of a cell and of its quote. */
const unmarked = (cell: string) => cell.replace(/^"(.*)"$/, '$1');
const namesOf = (record: TextRecord) =>
  record.cells.slice(0, usedWidth(record)).map((cell) => unmarked(cell).toLowerCase());

/** Finds the header again among the rows, as where files were joined or a report was cut into pages. */
export class RepeatedHeader {
  readonly #header: readonly TextRecord[];
  readonly #reading: ReadContext;
  /** The cells with which a repeat can begin. */
  readonly #starts: Set<string>;
  readonly #startLengths = new Uint8Array(256);
  #dropped = 0;
  #firstDropped = 0;
  #hasWarned = false;

  constructor(header: readonly TextRecord[], reading: ReadContext) {
    this.#header = header;
    this.#reading = reading;
    const names = header.flatMap(({ cells }) => cells);
    this.#starts = new Set(names.flatMap((name) => [name, `"${name}"`, name.toLowerCase(), name.toUpperCase()]));
    for (const name of names) this.#starts.add(name.charAt(0).toUpperCase() + name.slice(1));
    for (const start of this.#starts) this.#startLengths[Math.min(start.length, 255)] = 1;
  }

  /** Whether a record is to be left out. */
  isRepeat(record: TextRecord): boolean {
    const first = record.cells[0] ?? '';
    if (!this.#startLengths[Math.min(first.length, 255)] || !this.#starts.has(first)) return false;
    const names = namesOf(record);
    const header = this.#header.find((row) => namesOf(row).sort().join('\n') === names.toSorted().join('\n'));
    if (!header) return false;
    const hasMark = first !== unmarked(first) && record.quoted < record.cells.length;
    const isSame = header.cells.every(
      (name, at) => name === (at === 0 && hasMark ? unmarked(first) : (record.cells[at] ?? '')),
    );
    // Our writer sets a row apart from a header that it equals by quoting the one and not the other.
    const isQuotedAlike = header.cells.some(isPlainWord) && (hasMark || isAllQuoted(record) === isAllQuoted(header));
    if (isSame && isQuotedAlike) {
      if (this.#dropped++ === 0) this.#firstDropped = record.line;
      return true;
    }
    if (!this.#hasWarned && names.length > 1) {
      const text = 'this row looks like another header, and is kept; if files were joined, name each of them instead';
      this.#reading.onWarning(atLine(this.#reading, record.line, text));
      this.#hasWarned = true;
    }
    return false;
  }

  finish(): void {
    if (this.#dropped === 0) return;
    const more = this.#dropped > 1 ? `, as on ${plural(this.#dropped - 1, 'later line')}` : '';
    this.#reading.onWarning(
      atLine(this.#reading, this.#firstDropped, `the header is repeated${more}, and is left out`),
    );
  }
}
