// Chooses which columns of a table name its rows, and which are drawn.
import { LegworkError } from '../../core/index.js';
import { type Cell, cellText, Table } from '../../tables/index.js';
import { type ChartOptions, shown } from '../options.js';

const SAMPLE = 50;
/** Numbers that tell rows apart, and measure nothing. */
const IDENTIFIER = /^(|#|no\.?|key|index|ext|extension|phone|zip|port|(.*[ _-])?id)$/i;
const PERIOD = /^(year|quarter|month|week|day|date|hour|minute)$/i;
/** The names that a tally gives its figures. All columns before the first of them are its groups. */
const FIGURE = /^(count|(sum|mean|min|max) of .+)$/;

/** Beside "Yes", "No" is an answer and not a serial number. */
const isIdentifier = (table: Table, name: string) =>
  IDENTIFIER.test(name) && !(/^no$/i.test(name) && table.columns.some((other) => /^yes$/i.test(other)));

/** Whether one cell reads as a number. */
export function isNumber(cell: Cell): boolean {
  return new Table(['cell'], [[cell]]).isNumeric('cell');
}

/** Whether a column is meant as quantities. One with a few bad cells is, so that they are reported, not passed over. */
function holdsQuantities(table: Table, name: string): boolean {
  const cells = table.column(name).filter((cell) => cellText(cell).trim() !== '');
  if (cells.some((cell) => typeof cell === 'string' && /^0\d+$/.test(cell))) return false;
  if (table.isNumeric(name)) return true;
  const sample = cells.slice(0, SAMPLE);
  return name !== table.columns[0] && sample.length > 0 && sample.filter(isNumber).length * 2 >= sample.length;
}

/** The fewest leading columns of `candidates` that tell the rows apart; the first alone where all would not. */
function distinguishing(table: Table, candidates: string[]): string[] {
  let keys = table.rows.map(() => '');
  for (const [at, name] of candidates.entries()) {
    keys = table.column(name).map((cell, row) => `${keys[row]}\0${cellText(cell)}`);
    if (new Set(keys).size === keys.length) return candidates.slice(0, at + 1);
  }
  return candidates.slice(0, 1);
}

/** Codes are whole and steps rise; fractions in no order are measurements. */
function couldBeAxis(table: Table, name: string): boolean {
  const numbers = table.numbers(name, { onWarning() {} }).filter((number) => number !== null);
  return numbers.every(Number.isInteger) || numbers.every((number, at) => number > (numbers[at - 1] ?? -Infinity));
}

function guessLabel(table: Table, free: string[], valuesKnown: boolean): string[] {
  const figure = free.findIndex((name) => FIGURE.test(name));
  if (figure > 0 && free.slice(figure).every((name) => FIGURE.test(name))) return free.slice(0, figure);
  const filled = free.filter((name) => table.column(name).some((cell) => cellText(cell).trim() !== ''));
  const quantities = filled.filter((name) => holdsQuantities(table, name));
  const canSpare = valuesKnown || quantities.length > 1;
  const names = filled.filter((name) => !quantities.includes(name) || (canSpare && PERIOD.test(name)));
  const telling = names.filter((name) => !isIdentifier(table, name));
  if (names.length > 0) return distinguishing(table, telling.length > 0 ? telling : names);
  // With numbers only, the first column is the axis, unless it is the count of `uniq -c`.
  const axis = quantities.find((name) => !FIGURE.test(name));
  // A lone row has no axis to run along.
  if (table.length === 1 && !valuesKnown) return [];
  return canSpare && axis !== undefined && couldBeAxis(table, axis) ? [axis] : [];
}

function guessValues(table: Table, free: string[]): string[] {
  const quantities = free.filter((name) => holdsQuantities(table, name));
  const measures = quantities.filter((name) => !isIdentifier(table, name) && !PERIOD.test(name));
  const isBareRow = table.length === 1 && free.length === table.columns.length;
  if (quantities.length > 0) return measures.length > 0 && !isBareRow ? measures : quantities;
  // Reading this column names the cell that is at fault.
  const doubtful = free.findLast((name) => table.column(name).slice(0, SAMPLE).some(isNumber));
  if (doubtful !== undefined) return [doubtful];
  const last = table.columns.at(-1) ?? '';
  throw new LegworkError(
    'BAD_INPUT',
    `There is no column of numbers to chart: ${shown(last)} begins with ${shown(cellText(table.column(last)[0]))}, ` +
      'which is not a number. To chart how often each value occurs, tally the rows first',
  );
}

/** The real names of the label columns, which may be none, and of the value columns. */
export function chooseColumns(table: Table, options: ChartOptions): { label: string[]; values: string[] } {
  const real = (names: ChartOptions['label']) =>
    names === undefined ? undefined : [names].flat().map((name) => table.columns[table.columnIndex(name)] ?? name);
  const without = (taken: string[] = []) => table.columns.filter((name) => !taken.includes(name));
  const values = real(options.values);
  const label = real(options.label) ?? guessLabel(table, without(values), values !== undefined);
  return { label, values: values ?? guessValues(table, without(label)) };
}
