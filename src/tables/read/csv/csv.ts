import { LegworkError } from '../../../core/index.js';
import { quote } from '../../cells/cell.js';
import { restore } from '../../values/csv-cells.js';
import { TableFinder } from '../header/table-finder.js';
import { sampleOf } from '../lines.js';
import type { Batch, Parser, ReadContext } from '../options.js';
import type { TextRecord } from '../text-record.js';
import { CsvScanner } from './csv-scanner.js';
import { findSeparator } from './separator.js';

/** Excel's first line that names the separator. */
const HINT = /^sep=([^"\r\n])[,;\t]*(?:\r\n?|\n|$)/i;
/** Stands in for the separator of a file with one column: no line holds it. */
export const NO_SEPARATOR = '\n';

/** CSV and TSV, with whatever stands above the table. */
export class CsvParser implements Parser {
  readonly columns: string[];
  readonly gap = '';
  readonly separator: string;
  mayHoldCommas = false;
  readonly #scanner: CsvScanner;
  readonly #finder: TableFinder<TextRecord>;
  #hintLength: number;
  /** Until there is one, no cell needs to be restored. */
  #hasApostrophes = false;

  constructor(start: string, firstLine: number, reading: ReadContext) {
    const [hint = '', hinted] = HINT.exec(start) ?? [];
    const given = reading.separator ?? hinted ?? (reading.format === 'tsv' ? '\t' : undefined);
    if (given !== undefined && (given.length !== 1 || /["\r\n]/.test(given))) {
      throw new LegworkError('BAD_INPUT', `The separator is one character, such as ";" or a tab, not ${quote(given)}`);
    }
    this.separator = given ?? findSeparator(sampleOf(start), reading.quotes !== false, reading.wanted) ?? NO_SEPARATOR;
    this.#hintLength = hint.length;
    this.#scanner = new CsvScanner(this.separator, firstLine + (hint ? 1 : 0), reading);
    const restored = (cells: string[]) => {
      if (this.#hasApostrophes && !reading.raw)
        for (let at = 0; at < cells.length; at++) cells[at] = restore(cells[at] as string);
      return cells;
    };
    this.#finder = new TableFinder(
      {
        separator: this.separator,
        namesOf: ({ cells }) => restored([...cells]),
        cellsOf: ({ cells }) => restored(cells),
      },
      reading,
    );
    this.columns = this.#finder.columns;
  }

  push(text: string, isLast: boolean): Iterable<Batch> {
    const records = this.#scanner.push(text.slice(this.#hintLength), isLast);
    this.#hintLength = 0;
    this.#hasApostrophes ||= text.includes("'");
    this.mayHoldCommas ||= text.includes(this.separator === ',' ? '"' : ',');
    return this.#finder.push(records, isLast);
  }
}
