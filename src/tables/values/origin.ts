import { LegworkError, type OptionNames, type Warn, warn } from '../../core/index.js';
import { type Cell, quote } from '../cells/cell.js';

/** How a column of text is read as numbers. */
export interface NumberOptions {
  /** The decimal mark. By default a column's own values show it, or else those of the other columns. */
  decimal?: '.' | ',' | undefined;
  /** More words that stand for a gap, in any case. An empty cell, a lone dash and marks such as `NA` always do. */
  gaps?: readonly string[] | undefined;
  onWarning?: Warn | undefined;
}

/** How a column of text is read as dates. */
export interface DateOptions {
  /** Whether `01/02/2024` has its day first or its month. By default one cell, such as `13/02/2024`, shows it. */
  dates?: 'dmy' | 'mdy' | undefined;
  /**
   * The zone whose clock and calendar count, such as `Europe/Berlin`, `+05:30` or `local`. Times that name no zone are
   * taken to be in it already. By default it is the one offset that the column's times carry, or else UTC.
   */
  timezone?: string | undefined;
  /** The year of the last date, for logs that write none. By default, the latest that is not in the future. */
  year?: number | undefined;
  gaps?: readonly string[] | undefined;
  onWarning?: Warn | undefined;
}

export interface ValueOptions extends NumberOptions, DateOptions {}

export const NUMBER_OPTIONS: OptionNames<NumberOptions> = { decimal: true, gaps: true, onWarning: true };
export const DATE_OPTIONS: OptionNames<DateOptions> = {
  dates: true,
  timezone: true,
  year: true,
  gaps: true,
  onWarning: true,
};
export const VALUE_OPTIONS: OptionNames<ValueOptions> = { ...NUMBER_OPTIONS, ...DATE_OPTIONS };

/** Where rows came from: it lets a message name the line, and holds the options that their values are read with. */
export interface Origin extends ValueOptions {
  name?: string | undefined;
  separator?: string | undefined;
  /** A cell of any column that shows the decimal mark to be a comma; disputed if another shows a point. */
  commaShown?: (() => { cell: string; isDisputed: boolean } | undefined) | undefined;
}

/** An origin in which the options of one call overrule those that the file was read with. */
export function withOptions(origin: Origin, options: ValueOptions): Origin & { onWarning: Warn } {
  return {
    name: origin.name,
    separator: origin.separator,
    commaShown: origin.commaShown,
    decimal: options.decimal ?? origin.decimal,
    gaps: options.gaps ?? origin.gaps,
    dates: options.dates ?? origin.dates,
    timezone: options.timezone ?? origin.timezone,
    year: options.year ?? origin.year,
    onWarning: options.onWarning ?? origin.onWarning ?? warn,
  };
}

/** A cell and where it stands. `at` is its line in the `file`, or where there is none its row counted from 1. */
export interface PlacedCell {
  cell: Cell;
  at: number;
  file: string | undefined;
}

export const placeOf = ({ at, file }: Omit<PlacedCell, 'cell'>) => (file ? `${file} line ${at}` : `Row ${at}`);

/** A cell as a message about another one refers to it: `"2,5" on line 3`. */
export function mention({ cell, at, file }: PlacedCell, beside: string | undefined = file): string {
  return `${quote(cell)} ${file ? 'on line' : 'in row'} ${at}${file === beside ? '' : ` of ${file}`}`;
}

export function cellMessage(column: string, placed: PlacedCell, problem: string): string {
  return `${placeOf(placed)}, column ${quote(column)}: ${quote(placed.cell)} ${problem}`;
}

export function cellError(column: string, placed: PlacedCell, problem: string): LegworkError {
  return new LegworkError('BAD_INPUT', cellMessage(column, placed, problem));
}
