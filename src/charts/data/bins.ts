// Tells a histogram by its labels.
import type { Warn } from '../../core/index.js';
import { type Dataset, rowsAt } from './dataset.js';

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

/** The data with the edges of its bins, if it has any. A tally ends with a row for the empty cells, which is no bin. */
export function withBins(data: Dataset, warn: Warn): Dataset {
  const rows = [...data.labels.keys()].slice(0, data.labels.at(-1) === '' ? -1 : undefined);
  const edges = edgesOf(data.labels.slice(0, rows.length));
  if (!edges) return data;
  if (rows.length < data.labels.length)
    warn('The row for empty cells lies in no bin, and is left out of the histogram');
  return { ...rowsAt(data, rows), edges };
}
