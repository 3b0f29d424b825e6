import { type Cell, cellText } from '../../cells/cell.js';
import type { CsvRecord } from '../csv-scanner.js';
import { checkWidth, type Reading } from '../options.js';
import { damaged, type XmlHandler } from './archive.js';
import { formattedCell } from './cell-formats.js';
import { RichText, unescaped, type WorkbookContents } from './contents.js';

/** A row of a worksheet. Its text is for finding the header, and cells stored as text count as quoted. */
export interface SheetRecord extends CsvRecord {
  values: Cell[];
}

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
  /** Ranges such as `A2:A5`, which span rows. */
  readonly mergedDown: string[] = [];
  readonly #contents: WorkbookContents;
  readonly #reading: Reading;
  readonly #inlineText = new RichText();
  #records: SheetRecord[] = [];
  #row: SheetRecord = { cells: [], values: [], line: 0, quoted: 0 };
  #lastFilledLine = 0;
  #column = -1;
  #cell: Record<string, string> = {};
  #stored = '';
  #hasFormula = false;

  constructor(contents: WorkbookContents, reading: Reading) {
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
    else if (name === 'mergeCell' && !/^\D+(\d+):\D+\1$/.test(attributes.ref ?? '')) {
      this.mergedDown.push(attributes.ref ?? '');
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
    while (row.cells.length < this.#column) {
      row.cells.push('');
      row.values.push(null);
    }
    row.values[this.#column] = value;
    row.cells[this.#column] = cellText(value).trim();
    if (['s', 'str', 'inlineStr'].includes(this.#cell.t ?? '') && row.cells[this.#column]) row.quoted++;
  }

  #endRow(): void {
    const { line, cells } = this.#row;
    if (line <= (this.#reading.skip ?? 0) || !cells.some(Boolean)) return;
    const firstEmpty = this.#lastFilledLine + 1;
    if (line > firstEmpty) this.#records.push({ cells: [], values: [], line: firstEmpty, quoted: 0 });
    this.#records.push(this.#row);
    this.#lastFilledLine = line;
  }

  #value(): Cell {
    const { t: type, s: style = '0', r: address = `row ${this.#row.line}` } = this.#cell;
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
    const format = this.#contents.formats[Number(style)];
    if (format?.kind === 'number' && format.unit) {
      this.units[this.#column] = (this.units[this.#column] ?? format.unit) === format.unit ? format.unit : '';
    }
    return formattedCell(value, format, this.#contents.from1904);
  }
}
