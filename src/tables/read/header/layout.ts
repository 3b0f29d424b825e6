// Works out from the first records of a file where its table begins, and whether it has a header.
import { quote } from '../../cells/cell.js';
import { kindOf, NEEDS_QUOTES } from '../../values/csv-cells.js';
import { isBlank, isGapMark } from '../../values/gaps.js';
import { commonest } from '../commonest.js';
import { atLine, lineError, type ReadContext } from '../options.js';
import type { TextRecord } from '../text-record.js';

/** Titles are looked for among so many records. */
const MOST_TITLES = 30;
/** The columns and rows that are weighed. */
const WEIGHED = 40;
const YEAR = /^(?:19|20)\d\d$/;
const SUBHEADING = /^(?:open-ended )?response$/i;
const SETTLE = 'give --header or --no-header (the header option)';

/** Whether a record is no row at all. `""` followed by bare separators is our own way to write a row of gaps. */
export function isEmpty({ cells, quoted }: TextRecord): boolean {
  return !cells[0] && quoted !== 1 && cells.every((cell) => cell === '');
}

/** The cells up to the last that holds something. */
export const usedWidth = ({ cells }: TextRecord) => cells.findLastIndex((cell) => cell !== '') + 1;
const filledCount = ({ cells }: TextRecord) => cells.filter((cell) => cell !== '').length;
export const isAllQuoted = (record: TextRecord) => record.quoted === record.cells.length;
export const isPlainWord = (cell: string) => cell !== '' && !NEEDS_QUOTES.test(cell);
const isTelling = (cell: string) => !isBlank(cell) && !isGapMark(cell);

/** The columns in which a record looks like a name above data, like the data below it, or like a year above numbers. */
function weigh(record: TextRecord, below: readonly TextRecord[]) {
  const votes = { name: [] as number[], data: [] as number[], year: [] as number[] };
  for (const [index, cell] of record.cells.slice(0, WEIGHED).entries()) {
    const cells = below.slice(0, WEIGHED).map((row) => row.cells[index] ?? '');
    const values = cells.filter(isTelling);
    const kinds = values.map(kindOf);
    const isUsual = (kind: string) => kinds.filter((other) => other === kind).length * 2 > kinds.length;
    const usual = kinds.length > 0 ? kinds.find(isUsual) : kindOf(cell);
    if (!isTelling(cell) || usual === undefined || usual === 'text') continue;
    const isAboveYears = values.length > 0 && values.every((value) => YEAR.test(value));
    votes[kindOf(cell) !== usual ? 'name' : YEAR.test(cell) && !isAboveYears ? 'year' : 'data'].push(index);
  }
  return votes;
}

/** Whether the data below a record shows it to be a header. */
function isPlainlyHeader([record, ...below]: readonly TextRecord[]): boolean {
  const votes = record && weigh(record, below);
  return votes?.data.length === 0 && votes.name.length + votes.year.length > 0;
}

