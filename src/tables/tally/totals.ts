import { plural } from '../../core/index.js';
import { quote } from '../cells/cell.js';
import type { Readings } from '../values/numbers/number-text.js';
import { type PlacedCell, placeOf } from '../values/origin.js';
import type { TotalLabel } from '../values/total-labels.js';

/**
 * The number of some rows, and their sum under either decimal mark. `count` stands first in each of these: one that began
 * as `Readings` do would share their layout in V8, and a sum that outgrew 31 bits would slow the reading of every cell.
 */
interface PartSum {
  count: number;
  point: number;
  comma: number;
}

/** A row that is called a total, and may be one. */
export interface PossibleTotal<Row> {
  row: Row;
  label: TotalLabel;
  place: Omit<PlacedCell, 'cell'>;
  figure: Readings | undefined;
}

/** Parts that were each rounded may miss their total by this share of it. */
const ROUNDING = 0.002;

const between = (from: PartSum, to: PartSum): PartSum => ({
  count: to.count - from.count,
  point: to.point - from.point,
  comma: to.comma - from.comma,
});

export function addsUpTo(sum: number, count: number, total: number): boolean {
  const size = Math.abs(total);
  return count > 0 && Math.abs(sum - total) <= Math.min(count / 2, ROUNDING * size) + 1e-9 * size;
}

const isSumOf = ({ point, comma, count }: PartSum, total: Omit<PartSum, 'count'> | undefined) =>
  total !== undefined && (addsUpTo(point, count, total.point) || addsUpTo(comma, count, total.comma));

function sumsByLabel<Row>(candidates: readonly PossibleTotal<Row>[]): Map<string, Omit<PartSum, 'count'>> {
  const sums = new Map<string, Omit<PartSum, 'count'>>();
  for (const { label, figure } of candidates) {
    const { point = 0, comma = 0 } = sums.get(label.text) ?? {};
    sums.set(label.text, { point: point + (figure?.point ?? 0), comma: comma + (figure?.comma ?? 0) });
  }
  return sums;
}

/** Tells which rows are the sum of the others: of all of them, of the run above, or of the run below. */
export class TotalFinder<Row> {
  readonly #sum: PartSum = { count: 0, point: 0, comma: 0 };
  readonly #candidates: (PossibleTotal<Row> & { sumBefore: PartSum })[] = [];

  get size(): number {
    return this.#candidates.length;
  }

  addPart(figure: Readings | undefined): void {
    // A cell that only one mark can read is spoilt for the other, as is then its whole column.
    this.#sum.point += figure?.point ?? 0;
    this.#sum.comma += figure?.comma ?? 0;
    this.#sum.count++;
  }

  /** Whether a figure is the sum of all the other parts, of which it is one. */
  isSumOfRest(figure: Readings): boolean {
    const rest = between({ count: 1, ...figure }, this.#sum);
    return rest.count > 1 && rest.point !== 0 && isSumOf(rest, figure);
  }

  addCandidate(candidate: PossibleTotal<Row>): void {
    this.#candidates.push({ ...candidate, sumBefore: { ...this.#sum } });
  }

  /** Takes the candidates out: those that are totals, the others, and those of the others that may be totals still. */
  finish(): Record<'totals' | 'others' | 'suspects', PossibleTotal<Row>[]> {
    const candidates = this.#candidates.splice(0);
    const all = this.#sum;
    const none = { count: 0, point: 0, comma: 0 };
    // One row may match by chance. A label is believed if all its rows do, and one of them has several parts.
    const [refuted, proven] = [new Set<string>(), new Set<string>()];
    for (const [index, { label, figure, sumBefore }] of candidates.entries()) {
      const above = between(candidates[index - 1]?.sumBefore ?? none, sumBefore);
      const below = between(sumBefore, candidates[index + 1]?.sumBefore ?? all);
      const matches = [all, above, below].filter((parts) => isSumOf(parts, figure));
      if (matches.length === 0) refuted.add(label.text);
      else if (matches.some(({ count, point }) => count > 1 && point !== 0)) proven.add(label.text);
    }
    // In long rows, "All kinds" may stand once for each year, far from its parts. Together those add up to all the rest.
    for (const [text, sum] of sumsByLabel(candidates)) {
      if (all.count < 2 || all.point === 0 || !isSumOf(all, sum)) continue;
      refuted.delete(text);
      proven.add(text);
    }
    // "South total" over a single row is believed where "North total" was.
    const isTotal = ({ label }: PossibleTotal<Row>) =>
      !refuted.has(label.text) && (proven.has(label.text) || (proven.size > 0 && /total/i.test(label.text)));
    const others = candidates.filter((candidate) => !isTotal(candidate));
    const isAtEdge = ({ count }: PartSum) => count === 0 || count === all.count;
    const isSuspect = ({ label, sumBefore }: (typeof candidates)[number]) => label.isPlain || isAtEdge(sumBefore);
    return { totals: candidates.filter(isTotal), others, suspects: all.count > 0 ? others.filter(isSuspect) : [] };
  }
}

function firstOf<Row>([first, ...more]: readonly PossibleTotal<Row>[]): string {
  const rest = more.length > 0 ? `, like ${plural(more.length, 'other')},` : '';
  return first ? `${placeOf(first.place)}: the row ${quote(first.label.text)}${rest}` : '';
}

export const leftOutNote = <Row>(totals: readonly PossibleTotal<Row>[]) =>
  `${firstOf(totals)} is a total of other rows, and is left out; to count it, give --totals keep (the totals option)`;

export const countedNote = <Row>(suspects: readonly PossibleTotal<Row>[]) =>
  `${firstOf(suspects)} may be a total, but counts like any other; give --totals drop or keep (the totals option)`;
