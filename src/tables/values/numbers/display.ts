import { type Cell, cellText, type Rows } from '../../cells/cell.js';
import { findNamed } from '../../cells/columns.js';
import { durationOf, durationText, isDurationUnit } from './duration.js';

/** How the numbers of a column are shown to people. */
export interface NumberForm {
  /** `%`, a currency such as `$` or `EUR`, `h:mm:ss` or `m:ss` for durations (whose numbers are seconds), or empty. */
  unit: string;
  /** The places to round to. Undefined where each number keeps the digits that it has. */
  decimals: number | undefined;
}

/** A column's form, with the function that writes a number in it. */
export interface NumberDisplay extends NumberForm {
  /** Such as `$1,250.50`, `10.67`, `45%` or `1:03:00`. */
  format(value: number): string;
}

/** The forms of a table's figures, by the name of their column. */
export type NumberForms = ReadonlyMap<string, NumberForm>;

const MOST_DECIMALS = 12;

export const isMoney = (unit: string) => unit !== '' && unit !== '%' && !isDurationUnit(unit);

function decimalsOf(value: number): number {
  let decimals = 0;
  while (decimals < MOST_DECIMALS && Number(value.toFixed(decimals)) !== value) decimals++;
  return decimals;
}

/** The form for some figures. Rounding leaves two places, or as many more as the smallest needs to show two digits. */
export function formFor(values: readonly (number | null)[], unit: string, isRounded: boolean): NumberForm {
  if (isDurationUnit(unit)) return { unit, decimals: isRounded ? 0 : undefined };
  if (!isRounded && !isMoney(unit)) return { unit, decimals: undefined };
  let [needed, smallest] = [0, 1];
  for (const value of values) {
    if (!value) continue;
    if (needed < MOST_DECIMALS) needed = Math.max(needed, decimalsOf(value));
    smallest = Math.min(smallest, Math.abs(value));
  }
  const enough = Math.max(2, 1 - Math.floor(Math.log10(smallest)));
  if (isRounded && enough > MOST_DECIMALS) return { unit, decimals: undefined };
  const decimals = isRounded ? Math.min(needed, enough) : needed;
  return { unit, decimals: decimals === 1 && isMoney(unit) ? 2 : decimals };
}

/** Whether numbers have more digits than anybody wrote down, as the results of a division do. */
export const hasLongFractions = (values: readonly (number | null)[]) =>
  values.some((value) => value !== null && decimalsOf(value) > 8);

function withUnit(digits: string, unit: string): string {
  if (unit === '' || unit === '%') return digits + unit;
  if (!/\p{Sc}/u.test(unit)) return `${digits} ${unit}`;
  return digits.startsWith('-') ? `-${unit}${digits.slice(1)}` : unit + digits;
}

export function displayOf({ unit, decimals }: NumberForm): NumberDisplay {
  if (isDurationUnit(unit)) return { unit, decimals, format: (value) => durationText(value, unit, decimals ?? 3) };
  if (decimals === undefined) return { unit, decimals, format: (value) => withUnit(String(value), unit) };
  const { format } = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    useGrouping: isMoney(unit),
    signDisplay: 'negative',
  });
  return { unit, decimals, format: (value) => withUnit(format(value), unit) };
}

function shownCell(cell: Cell, display: NumberDisplay | undefined): Cell {
  if (!display) return cell;
  const value = isDurationUnit(display.unit) ? durationOf(cellText(cell))?.seconds : cell;
  return typeof value === 'number' && Number.isFinite(value) ? display.format(value) : cell;
}

/** Rows with each figure as text in its column's form. Any other cell stays as it is. */
export function shownRows(columns: readonly string[], rows: Rows, forms: NumberForms | undefined): Rows {
  if (!forms?.size) return rows;
  const displays = columns.map((name) => forms.get(name)).map((form) => form && displayOf(form));
  return rows.map((row) => row.map((cell, at) => shownCell(cell, displays[at])));
}

/** The forms for tables that are joined: a column keeps its own only if all that have it agree on the unit. */
export function joinedForms(
  tables: readonly { columns: readonly string[]; forms: NumberForms | undefined }[],
): NumberForms {
  const joined = new Map<string, NumberForm>();
  for (const [name, { unit }] of tables.flatMap(({ forms }) => [...(forms ?? [])])) {
    const all = tables.filter(({ columns }) => findNamed(columns, name) >= 0).map(({ forms }) => forms?.get(name));
    const decimals = Math.max(...all.map((form) => form?.decimals ?? Infinity));
    if (all.every((form) => form?.unit === unit))
      joined.set(name, { unit, decimals: decimals < Infinity ? decimals : undefined });
  }
  return joined;
}
