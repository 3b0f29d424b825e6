import { countOption, LegworkError } from '../../core/index.js';
import type { Cell } from '../cells/cell.js';
import { displayOf } from '../values/numbers/display.js';
import { NumberColumn } from '../values/numbers/number-column.js';
import type { Origin } from '../values/origin.js';
import type { Scale, ScaleSteps } from './scale.js';

const MOST_BINS = 100_000;

/** How many of some sorted numbers are less than a limit. */
function countBelow(limit: number, sorted: ArrayLike<number>): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The range that holds a value, which includes its lower edge, and its upper one if it is the last. -1 lies below all. */
function binOf(value: number, edges: readonly number[]): number {
  if (value === edges.at(-1)) return edges.length - 2;
  const below = countBelow(value, edges);
  return edges[below] === value ? below : below - 1;
}

/**
 * The edges of equal ranges over some sorted values. Each is rounded to a thousandth or so of a range for its label, or
 * less where that would carry it past a value: the counts are those of the exact edges, and the labels are still true.
 */
function equalEdges(values: Float64Array, count: number): number[] {
  const [least, greatest] = [values[0], values.at(-1)];
  if (least === undefined || greatest === undefined) return [];
  if (least === greatest) return [least, greatest];
  const width = (greatest - least) / count;
  const placesFor = (size: number, digits: number) =>
    Math.min(100, Math.max(0, digits - 1 - Math.floor(Math.log10(size))));
  const fewestPlaces = placesFor(width, 3);
  // Beyond these is the noise of binary fractions, by which 0.3 would lie below three times 0.1.
  const mostPlaces = Math.max(fewestPlaces, placesFor(Math.max(-least, greatest), 15));
  const inner = Array.from({ length: count - 1 }, (_, at) => {
    const exact = Number((least + (at + 1) * width).toFixed(mostPlaces));
    for (let places = fewestPlaces; places < mostPlaces; places++) {
      const rounded = Number(exact.toFixed(places));
      if (countBelow(rounded, values) === countBelow(exact, values)) return rounded;
    }
    return exact;
  });
  return [least, ...inner, greatest];
}

function checkBins(bins: number | readonly number[]): void {
  if (typeof bins === 'object') {
    const isRising = (edge: number, at: number) => Number.isFinite(edge) && edge > (bins[at - 1] ?? -Infinity);
    if (bins.length > 1 && bins.every(isRising)) return;
    throw new LegworkError('BAD_INPUT', 'The edges of bins are two or more numbers that rise, such as 0, 100, 500');
  }
  if (countOption('bins', bins, 1) > MOST_BINS)
    throw new LegworkError('LIMIT', `There can be ${MOST_BINS} bins at most`);
}

/** Numbers by range, for a histogram. Equal ranges depend on the last cell, so until then each value is its own key. */
export class BinScale implements Scale {
  readonly #bins: number | readonly number[];
  readonly #numbers: NumberColumn;
  readonly #least = { point: Infinity, comma: Infinity };
  readonly #greatest = { point: -Infinity, comma: -Infinity };

  constructor(name: string, bins: number | readonly number[], origin: Origin) {
    checkBins(bins);
    this.#bins = bins;
    this.#numbers = new NumberColumn(name, origin);
  }

  keyOf(cell: Cell | undefined, at: number): Cell {
    const value = this.#numbers.read(cell, at);
    if (!value) return null;
    const [point, comma] = [this.#keyFor(value.point, 'point'), this.#keyFor(value.comma, 'comma')];
    if (Number.isNaN(value.point) || Number.isNaN(value.comma)) return Number.isNaN(value.point) ? comma : point;
    return point === comma ? point : `${point} ${comma}`;
  }

  finish(keys: readonly Cell[]): ScaleSteps {
    const bins = this.#bins;
    const mark = this.#numbers.finish();
    const [least, greatest] = [this.#least[mark], this.#greatest[mark]];
    const numberIn = (key: Cell) => Number(typeof key === 'string' ? key.split(' ')[mark === 'point' ? 0 : 1] : key);
    const edges = typeof bins === 'object' ? bins : equalEdges(Float64Array.from(keys, numberIn).sort(), bins);
    const { format } = displayOf({ unit: this.#numbers.unit, decimals: undefined });
    const lastBin = edges.length - 2;
    return {
      first: least < (edges[0] ?? 0) ? -1 : 0,
      last: greatest > (edges.at(-1) ?? 0) ? lastBin + 1 : lastBin,
      stepOf: (key) => (typeof bins === 'object' ? numberIn(key) : binOf(numberIn(key), edges)),
      labelOf(step) {
        const [from, to] = [edges[step], edges[step + 1]].map((edge) => (edge === undefined ? '' : format(edge)));
        if (!from || !to) return from ? `over ${from}` : `under ${to}`;
        return from === to ? from : `${from}${(edges[0] ?? 0) < 0 ? ' to ' : '–'}${to}`;
      },
    };
  }

  gapNote(): string | undefined {
    return this.#numbers.gapNote();
  }

  #keyFor(value: number, mark: 'point' | 'comma'): number {
    if (value < this.#least[mark]) this.#least[mark] = value;
    if (value > this.#greatest[mark]) this.#greatest[mark] = value;
    return typeof this.#bins === 'object' ? binOf(value, this.#bins) : value;
  }
}
