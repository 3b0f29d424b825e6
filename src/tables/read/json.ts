import { messageOf } from '../../core/index.js';
import { type Cell, cellText, toCell } from '../cell.js';
import { uniqueNames } from '../columns.js';
import { RecordColumns } from '../records.js';
import { type JsonPiece, JsonScanner } from './json-scanner.js';
import { type Batch, checkWidth, lineError, type Parser, type Reading } from './options.js';

/** What `JSON.parse` may spoil: the place of a key such as "2024", and the last digits of a long number. */
const FRAGILE = /"\d+"\s*:|\d{16}/;
/** An array of plain values on a line of its own, with another below it. */
const LINES_OF_ARRAYS = /^\s*\[(?!\s*[[{]).*\][ \t]*[\r\n]\s*\[/;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isRecords = (value: unknown) =>
  Array.isArray(value) && value.length > 0 && value.every((item) => isObject(item) && !Array.isArray(item));

function exactCell(text: string): Cell {
  const value: unknown = JSON.parse(text);
  if (/^-?\d+$/.test(text) && !Number.isSafeInteger(value)) return BigInt(text);
  return isObject(value) && FRAGILE.test(text) ? text : toCell(value);
}

/** JSON and JSON Lines: records, arrays of cells, or plain values. */
export class JsonParser implements Parser {
  readonly gap = null;
  readonly #keys = new RecordColumns();
  readonly columns = this.#keys.names;
  readonly #reading: Reading;
  readonly #scanner: JsonScanner;
  /** Until a second value follows, the first may be a wrapper such as `{ "data": [...] }`. */
  #held: JsonPiece[] | undefined;
  /** The keys under which the cells of an array go. */
  #positions: string[] | undefined;

  constructor(start: string, firstLine: number, reading: Reading) {
    const isLines = reading.format === 'jsonl';
    const isArray = start.trimStart().startsWith('[') && !LINES_OF_ARRAYS.test(start);
    this.#reading = reading;
    this.#scanner = new JsonScanner(isArray ? 1 : 0, firstLine, reading);
    this.#held = isArray || isLines ? undefined : [];
  }

  push(text: string, isLast: boolean): Batch {
    let pieces = this.#scanner.push(text, isLast);
    if (this.#held) {
      pieces = this.#held.concat(pieces);
      this.#held = pieces.length < 2 ? pieces : undefined;
      if (this.#held) pieces = isLast ? pieces.flatMap((piece) => this.#unwrapped(piece)) : [];
    }
    const batch: Batch = { rows: [], lines: [] };
    for (const piece of pieces) {
      const entries = this.#entries(piece);
      if (!entries) continue;
      batch.rows.push(this.#keys.row(entries));
      batch.lines.push(piece.line);
      checkWidth(this.#reading, piece.line, this.columns.length);
    }
    return batch;
  }

  /** The records of an object's one list of records; failing that, the object itself. */
  #unwrapped(piece: JsonPiece): JsonPiece[] {
    if (!isObject(this.#parse(piece))) return [piece];
    const [list, ...others] = this.#inside(piece).filter((member) => isRecords(JSON.parse(member.text)));
    return list && others.length === 0 ? this.#inside(list) : [piece];
  }

  /** Undefined for an array that names the columns. */
  #entries(piece: JsonPiece): [string, Cell][] | undefined {
    const value = this.#parse(piece);
    if (!isObject(value)) return [['value', exactCell(piece.text)]];
    if (!Array.isArray(value) && !FRAGILE.test(piece.text)) {
      return Object.entries(value).map(([key, cell]) => [key, toCell(cell)]);
    }
    const cells = this.#inside(piece).map(({ text }) => exactCell(text));
    if (!Array.isArray(value))
      return cells.flatMap((key, at) => (at % 2 ? [] : [[String(key), cells[at + 1] ?? null]]));
    if (!this.#positions && (this.#reading.header ?? value.every((cell) => typeof cell === 'string'))) {
      this.#positions = uniqueNames(cells.map(cellText));
      checkWidth(this.#reading, piece.line, this.#keys.row(this.#positions.map((name) => [name, null])).length);
      return undefined;
    }
    this.#positions ??= [];
    return cells.map((cell, at) => [this.#positions?.[at] ?? `column${at + 1}`, cell]);
  }

  #inside({ text, line }: JsonPiece): JsonPiece[] {
    return new JsonScanner(1, line, this.#reading).push(text, true);
  }

  #parse({ text, line }: JsonPiece): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      const advice = 'correct it, or name another format with --input-format (the format option)';
      throw lineError(this.#reading, line, `the value that begins here is not JSON (${messageOf(error)}); ${advice}`);
    }
  }
}
