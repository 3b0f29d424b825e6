// Makes the table that a tally gives.
import { LegworkError, type Warn } from '../../core/index.js';
import { type Cell, quote } from '../cells/cell.js';
import { columnIndex, findColumn, listOf, uniqueNames } from '../cells/columns.js';
import { formFor, isMoney, type NumberForm, type NumberForms } from '../values/numbers/display.js';
import { durationText, isDurationUnit } from '../values/numbers/duration.js';
import {
  quietly,
  rowOrder,
  type SortValues,
  sortedIndexes,
  sortKeysOf,
  sortValues,
  timeValues,
} from '../values/order.js';
import type { Origin } from '../values/origin.js';
import {
  alongScale,
  type GroupFigures,
  type LabelledGroup,
  OTHER,
  ranked,
  regrouped,
  withRest,
  withTopAt,
} from './arrange.js';
import { crossTable } from './cross-table.js';
import type { TallyOptions } from './options.js';
import type { ScaleSteps } from './scale.js';

/** A figure that is worked out for each group. */
export interface ResultFigure {
  name: string;
  /** The column that it is worked out from. The count has none. */
  source?: { name: string; unit: string; hasFractions: boolean; isMean: boolean };
  figure(group: number): number | null;
}

export interface TalliedGroups {
  /** The columns that were grouped by, of which the last is the one `across`, if there is one. */
  names: readonly string[];
  entries: LabelledGroup[];
  figures: GroupFigures;
  outputs: ResultFigure[];
  /** The column that is grouped by periods or by ranges. */
  scale: { place: number; steps: ScaleSteps } | undefined;
  top: number;
  maxGroups: number;
  origin: Origin & { onWarning: Warn };
}

export interface TallyResult {
  columns: string[];
  rows: Cell[][];
  forms: NumberForms;
}

/** `pivot` has its rows as they first appear, where a tally has the largest first. */
export type ResultOptions = TallyOptions & { isPivot?: boolean };

/** The columns of the result that hold one output's figures. */
interface FigureColumn {
  name: string;
  output: ResultFigure;
  values: (number | null)[];
}

function arranged(
  { names, entries, figures, scale, top, maxGroups, origin }: TalliedGroups,
  isAcross: boolean,
): LabelledGroup[] {
  if (!scale && !isAcross) return withRest(ranked(entries, figures, origin), top, figures);
  const inSteps = (labels: Cell[]) =>
    scale && labels[scale.place] !== null
      ? labels.with(scale.place, scale.steps.stepOf(labels[scale.place] ?? null))
      : labels;
  let result = scale ? regrouped(entries, inSteps, figures) : entries;
  const free = [...names.keys()].filter((place) => place !== scale?.place);
  // `top` cuts the rows of a cross-table, unless those are periods, and then its columns.
  const cut = isAcross && free.length > 1 ? free.filter((place) => place < names.length - 1) : free;
  if (top < Infinity && cut.length > 0) result = withTopAt(result, cut, top, figures, origin);
  if (!scale) return result;
  result = alongScale(result, scale.place, scale.steps, figures, maxGroups);
  return top < Infinity && cut.length === 0 ? withRest(ranked(result, figures, origin), top, figures) : result;
}

/** The rows of a cross-table: in the order of time if they have one, else largest first, with "Other" last. */
function rowsDown(
  entries: LabelledGroup[],
  { names, figures, scale, top, origin }: TalliedGroups,
  isPivot = false,
): LabelledGroup[] {
  const down = regrouped(entries, (labels) => labels.slice(0, -1), figures);
  if (scale && scale.place < names.length - 1) return down;
  const cells = down.map(({ labels }) => labels[0] ?? null);
  const times = quietly(timeValues, cells, origin);
  if (times) return sortedIndexes(down.length, [rowOrder(cells, times)]).map((index) => down[index] as LabelledGroup);
  if (isPivot) return down;
  const isRest = ({ labels }: LabelledGroup) => Number(top < Infinity && labels.every((label) => label === OTHER));
  return ranked(down, figures, origin).sort((a, b) => isRest(a) - isRest(b));
}

