// Tells a histogram by its labels.
import { largest, type Warn } from '../../core/index.js';
import { columnOf, type Dataset, rowsAt } from './dataset.js';

const RANGE = /^(\D{0,3}\d\S*?)(?:–| to )(\D{0,3}\d\S*)$/;
const FEWEST_BINS = 3;

/** The edges of labels such as `0–10` and `10–20`, if each begins where the last one ended. */
function edgesOf(labels: readonly string[]): string[] | undefined {
  if (labels.length < FEWEST_BINS) return undefined;
  const edges = [RANGE.exec(labels[0] ?? '')?.[1] ?? ''];
  for (const label of labels) {
    const [, from, to] = RANGE.exec(label) ?? [];
    if (to === undefined || from !== edges.at(-1)) return undefined;
    edges.push(to);
  }
  return edges;
}

/** Bars of one width that touch would belie ranges of several. Edges may be rounded, so their steps differ a little. */
function areEvenlySpaced(edges: readonly string[]): boolean {
  const column = columnOf(edges);
  if (!column.isNumeric('label')) return true;
  const numbers = column.numbers('label', { onWarning() {} }).map(Number);
  const widths = numbers.slice(1).map((edge, at) => edge - (numbers[at] ?? 0));
  const widest = largest(widths, Number);
  return widths.every((width) => width >= widest * 0.75);
}

/** The data with the edges of its bins, if it has any. A tally ends with a row for the empty cells, which is no bin. */
export function withBins(data: Dataset, warn: Warn): Dataset {
  const rows = [...data.labels.keys()].slice(0, data.labels.at(-1) === '' ? -1 : undefined);
  const edges = edgesOf(data.labels.slice(0, rows.length));
  if (!edges || !areEvenlySpaced(edges)) return data;
  if (rows.length < data.labels.length)
    warn('The row for empty cells lies in no bin, and is left out of the histogram');
  return { ...rowsAt(data, rows), edges };
}
