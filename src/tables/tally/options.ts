import { countOption, LegworkError, type OptionNames } from '../../core/index.js';
import type { Cell } from '../cells/cell.js';
import type { Period } from '../values/dates/periods.js';
import type { SortKey } from '../values/order.js';
import { VALUE_OPTIONS, type ValueOptions } from '../values/origin.js';
import { checkTotalsOption } from '../values/total-labels.js';

/** The figure in each cell of a cross-table: one of these for a column, or by default the count of rows. */
export interface PivotOptions extends ValueOptions {
  sum?: string | undefined;
  mean?: string | undefined;
  min?: string | undefined;
  max?: string | undefined;
  /** Counts the rows that are called totals, or leaves them out. By default those that are the sum of others are left out. */
  totals?: 'keep' | 'drop' | undefined;
}

/** What a tally works out for each group. With no `sum`, `mean`, `min` or `max`, it counts rows. */
export interface TallyOptions extends Omit<PivotOptions, 'sum' | 'mean' | 'min' | 'max'> {
  /** Adds the count of rows to the other figures. */
  count?: boolean | undefined;
  sum?: string | readonly string[] | undefined;
  mean?: string | readonly string[] | undefined;
  min?: string | readonly string[] | undefined;
  max?: string | readonly string[] | undefined;
  /** Groups a column of dates by this period, in the order of time and with the empty periods filled in. */
  per?: Period | undefined;
  /** Groups a column of numbers into so many equal ranges, or into the ranges between these edges. */
  bins?: number | readonly number[] | undefined;
  /** Makes a cross-table, with a column for each value of this one. */
  across?: string | undefined;
  /** Counts only some rows: `'status=500'`, `'ms>=100'`, a list of such conditions, or `{ site: ['A', 'B'] }`. */
  where?: string | readonly string[] | Readonly<Record<string, Cell | readonly Cell[]>> | undefined;
  /** Sorts the result by these of its columns, least first. */
  sort?: SortKey | readonly SortKey[] | undefined;
  /** Turns `sort` round. */
  descending?: boolean | undefined;
  /** Keeps so many groups, and gathers the rest in a last row, "Other". */
  top?: number | undefined;
  /** Groups to hold in memory before giving up: 1,000,000 by default. */
  maxGroups?: number | undefined;
}

export const PIVOT_OPTIONS: OptionNames<PivotOptions> = {
  ...VALUE_OPTIONS,
  sum: true,
  mean: true,
  min: true,
  max: true,
  totals: true,
};

export const TALLY_OPTIONS: OptionNames<TallyOptions> = {
  ...PIVOT_OPTIONS,
  count: true,
  per: true,
  bins: true,
  across: true,
  where: true,
  sort: true,
  descending: true,
  top: true,
  maxGroups: true,
};

export function checkTallyOptions({ per, bins, across, top, totals }: TallyOptions, figureCount: number): void {
  countOption('top', top, Infinity);
  checkTotalsOption(totals);
  if (per !== undefined && bins !== undefined) throw new LegworkError('BAD_INPUT', 'Give per or bins, not both');
  if (across !== undefined && figureCount > 1) {
    const advice = 'give one of count, sum, mean, min and max';
    throw new LegworkError('BAD_INPUT', `A cross-table has one figure in each cell; ${advice}`);
  }
}