/** `# host,count` may be a header; a comment has another number of cells than the table, or is a phrase. */
function isComment({ cells, quoted }: TextRecord, last: TextRecord): boolean {
  if (quoted > 0 || !/^(?:#|\/\/)/.test(cells[0] ?? '')) return false;
  return cells.length !== last.cells.length || (cells.length === 1 && /^# \S+ /.test(cells[0] ?? ''));
}

interface Titles {
  count: number;
  isSure: boolean;
}

/** Titles that fill fewer cells than the table. The first record that fills them all ends the search. */
function narrowTitles(records: readonly TextRecord[], isApart: (index: number) => boolean): Titles {
  const width = commonest(records.slice(records.length >> 1).map(usedWidth));
  let titles = { count: 0, isSure: true };
  for (const [index, record] of records.slice(0, MOST_TITLES).entries()) {
    const next = records[index + 1];
    if (!next) break;
    const count = index + 1;
    if (isComment(record, records.at(-1) ?? next)) {
      if (index === titles.count) titles = { ...titles, count };
      continue;
    }
    if (filledCount(record) >= width) break;
    const isAlone = usedWidth(record) === 1 && index === titles.count;
    const isShort = filledCount(record) < filledCount(next);
    if (isApart(index) && (isShort || isAlone)) titles = { count, isSure: true };
    else if (isShort && isPlainlyHeader(records.slice(count))) titles = { count, isSure: isAlone };
    else if (isAlone && (width > 2 || record.cells.length === 1)) titles = { count, isSure: false };
  }
  return titles;
}

/** Lines as wide as the table are titles only if they hold no data, and an empty line and a clear header follow. */
function wideTitles(records: readonly TextRecord[], isApart: (index: number) => boolean): number {
  const count = records.slice(0, MOST_TITLES).findIndex((_, index) => isApart(index)) + 1;
  // In a single column an empty line may be a gap, so there it sets off a title only if it is the only one.
  const isPhraseOverList =
    records.length > 2 &&
    records.every(({ cells }, index) => cells.length === 1 && (index === 0) === isApart(index)) &&
    /\S \S/.test(records[0]?.cells[0] ?? '');
  if (count === 0 || !(isPhraseOverList || isPlainlyHeader(records.slice(count)))) return 0;
  return records.slice(0, count).every((record) => weigh(record, records.slice(count + 1)).data.length === 0)
    ? count
    : 0;
}

/** How many records are titles, comments and export details. `isApart` says whether an empty line follows one. */
export function countTitles(records: readonly TextRecord[], isApart: (index: number) => boolean, reading: ReadContext) {
  const narrow = narrowTitles(records, isApart);
  const count = Math.max(narrow.count, wideTitles(records, isApart));
  const title = records[count - 1];
  if (title && !(narrow.isSure && count === narrow.count)) {
    const text = `${quote(title.cells.find(Boolean))} is taken for a title; if it is not, give --skip 0 or --separator`;
    reading.onWarning(atLine(reading, title.line, text));
  }
  return count;
}

/** Whether the cells at `indexes` count up, as in `Host,1,2,3`. */
function countsUp(record: TextRecord | undefined, indexes: number[]): boolean {
  const values = indexes.map((index) => Number(record?.cells[index]));
  return values.length > 2 && values.every((value, at) => value === Number(values[0]) + at);
}

/** Whether the first record names the columns. With nothing but text to go by, it does. */
export function hasHeader(first: TextRecord, below: readonly TextRecord[], reading: ReadContext): boolean {
  // Our writer marks a header that looks like data by quoting every name, and quotes no other cell without need.
  const isSetInQuotes = isAllQuoted(first) && !below.some((row) => isAllQuoted(row) && row.cells.some(isPlainWord));
  if (isSetInQuotes && first.cells.some(isPlainWord)) return true;
  const { name, data, year } = weigh(first, below);
  if (name.length > 0 || (data.length === 0 && year.length > 1)) return true;
  const cellAt = (index = 0) => `${quote(first.cells[index])} in column ${index + 1}`;
  if (data.length > 0 && !isSetInQuotes && !(countsUp(first, data) && !countsUp(below[0], data))) {
    if (!data.every((index) => YEAR.test(first.cells[index] ?? ''))) return false;
    throw lineError(reading, first.line, `${cellAt(data[0])} could be a column's name or a value; ${SETTLE}`);
  }
  const isRepeat = ({ cells }: TextRecord) =>
    cells.length > 1 && cells.every((cell, index) => cell === first.cells[index]);
  const unlike = below.filter((row) => !isRepeat(row));
  const recurring = first.cells.findIndex((cell, index) => cell && unlike.some((row) => row.cells[index] === cell));
  const doubtful = data[0] ?? year[0] ?? recurring;
  if (doubtful >= 0) {
    const text = `${cellAt(doubtful)} is taken for a column's name; to be sure, ${SETTLE}`;
    reading.onWarning(atLine(reading, first.line, text));
  }
  return true;
}

/** A survey's second row leaves the first column empty, as no answer does, and names a column that the header does not. */
function subheadingIn(header: TextRecord, second: TextRecord, below: readonly TextRecord[]): number | undefined {
  if (second.cells[0] !== '' || below.length === 0 || !below.every(({ cells }) => cells[0])) return undefined;
  if (second.cells.some((cell) => kindOf(cell) !== 'text')) return undefined;
  const isOnce = (cell: string, index: number) => cell !== '' && !below.some(({ cells }) => cells[index] === cell);
  const isUnnamed = second.cells.some((cell, index) => cell !== '' && !header.cells[index]);
  const index = second.cells.findIndex((cell, at) => isOnce(cell, at) && (isUnnamed || SUBHEADING.test(cell)));
  return index < 0 ? undefined : index;
}

/** Warns where the row under the header looks like more of it: units or names, above columns of data. */
export function checkSecondRow(
  header: TextRecord,
  [second, ...below]: readonly TextRecord[],
  reading: ReadContext,
): void {
  if (!second) return;
  const { name, data, year } = weigh(second, below);
  // A word that recurs in its column, such as "pending", is a value.
  const isOnlyWord = (index: number) =>
    kindOf(second.cells[index] ?? '') === 'text' && !below.some(({ cells }) => cells[index] === second.cells[index]);
  // Years are names where the row above does not tell their columns apart.
  const isSpanned = (index: number) => !header.cells[index] || header.cells[index] === header.cells[index - 1];
  // Among units, a dash says that there is none.
  const dash = below.length > 0 && second.cells.length > 1 && second.cells.every(isBlank) ? usedWidth(second) - 1 : -1;
  const index = name.find(isOnlyWord) ?? year.find(isSpanned) ?? subheadingIn(header, second, below) ?? dash;
  if (index < 0 || data.length > 0) return;
  const flags = `${header.line > 1 ? `--skip ${header.line - 1} ` : ''}--header-rows 2 (the headerRows option)`;
  const advice = `if this row is units or more of the header, give ${flags}, and if not, --header-rows 1`;
  const text = `${quote(second.cells[index])} in column ${index + 1} is taken for a value; ${advice}`;
  reading.onWarning(atLine(reading, second.line, text));
}

/** One name for each column from the rows of a header. A merged cell is saved as its text with empty cells after it. */
export function joinedNames(rows: readonly string[][]): string[] {
  const names = new Array<string>(Math.max(...rows.map((cells) => cells.length))).fill('');
  for (const cells of rows.toReversed()) {
    let spanning = '';
    for (const [index, lower] of names.entries()) {
      const part = cells[index] || (lower && spanning);
      names[index] = part && lower ? `${part} ${lower}` : part || lower;
      spanning = lower && part;
    }
  }
  return names;
}
