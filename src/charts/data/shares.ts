import { LegworkError } from '../../core/index.js';
import { shown } from '../options.js';
import { type Dataset, noData } from './dataset.js';

const sumOf = (values: (number | null | undefined)[]) => values.reduce((sum: number, value) => sum + (value ?? 0), 0);

/** Each value as a percentage of its label's total or, where there is one series, of the whole series. */
export function asShares(data: Dataset): Dataset {
  const { labels, series } = data;
  for (const { values } of series) {
    const row = values.findIndex((value) => value !== null && value < 0);
    if (row < 0) continue;
    const whose = `The value of ${shown(labels[row])} is ${values[row]}`;
    throw new LegworkError('BAD_INPUT', `${whose}, and a negative number has no share; leave out percent (--percent)`);
  }
  const whole = series.length === 1 ? sumOf(series[0]?.values ?? []) : undefined;
  const totals = labels.map((_, row) => whole ?? sumOf(series.map(({ values }) => values[row])));
  if (!totals.some(Boolean)) throw noData('every value is zero, which leaves nothing to share');
  const share = (value: number | null, row: number) =>
    value === null || !totals[row] ? null : (value / totals[row]) * 100;
  const shares = series.map((one) => ({ ...one, values: one.values.map(share) }));
  const areWhole = shares.every(({ values }) =>
    values.every((value) => Number.isInteger(Number(value?.toFixed(6) ?? 0))),
  );
  return { ...data, series: shares, form: { unit: '%', decimals: areWhole ? 0 : 1 } };
}
