// Keeps a total from being drawn as one of its own parts.
import type { Warn } from '../../core/index.js';
import { Table } from '../../tables/index.js';
import { type Dataset, rowsAt } from './dataset.js';

const ROW_NAME = 'row of the table';

/** The indexes of the rows that are no totals of others. Columns are left alone. */
export function rowsWithoutTotals(table: Table, warn: Warn): Set<number> {
  let hasTotals = false;
  const { columns } = table.withoutTotals({ onWarning: () => (hasTotals = true) });
  if (!hasTotals) return new Set(table.rows.keys());
  // As text, since a column of numbers would be checked for a total too.
  const numbered = table.select(columns).with(ROW_NAME, (_, row) => `row ${row}`);
  const kept = numbered.withoutTotals({ onWarning: warn }).column(ROW_NAME);
  return new Set(kept.map((name) => Number(String(name).slice('row '.length))));
}

function tableOf({ labels, series }: Dataset, withLabels: boolean): Table {
  const rows = labels.map((label, row) => [withLabels ? label : '', ...series.map(({ values }) => values[row])]);
  return new Table(['label', ...series.map(({ name }) => name)], rows);
}

export function withoutTotalRows(data: Dataset, warn: Warn): Dataset {
  return rowsAt(data, [...rowsWithoutTotals(tableOf(data, true), warn)]);
}

export function withoutTotalSeries(data: Dataset, warn: Warn): Dataset {
  const table = tableOf(data, false);
  const kept = table.withoutTotals({ onWarning: warn }).columns;
  return { ...data, series: data.series.filter((_, at) => kept.includes(table.columns[at + 1] ?? '')) };
}
