// Chooses which columns of a table name its rows, which part them into series, and which are drawn.
import { LegworkError, type Warn } from '../../core/index.js';
import { cellText, type Table } from '../../tables/index.js';
import { type ChartKind, type ChartOptions, shown } from '../options.js';
import { distinctCount, filledCells, holdsQuantities, isNumber, mayHoldDurations, SAMPLE } from './column-kinds.js';
import { FIGURE, isIdentifier, PERIOD } from './column-names.js';
import { guessSeries } from './long-rows.js';
import { holdsDates } from './time-labels.js';

/** The real names of the columns in each part. Only `values` is never empty. */
export interface ChosenColumns {
  label: string[];
  series: string[];
  values: string[];
}

const MOST_NAMED = 8;

/** The fewest leading `candidates` that, with `series`, tell the rows apart; the first alone where all would not. */
function distinguishing(table: Table, candidates: string[], series: string[]): string[] {
  const suffices = (_: string, at: number) =>
    distinctCount(table, [...series, ...candidates.slice(0, at + 1)]) === table.length;
  return candidates.slice(0, Math.max(0, candidates.findIndex(suffices)) + 1);
}

/** Codes are whole and steps rise; fractions in no order are measurements. */
function couldBeAxis(table: Table, name: string): boolean {
  const numbers = table.numbers(name, { onWarning() {} }).filter((number) => number !== null);
  return numbers.every(Number.isInteger) || numbers.every((number, at) => number > (numbers[at - 1] ?? -Infinity));
}

const namesTime = (table: Table, name: string) => PERIOD.test(name) || (!FIGURE.test(name) && holdsDates(table, name));

/** Whether the rows are of a number, a name and a value, such as `threads,program,ms`, with each number under several names. */
function areLongOverNumbers(table: Table, step: string, name: string): boolean {
  const [steps, names] = [distinctCount(table, [step]), distinctCount(table, [name])];
  return (
    names > 1 &&
    steps > 1 &&
    steps * names * 0.75 <= table.length &&
    distinctCount(table, [step, name]) === table.length
  );
}

function guessLabel(table: Table, kind: ChartKind, free: string[], known: Partial<ChosenColumns>): string[] {
  const figure = free.findIndex((name) => FIGURE.test(name));
  if (figure > 0 && free.slice(figure).every((name) => FIGURE.test(name))) return free.slice(0, figure);
  const filled = free.filter((name) => filledCells(table, name).length > 0);
  const quantities = filled.filter((name) => holdsQuantities(table, name));
  const canSpare = known.values !== undefined || quantities.length > 1;
  const names = filled.filter((name) => !quantities.includes(name) || (canSpare && namesTime(table, name)));
  const telling = names.filter((name) => !isIdentifier(name, table.columns));
  // A line runs along the finest dates, wherever their column stands.
  const dated = kind === 'line' || known.series ? telling.filter((name) => holdsDates(table, name)) : [];
  const dates = dated.sort((a, b) => distinctCount(table, [b]) - distinctCount(table, [a])).slice(0, 1);
  const candidates = telling.length > 0 ? [...new Set([...dates, ...telling])] : names;
  const [[step = ''], [name = '']] = [quantities, candidates];
  const mayBeLong = kind === 'line' && quantities.length === 2 && candidates.length === 1 && !names.includes(step);
  if (mayBeLong && !known.series && !known.values && dates.length === 0 && areLongOverNumbers(table, step, name))
    return [step, name];
  if (candidates.length > 0) return distinguishing(table, candidates, known.series ?? []);
  // With numbers only, the first column is the axis, unless it is the count of `uniq -c`.
  const axis = quantities.find((name) => !FIGURE.test(name));
  // A lone row has no axis to run along.
  if (table.length === 1 && !known.values) return [];
  return canSpare && axis !== undefined && (known.series || couldBeAxis(table, axis)) ? [axis] : [];
}

function guessValues(table: Table, free: string[]): string[] {
  const quantities = free.filter((name) => holdsQuantities(table, name));
  const measures = quantities.filter((name) => !isIdentifier(name, table.columns) && !namesTime(table, name));
  const isBareRow = table.length === 1 && free.length === table.columns.length;
  if (measures.length > 0 && !isBareRow) return measures;
  const durations = free.filter((name) => mayHoldDurations(table, name));
  if (durations.length > 0 && !isBareRow) return durations;
  if (quantities.length > 0) return quantities;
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

function leftOutNote(names: string[], mayNameSeries: boolean): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  const listed = names.slice(0, MOST_NAMED).map(shown).join(', ') + more;
  const which = names.length === 1 ? `The column ${listed} is` : `The columns ${listed} are`;
  const series = mayNameSeries ? ', or --series for a line for each name' : '';
  return `${which} left out of the chart; to choose for yourself, give --values (the values option)${series}`;
}

/** Takes the columns that the options name, and guesses the rest. It warns of each that a guess leaves out. */
export function chooseColumns(table: Table, kind: ChartKind, options: ChartOptions, warn: Warn): ChosenColumns {
  const real = (names: ChartOptions['label']) =>
    names === undefined ? undefined : [names].flat().map((name) => table.columns[table.columnIndex(name)] ?? name);
  const without = (...taken: (string[] | undefined)[]) => table.columns.filter((name) => !taken.flat().includes(name));
  const [askedLabel, askedSeries, askedValues] = [options.label, options.series, options.values].map(real);
  const known = { ...(askedSeries && { series: askedSeries }), ...(askedValues && { values: askedValues }) };
  const naming = askedLabel ?? guessLabel(table, kind, without(askedValues, askedSeries), known);
  const mayPart = kind !== 'pie' && !askedSeries && !(askedLabel && askedLabel.length > 1);
  const rest = { naming, free: without(naming, askedValues), values: askedValues };
  const parted = mayPart ? guessSeries(table, rest, kind, Boolean(options.stacked ?? options.percent)) : undefined;
  const { label, series } = parted ?? { label: naming, series: askedSeries ?? [] };
  const values = askedValues ?? guessValues(table, without(naming, series));
  const leftOut = askedValues ? [] : without(label, series, values);
  const repeats = (name: string) => distinctCount(table, [name]) * 2 <= table.length;
  if (leftOut.length > 0) warn(leftOutNote(leftOut, kind === 'line' && series.length === 0 && leftOut.some(repeats)));
  return { label, series, values };
}