function laidOut(tallied: TalliedGroups, options: ResultOptions): { labels: Cell[][]; columns: FigureColumn[] } {
  const { names, outputs, scale, origin } = tallied;
  const entries = arranged(tallied, options.across !== undefined);
  if (options.across === undefined) {
    const valuesOf = (output: ResultFigure) => entries.map(({ group }) => output.figure(group));
    const columns = outputs.map((output) => ({ name: output.name, output, values: valuesOf(output) }));
    return { labels: entries.map(({ labels }) => labels), columns };
  }
  const output = outputs[0] as ResultFigure;
  const down = rowsDown(entries, tallied, options.isPivot);
  const { headings, rows } = crossTable(entries, down, scale?.place === names.length - 1, origin);
  // No rows is a count of zero, but it is no sum or mean.
  const figureOf = (group: number | undefined) =>
    group === undefined ? (output.source ? null : 0) : output.figure(group);
  const columns = headings.map((name, at) => ({
    name,
    output,
    values: rows.map(({ groups }) => figureOf(groups[at])),
  }));
  return { labels: rows.map(({ labels }) => labels), columns };
}

/** The order that `sort` asks for. A figure may be named by its column alone, as `Pay` for `sum of Pay`. */
function askedOrder(
  names: string[],
  labels: Cell[][],
  columns: FigureColumn[],
  tallied: TalliedGroups,
  options: TallyOptions,
) {
  const { origin, scale, top } = tallied;
  const width = names.length - columns.length;
  const comparisons = sortKeysOf('tally', options.sort, options).map(({ column, descending }) => {
    const source = findColumn(
      columns.map(({ output }) => output.source?.name ?? ''),
      column,
    );
    const place =
      findColumn(names, column) < 0 && source >= 0 ? width + source : columnIndex(names, column, 'the tally');
    const figures = columns[place - width]?.values;
    const cells = figures ?? labels.map((row) => row[place] ?? null);
    const isRanges = place === scale?.place && options.bins !== undefined;
    const values: SortValues | undefined =
      figures ??
      (isRanges ? positionsOf(cells) : sortValues({ name: column, cells, origin: { ...origin, name: undefined } }));
    return rowOrder(cells, values, descending);
  });
  const isRest = (index: number) => Number(top < Infinity && labels[index]?.every((label) => label === OTHER));
  return sortedIndexes(labels.length, [(a, b) => isRest(a) - isRest(b), ...comparisons]);
}

/** Where each cell first appears. */
function positionsOf(cells: readonly Cell[]): number[] {
  const positions = new Map([...new Set(cells)].map((cell, position) => [cell, position]));
  return cells.map((cell) => positions.get(cell) ?? 0);
}

function checkSize({ name }: ResultFigure, values: readonly (number | null)[], onWarning: Warn): void {
  if (values.some((value) => !Number.isFinite(value ?? 0))) {
    throw new LegworkError('LIMIT', `The ${quote(name)} is too large for a number; scale the column down`);
  }
  // Not Number.MAX_SAFE_INTEGER: compiling a read of it allocates on another thread, and this runs just before
  // the command ends, when that can deadlock Node.js (nodejs/node#54918).
  if (values.some((value) => Math.abs(value ?? 0) >= 2 ** 53))
    onWarning(`The ${quote(name)} is exact to 15 digits only`);
}

/** How an output's figures are shown, or undefined where they are shown as they are. */
function formOf({ source }: ResultFigure, values: readonly (number | null)[]): NumberForm | undefined {
  if (!source || !(source.unit || source.isMean)) return undefined;
  const { unit, decimals } = formFor(values, source.unit, source.isMean);
  return { unit, decimals: decimals === 0 && isMoney(unit) && source.hasFractions ? 2 : decimals };
}

function cellOf({ output, values }: FigureColumn, row: number): Cell {
  const [value = null, unit = ''] = [values[row], output.source?.unit];
  return value !== null && isDurationUnit(unit) ? durationText(value, unit, 9) : value;
}

export function resultOf(tallied: TalliedGroups, options: ResultOptions): TallyResult {
  const { labels, columns } = laidOut(tallied, options);
  const labelNames = options.across === undefined ? tallied.names : tallied.names.slice(0, -1);
  const names = uniqueNames([...labelNames, ...columns.map(({ name }) => name)]);
  const forms = new Map<string, NumberForm>();
  for (const output of tallied.outputs) {
    const values = columns.flatMap((column) => (column.output === output ? column.values : []));
    checkSize(output, values, tallied.origin.onWarning);
    const form = formOf(output, values);
    for (const [at, column] of columns.entries()) {
      if (form && column.output === output) forms.set(names[labelNames.length + at] as string, form);
    }
  }
  const order =
    listOf(options.sort).length > 0 ? askedOrder(names, labels, columns, tallied, options) : [...labels.keys()];
  const rows = order.map((row) => (labels[row] as Cell[]).concat(columns.map((column) => cellOf(column, row))));
  return { columns: names, rows, forms };
}
