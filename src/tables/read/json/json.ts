import { messageOf } from '../../../core/index.js';
import { type Cell, cellText, toCell } from '../../cells/cell.js';
import { uniqueNames } from '../../cells/columns.js';
import { RecordColumns } from '../../cells/records.js';
import { BATCH_ROWS, type Batch, checkWidth, lineError, type Parser, type ReadContext } from '../options.js';
import { type JsonPiece, JsonScanner } from './json-scanner.js';

/** What `JSON.parse` may spoil: the place of a key such as "2024", and the last digits of a long number. */
const FRAGILE = /"\d+"\s*:|\d{16}/;
/** An array of plain values on a line of its own, with another below it. */
const LINES_OF_ARRAYS = /^\s*\[(?!\s*[[{]).*\][ \t]*[\r\n]\s*\[/;

/** Parsed, a value can take twenty times the memory of its text, so a longer one is taken apart instead. */
const LONGEST_PARSED = 1_000_000;

const isNested = ({ text }: JsonPiece) => text[0] === '{' || text[0] === '[';
const isLong = ({ text }: JsonPiece) => text.length > LONGEST_PARSED;

/** JSON and JSON Lines: records, arrays of cells, or plain values. */
export class JsonParser implements Parser {
  readonly gap = null;
  readonly #keys = new RecordColumns();
  readonly columns = this.#keys.names;
  readonly #reading: ReadContext;
  readonly #scanner: JsonScanner;
  /** Until a second value follows, the first is held: it may be a wrapper such as `{ "data": [...] }`. */
  #mayBeWrapped: boolean;
  #held: JsonPiece | undefined;
  /** The keys under which the cells of an array go. */
  #positions: string[] | undefined;

  constructor(start: string, firstLine: number, reading: ReadContext) {
    const isLines = reading.format === 'jsonl';
    const isArray = start.trimStart().startsWith('[') && !LINES_OF_ARRAYS.test(start);
    this.#reading = reading;
    this.#scanner = new JsonScanner(isArray ? 1 : 0, firstLine, reading);
    this.#mayBeWrapped = !isArray && !isLines;
  }

  *push(text: string, isLast: boolean): Generator<Batch> {
    let batch: Batch = { rows: [], lines: [] };
    for (const piece of this.#records(text, isLast)) {
      const entries = this.#entries(piece);
      if (!entries) continue;
      batch.rows.push(this.#keys.row(entries));
      batch.lines.push(piece.line);
      checkWidth(this.#reading, piece.line, this.columns.length);
      if (batch.rows.length < BATCH_ROWS) continue;
      yield batch;
      batch = { rows: [], lines: [] };
    }
    yield batch;
  }

  *#records(text: string, isLast: boolean): Generator<JsonPiece> {
    for (const piece of this.#scanner.push(text, isLast)) {
      if (this.#held) yield this.#held;
      this.#held = this.#mayBeWrapped ? piece : undefined;
      this.#mayBeWrapped = false;
      if (!this.#held) yield piece;
    }
    if (isLast && this.#held) yield* this.#unwrapped(this.#held);
  }

  /** The records of an object's one list of records; failing that, the object itself. */
  #unwrapped(piece: JsonPiece): Iterable<JsonPiece> {
    if (!isNested(piece)) return [piece];
    if (!isLong(piece)) this.#parse(piece);
    const [list, ...others] = this.#members(piece).filter((member) => this.#isRecords(member));
    return list && others.length === 0 ? this.#inside(list) : [piece];
  }

  #isRecords(list: JsonPiece): boolean {
    if (!/^\[\s*\{/.test(list.text)) return false;
    for (const { text } of this.#inside(list)) if (text[0] !== '{') return false;
    return true;
  }

  /** Undefined for an array that names the columns. */
  #entries(piece: JsonPiece): [string, Cell][] | undefined {
    if (!isNested(piece)) return [['value', this.#cell(piece)]];
    const isArray = piece.text[0] === '[';
    const value = isLong(piece) ? undefined : (this.#parse(piece) as object);
    if (value && !isArray && !FRAGILE.test(piece.text)) {
      return Object.entries(value).map(([key, cell]) => [key, toCell(cell)]);
    }
    const members = this.#members(piece);
    const cells = members.map((member) => this.#cell(member));
    if (!isArray) return cells.flatMap((key, at) => (at % 2 ? [] : [[String(key), cells[at + 1] ?? null]]));
    if (!this.#positions && (this.#reading.header ?? members.every(({ text }) => text[0] === '"'))) {
      this.#positions = uniqueNames(cells.map(cellText));
      this.#keys.row(this.#positions.map((name) => [name, null]));
      return undefined;
    }
    this.#positions ??= [];
    return cells.map((cell, at) => [this.#positions?.[at] ?? `column${at + 1}`, cell]);
  }

  /** A value with nothing lost: a long integer is a bigint, and a nested value that parsing might spoil stays text. */
  #cell(piece: JsonPiece): Cell {
    const { text } = piece;
    if (isNested(piece) && (isLong(piece) || FRAGILE.test(text))) return text;
    const value = this.#parse(piece);
    return /^-?\d+$/.test(text) && !Number.isSafeInteger(value) ? BigInt(text) : toCell(value);
  }

  /** The cells of one row: the items of an array, or the keys and values of an object in turn. */
  #members(row: JsonPiece): JsonPiece[] {
    const members: JsonPiece[] = [];
    const perColumn = row.text[0] === '{' ? 2 : 1;
    for (const member of this.#inside(row)) checkWidth(this.#reading, row.line, members.push(member) / perColumn);
    return members;
  }

  #inside({ text, line }: JsonPiece): Iterable<JsonPiece> {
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
