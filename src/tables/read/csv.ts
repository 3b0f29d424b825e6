import { countOption, LegworkError, plural } from '../../core/index.js';
import { quote } from '../cells/cell.js';
import { uniqueNames } from '../cells/columns.js';
import { restore } from '../values/csv-cells.js';
import { readingsOf } from '../values/number-text.js';
import { type CsvRecord, CsvScanner } from './csv-scanner.js';
import { checkSecondRow, countTitles, hasHeader, isEmpty, joinedNames, usedWidth } from './layout.js';
import { sampleOf } from './lines.js';
import { atLine, type Batch, lineError, type Parser, type Reading } from './options.js';
import { commonest, findSeparator } from './separator.js';

/** The records from which the layout of a file is worked out. */
const SAMPLE_RECORDS = 100;
/** Excel's first line that names the separator. */
const HINT = /^sep=([^"\r\n])[,;\t]*(?:\r\n?|\n|$)/i;
const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|totaal|totale):?$/i;
/** Stands in for the separator of a file with one column: no line holds it. */
const NONE = '\n';

/** CSV and TSV, with whatever stands above the table. */
export class CsvParser implements Parser {
  readonly columns: string[] = [];
  readonly gap = '';
  readonly separator: string;
  readonly #reading: Reading;
  readonly #scanner: CsvScanner;
  #hintLength: number;
  /** The first records, until there are enough to show the layout. */
  #held: CsvRecord[] | undefined = [];
  #last: CsvRecord | undefined;

  constructor(start: string, firstLine: number, reading: Reading) {
    const [hint = '', hinted] = HINT.exec(start) ?? [];
    const given = reading.separator ?? hinted ?? (reading.format === 'tsv' ? '\t' : undefined);
    if (given !== undefined && (given.length !== 1 || /["\r\n]/.test(given))) {
      throw new LegworkError('BAD_INPUT', `The separator is one character, such as ";" or a tab, not ${quote(given)}`);
    }
    this.separator = given ?? findSeparator(sampleOf(start), reading.quotes !== false) ?? NONE;
    this.#reading = reading;
    this.#hintLength = hint.length;
    this.#scanner = new CsvScanner(this.separator, firstLine + (hint ? 1 : 0), reading);
  }

  push(text: string, isLast: boolean): Batch[] {
    let records = this.#scanner.push(text.slice(this.#hintLength), isLast);
    this.#hintLength = 0;
    if (this.#held) {
      // One empty record stands for a run of them.
      for (const record of records) {
        const before = this.#held.at(-1);
        if (!isEmpty(record) || (before && !isEmpty(before))) this.#held.push(record);
      }
      if (this.#held.length < SAMPLE_RECORDS && !isLast) return [];
      records = this.#takeHeader(this.#held);
      this.#held = undefined;
    }
    const batch: Batch = { rows: [], lines: [] };
    for (const record of records) {
      if (isEmpty(record)) continue;
      if (record.cells.length > this.columns.length) this.#fit(record);
      batch.rows.push(this.#restored(record.cells));
      batch.lines.push(record.line);
      this.#last = record;
    }
    if (isLast) this.#checkTotals();
    return [batch];
  }

  /** Names the columns, and returns the records that are data. */
  #takeHeader(all: CsvRecord[]): CsvRecord[] {
    const reading = this.#reading;
    const start = all.slice(0, SAMPLE_RECORDS);
    const filled = start.filter((record) => !isEmpty(record));
    const isApart = (at: number) =>
      at + 1 < filled.length && start[start.indexOf(filled[at] as CsvRecord) + 1] !== filled[at + 1];
    const headerRows = countOption('headerRows', reading.headerRows, 1);
    const isTitled = reading.skip === undefined && headerRows === 1;
    const records = filled.slice(isTitled ? countTitles(filled, isApart, reading) : 0);
    const [first, ...below] = records;
    if (!first) return [];
    const isHeaded = reading.header ?? (reading.headerRows !== undefined || hasHeader(first, below, reading));
    // Spreadsheets leave empty columns at the right.
    const widest = Math.max(1, ...records.map(usedWidth));
    if (!isHeaded) {
      const usual = Math.min(widest, commonest(records.map(({ cells }) => cells.length)));
      this.columns.push(...uniqueNames(new Array<string>(usual).fill('')));
      return all.slice(all.indexOf(first));
    }
    if (reading.headerRows === undefined) checkSecondRow(first, below, reading);
    const header = records.slice(0, headerRows);
    this.columns.push(...uniqueNames(joinedNames(header.map(({ cells }) => this.#restored(cells.slice(0, widest))))));
    return all.slice(all.indexOf(header.at(-1) ?? first) + 1);
  }

  #restored(cells: string[]): string[] {
    if (!this.#reading.raw) for (let at = 0; at < cells.length; at++) cells[at] = restore(cells[at] as string);
    return cells;
  }

  /** Cells beyond the header mostly mean a separator in an unquoted cell, which puts every later value in the wrong column. */
  #fit(record: CsvRecord): void {
    const { columns } = this;
    const width = usedWidth(record);
    if (width > columns.length && !this.#reading.ragged) {
      const extra = `column ${width} holds ${quote(record.cells[width - 1])}`;
      const advice = `put quotes around a cell that holds ${quote(this.separator)}, or keep the extra cells with --ragged`;
      const text = `${extra}, but the table has ${plural(columns.length, 'column')}; ${advice} (the ragged option)`;
      throw lineError(this.#reading, record.line, text);
    }
    if (width > columns.length) {
      columns.push(...uniqueNames(Array.from({ length: width }, (_, at) => columns[at] ?? '')).slice(columns.length));
    }
    record.cells.length = columns.length;
  }

  #checkTotals(): void {
    const [label = '', ...figures] = this.#last?.cells.filter(Boolean) ?? [];
    if (!this.#last || this.#reading.skipLast !== undefined) return;
    if (!TOTAL.test(label) || figures.length === 0 || !figures.every(readingsOf)) return;
    const text = `the row ${quote(label)} counts like any other; leave it out with --skip-last 1 (the skipLast option)`;
    this.#reading.onWarning(atLine(this.#reading, this.#last.line, text));
  }
}
