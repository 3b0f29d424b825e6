import { LegworkError, type OptionNames, plural, type Warn, warn } from '../core/index.js';
import { type Cell, cellText, quote, type Rows } from './cells/cell.js';
import { columnIndex, findColumn, findNamed, namesIn } from './cells/columns.js';
import { readingsOf } from './values/numbers/number-text.js';

/** How two tables are compared. */
export interface DiffOptions {
  /** The column or columns that say who a row is. Without one, whole rows are compared, and none is `changed`. */
  key?: string | readonly string[] | undefined;
  /** Columns whose changes do not count, such as the time of the export. */
  ignore?: string | readonly string[] | undefined;
  onWarning?: Warn | undefined;
}

export const DIFF_OPTIONS: OptionNames<DiffOptions> = { key: true, ignore: true, onWarning: true };

export interface ComparedTable {
  /** What messages call it. */
  name: string;
  columns: readonly string[];
  rows: Rows;
}

type Row = Rows[number];

const comparable = (cell: Cell | undefined) => cellText(cell).trim().normalize();
const textsAt = (row: Row, indexes: readonly number[]) =>
  JSON.stringify(indexes.map((index) => comparable(row[index])));

/** A workbook's 12.5 is a CSV file's 12.50. Two texts must match as they are written, since 0042 is not 42. */
function isSame(older: Cell | undefined, newer: Cell | undefined): boolean {
  if (comparable(older) === comparable(newer)) return true;
  const [number, other] = typeof older === 'number' ? [older, newer] : [newer, older];
  return typeof number === 'number' && readingsOf(cellText(other))?.point === number;
}

/** The columns of both, the newer table's first, and the rows of each under them. */
function aligned(older: ComparedTable, newer: ComparedTable) {
  const places = older.columns.map((name) => findNamed(newer.columns, name));
  const dropped = older.columns.filter(
    (_, index) => places[index] === -1 || places.indexOf(places[index] ?? 0) < index,
  );
  const columns = [...newer.columns, ...dropped];
  const sources = [
    ...newer.columns.map((_, place) => places.indexOf(place)),
    ...dropped.map((name) => older.columns.indexOf(name)),
  ];
  const shared = [...newer.columns.keys()].filter((place) => sources[place] !== -1);
  return { columns, shared, olderRows: older.rows.map((row): Row => sources.map((source) => row[source] ?? null)) };
}

function indexedBy(rows: Rows, indexes: readonly number[], among: Iterable<number>): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const at of among) {
    const text = textsAt(rows[at] as Row, indexes);
    if (!index.get(text)?.push(at)) index.set(text, [at]);
  }
  return index;
}

/** For each newer row, the older one that it is. Rows that are alike pair off first, then lone rows with one key. */
function paired(older: Rows, newer: Rows, keys: readonly number[], compared: readonly number[]) {
  const pairs = new Map<number, number>();
  const unpaired = new Set(older.keys());
  const pair = (newerAt: number, olderAt: number | undefined) => {
    if (olderAt === undefined) return;
    pairs.set(newerAt, olderAt);
    unpaired.delete(olderAt);
  };
  const whole = [...keys, ...compared];
  const alike = indexedBy(older, whole, older.keys());
  for (const [at, row] of newer.entries()) pair(at, alike.get(textsAt(row, whole))?.pop());
  const olderByKey = indexedBy(older, keys, unpaired);
  const newerByKey = indexedBy(
    newer,
    keys,
    [...newer.keys()].filter((at) => !pairs.has(at)),
  );
  for (const [text, [at = 0, another]] of newerByKey) {
    const [match, otherMatch] = olderByKey.get(text) ?? [];
    const hasKey = keys.some((key) => comparable(newer[at]?.[key]) !== '');
    if (hasKey && another === undefined && otherMatch === undefined) pair(at, match);
  }
  return { pairs, unpaired };
}

function warnOfWeakKeys(rows: Rows, name: string, keys: readonly number[], onWarning: Warn): void {
  const isEmpty = (at: number) => keys.every((key) => comparable(rows[at]?.[key]) === '');
  const groups = [...indexedBy(rows, keys, rows.keys()).values()];
  const weak = groups.filter((group) => group.length > 1 || isEmpty(group[0] as number)).flat();
  const example = rows[weak[0] ?? -1];
  if (!example) return;
  const key = keys.map((index) => quote(example[index])).join(', ');
  const rowsWith = `${name} has ${plural(weak.length, 'row')} with an empty or duplicate key, such as ${key}`;
  onWarning(`${rowsWith}; a change to one may show as removed and added, unless the key gets another column`);
}

/** The rows that were added or changed, in the newer table's order, and then those that were removed. */
export function diffRows(older: ComparedTable, newer: ComparedTable, options: DiffOptions): [string[], Cell[][]] {
  const { onWarning = warn } = options;
  const { columns, shared, olderRows } = aligned(older, newer);
  // A file with nothing in it has no columns to lack.
  const filled = [older, newer].filter((table) => table.columns.length > 0);
  const keys = namesIn(options.key, columns).map((name) => {
    const realName = columns[findColumn(columns, name)] ?? name;
    for (const table of filled) columnIndex(table.columns, realName, table.name);
    return columns.indexOf(realName);
  });
  const ignored = namesIn(options.ignore, columns).map((name) => columnIndex(columns, name, 'either table'));
  const lone = columns.filter((_, index) => !shared.includes(index) && !ignored.includes(index));
  if (filled.length === 2 && shared.length === 0) {
    throw new LegworkError('BAD_INPUT', `No column is in both ${older.name} and ${newer.name}`);
  }
  if (filled.length === 2 && lone.length > 0) {
    onWarning(`Only one of the tables has ${lone.map(quote).join(', ')}, which is not compared`);
  }
  if (keys.length > 0) {
    warnOfWeakKeys(olderRows, older.name, keys, onWarning);
    warnOfWeakKeys(newer.rows, newer.name, keys, onWarning);
  }
  const compared = shared.filter((index) => !keys.includes(index) && !ignored.includes(index));
  const { pairs, unpaired } = paired(olderRows, newer.rows, keys, compared);
  const line = (change: string, row: Row, details = '') => [
    change,
    ...columns.map((_, at) => row[at] ?? null),
    details,
  ];
  const shown = (cell: Cell | undefined) => cellText(cell) || '(empty)';
  const present = newer.rows.flatMap((row, at) => {
    const before = olderRows[pairs.get(at) ?? -1];
    if (!before) return [line('added', row)];
    const changed = compared.filter((index) => !isSame(before[index], row[index]));
    const details = changed.map((index) => `${columns[index]}: ${shown(before[index])} → ${shown(row[index])}`);
    return changed.length > 0 ? [line('changed', row, details.join('; '))] : [];
  });
  const removed = [...unpaired].map((at) => line('removed', olderRows[at] as Row));
  return [['change', ...columns, 'what changed'], present.concat(removed)];
}
