import { type Cell, cellText } from '../../cells/cell.js';
import { checkWidth, lineError, type ReadContext } from '../options.js';
import type { TextRecord } from '../text-record.js';
import { damaged, type XmlHandler } from './archive.js';
import { type CellFormat, formattedCell } from './cell-formats.js';
import { RichText, unescaped, type WorkbookContents } from './contents.js';

/** A row of a worksheet. Its text is for finding the header, and cells stored as text count as quoted. */
export interface SheetRecord extends TextRecord {
  values: Cell[];
}

/** They take no room in the file, so its size is no bound on them. */
const MOST_EMPTY_CELLS = 100_000_000;

/** 0 for `A7`, 27 for `AB7`. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 0x41; at++) column = column * 26 + (address.charCodeAt(at) & 0x1f);
  return column - 1;
}

/** Turns the XML of a worksheet into records. */
export class SheetScanner implements XmlHandler {
  /** The currency in which each column's numbers are shown, or empty where they have none or several. */
  readonly units: string[] = [];
  /** The address of each formula that was saved without its result, up to a few. */
  readonly unsolved: string[] = [];
  /** The lowest of the merged ranges that span rows, such as `A2:A5`, and its first row. */
  mergedDown = { range: '', line: 0 };
  readonly #contents: WorkbookContents;
  readonly #reading: ReadContext;
  readonly #inlineText = new RichText();
  #records: SheetRecord[] = [];
  #row: SheetRecord = { cells: [], values: [], line: 0, quoted: 0 };
  #lastFilledLine = 0;
  #emptyCells = 0;
  #column = -1;
  #cell: Record<string, string> = {};
  #stored = '';
  #hasFormula = false;

  constructor(contents: WorkbookContents, reading: ReadContext) {
    this.#contents = contents;
    this.#reading = reading;
  }

  /** The records since the last call. One empty record stands for each run of empty rows. */
  take(): SheetRecord[] {
    const records = this.#records;
    this.#records = [];
    return records;
  }

  open(name: string, attributes: Record<string, string>): void {
    if (name === 'c') {
      this.#cell = attributes;
      this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
      this.#stored = '';
      this.#hasFormula = false;
    } else if (name === 'row') {
      const line = Number(attributes.r ?? this.#row.line + 1);
      if (!(line > 0 && line < 2 ** 24)) throw damaged(this.#reading, `it has a row ${attributes.r}`);
      this.#row = { cells: [], values: [], line, quoted: 0 };
      this.#column = -1;
    } else if (name === 'f') this.#hasFormula = true;
    else if (name === 'mergeCell') {
      const [range = '', top, bottom] = /^\D+(\d+):\D+(\d+)$/.exec(attributes.ref ?? '') ?? [];
      if (top !== bottom && Number(top) > this.mergedDown.line) this.mergedDown = { range, line: Number(top) };
    } else this.#inlineText.open(name);
  }

  close(name: string, text: string): void {
    if (name === 'v') this.#stored = text;
    else if (name === 'c') this.#endCell();
    else if (name === 'row') this.#endRow();
    else this.#inlineText.close(name, text);
  }

  #endCell(): void {
    const value = this.#value();
    const row = this.#row;
    if (value === null || value === '') return;
    if (this.#column < 0) throw damaged(this.#reading, `it has a cell ${this.#cell.r}`);
    checkWidth(this.#reading, row.line, this.#column + 1);
    this.#emptyCells += this.#column - row.cells.length;
    if (this.#emptyCells > MOST_EMPTY_CELLS) {
      const problem = `more than ${MOST_EMPTY_CELLS} empty cells lie between the filled ones; remove the far columns`;
      throw lineError(this.#reading, row.line, problem, 'LIMIT');
    }
    while (row.cells.length < this.#column) {
      row.cells.push('');
      row.values.push(null);
    }
    const text = cellText(value).trim();
    // The format "Text" keeps spaces around a value, as quotes do in CSV.
    const isVerbatim = typeof value !== 'string' || this.#format()?.kind === 'text';
    row.values[this.#column] = isVerbatim ? value : text;
    row.cells[this.#column] = text;
    if (['s', 'str', 'inlineStr'].includes(this.#cell.t ?? '') && text) row.quoted++;
  }

  #endRow(): void {
    const { line, cells } = this.#row;
    if (line <= (this.#reading.skip ?? 0) || !cells.some(Boolean)) return;
    const firstEmpty = this.#lastFilledLine + 1;
    if (line > firstEmpty) this.#records.push({ cells: [], values: [], line: firstEmpty, quoted: 0 });
    this.#records.push(this.#row);
    this.#lastFilledLine = line;
  }

  #format(): CellFormat | undefined {
    return this.#contents.formats[Number(this.#cell.s ?? 0)];
  }

  #value(): Cell {
    const { t: type, r: address = `row ${this.#row.line}` } = this.#cell;
    const stored = this.#stored;
    if (type === 'inlineStr') return this.#inlineText.take() || stored;
    if (type === 'str' || type === 'e') return unescaped(stored);
    if (stored === '') {
      if (this.#hasFormula && this.unsolved.length < 3) this.unsolved.push(address);
      return null;
    }
    if (type === 'b') return stored === '1' || stored === 'true';
    if (type === 'd') return stored.replace(/T00:00:00(?:\.0+)?$/, '').replace('T', ' ');
    const value = type === 's' ? this.#contents.sharedStrings[Number(stored)] : Number(stored);
    if (typeof value === 'string') return value;
    if (value === undefined || !Number.isFinite(value)) throw damaged(this.#reading, `the value in ${address} is lost`);
    const format = this.#format();
    if (format?.kind === 'number' && format.unit) {
      this.units[this.#column] = (this.units[this.#column] ?? format.unit) === format.unit ? format.unit : '';
    }
    return formattedCell(value, format, this.#contents.from1904);
  }
}
