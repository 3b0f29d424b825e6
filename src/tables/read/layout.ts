// Works out from the first records of a file where its table begins, and whether it has a header.
import { quote } from '../cell.js';
import { kindOf, NEEDS_QUOTES } from '../csv-cells.js';
import { isBlank } from '../number-text.js';
import type { CsvRecord } from './csv-scanner.js';
import { atLine, lineError, type Reading } from './options.js';
import { commonest } from './separator.js';

/** Titles are looked for among so many records. */
const MOST_TITLES = 20;
/** The columns and rows that are weighed. */
const WEIGHED = 40;
const YEAR = /^(?:19|20)\d\d$/;
const SETTLE = 'give --header or --no-header (the header option)';

/** Whether a record is no row at all. `""` followed by bare separators is our own way to write a row of gaps. */
export function isEmpty({ cells, quoted }: CsvRecord): boolean {
  return quoted !== 1 && cells.every((cell) => cell === '');
}

/** The cells up to the last that holds something. */
export const usedWidth = ({ cells }: CsvRecord) => cells.findLastIndex((cell) => cell !== '') + 1;
const filledCount = ({ cells }: CsvRecord) => cells.filter((cell) => cell !== '').length;
const isAllQuoted = (record: CsvRecord) => record.quoted === record.cells.length;
const isPlainWord = (cell: string) => cell !== '' && !NEEDS_QUOTES.test(cell);

/** The columns in which a record looks like a name above data, like the data below it, or like a year above numbers. */
function weigh(record: CsvRecord, below: readonly CsvRecord[]) {
  const votes = { name: [] as number[], data: [] as number[], year: [] as number[] };
  for (const [index, cell] of record.cells.slice(0, WEIGHED).entries()) {
    if (isBlank(cell)) continue;
    const cells = below
      .slice(0, WEIGHED)
      .flatMap(({ cells }) => (isBlank(cells[index] ?? '') ? [] : (cells[index] ?? [])));
    const kinds = cells.map(kindOf);
    const own = kindOf(cell);
    const usual =
      kinds.length === 0 ? own : kinds.find((kind) => kinds.filter((k) => k === kind).length * 2 > kinds.length);
    if (usual === undefined || usual === 'text') continue;
    if (own !== usual) votes.name.push(index);
    else if (YEAR.test(cell) && !(cells.length > 0 && cells.every((other) => YEAR.test(other)))) votes.year.push(index);
    else votes.data.push(index);
  }
  return votes;
}

/** How many of the records are titles, comments and export details above the table. */
export function countTitles(
  records: readonly CsvRecord[],
  isApart: (index: number) => boolean,
  reading: Reading,
): number {
  const width = commonest(records.slice(-Math.ceil(records.length / 2)).map(usedWidth));
  const isHeader = (index: number) => {
    const record = records[index];
    const votes = record && weigh(record, records.slice(index + 1));
    return Boolean(votes && votes.data.length === 0 && votes.name.length + votes.year.length > 0);
  };
  const isComment = (record: CsvRecord, next: CsvRecord) =>
    record.quoted === 0 && /^(#|\/\/)/.test(record.cells[0] ?? '') && record.cells.length !== next.cells.length;
  let count = 0;
  let isSure = true;
  for (const [index, record] of records.slice(0, MOST_TITLES).entries()) {
    const next = records[index + 1];
    if (!next) break;
    const isShort = filledCount(record) < width && filledCount(record) < filledCount(next);
    const isAlone = usedWidth(record) === 1 && width > 1;
    const isSetOff = isApart(index) || isHeader(index + 1);
    if (index === count && (isComment(record, records.at(-1) ?? next) || (width === 1 && isRemark(record)))) count++;
    else if (isAlone && (index === count || isSetOff) && (isSetOff || width > 2 || record.cells.length === 1)) {
      count = index + 1;
      isSure = isSetOff;
    } else if (isApart(index) ? isShort || (index < 2 && isHeader(index + 1)) : isShort && isHeader(index + 1)) {
      count = index + 1;
      isSure = isApart(index) && isShort;
    } else if (filledCount(record) >= width && (width > 2 || isHeader(index) || index > count)) break;
  }
  const title = records[count - 1];
  if (title && !isSure) {
    const text = `${quote(title.cells.find(Boolean))} is taken for a title; if not, give --skip 0 or --separator`;
    reading.onWarning(atLine(reading, title.line, text));
  }
  return count;
}

/** In a file of one column, only a comment in words can be told from the header. */
function isRemark(record: CsvRecord): boolean {
  return record.quoted === 0 && /^# \S+ /.test(record.cells[0] ?? '');
}

/** Whether names count up, as in `0,1,2` or `Host,1,2,3`. */
function countsUp(cells: string[]): boolean {
  return cells.length > 2 && cells.every((cell, index) => cell === String(Number(cells[0]) + index));
}

/** Whether the first record names the columns. With nothing but text to go by, it does. */
export function hasHeader(first: CsvRecord, below: readonly CsvRecord[], reading: Reading): boolean {
  const isSetInQuotes = isAllQuoted(first) && !below.some((row) => isAllQuoted(row) && row.cells.some(isPlainWord));
  if (isSetInQuotes && first.cells.some(isPlainWord)) return true;
  const { name, data, year } = weigh(first, below);
  if (name.length > 0 || countsUp(data.map((index) => first.cells[index] ?? ''))) return true;
  const doubt = (index = 0) => `${quote(first.cells[index])} in column ${index + 1}`;
  if (data.length > 0) {
    if (!isSetInQuotes && !data.every((index) => YEAR.test(first.cells[index] ?? ''))) return false;
    throw lineError(reading, first.line, `${doubt(data[0])} could be a column's name or a value; ${SETTLE}`);
  }
  if (year.length === 1) {
    reading.onWarning(
      atLine(reading, first.line, `${doubt(year[0])} is taken for a column's name; to be sure, ${SETTLE}`),
    );
  }
  return true;
}
