// Turns the groups of a tally into the rows of its result: gathered, filled in and put in order.
import { LegworkError, plural } from '../../core/index.js';
import type { Cell } from '../cells/cell.js';
import { quietly, rowOrder, sortedIndexes, sortValues } from '../values/order.js';
import type { Origin } from '../values/origin.js';
import { Groups } from './groups.js';
import type { ScaleSteps } from './scale.js';

export const OTHER = 'Other';

/** A row of the result: its labels, and the numbered group that holds its figures. */
export interface LabelledGroup {
  labels: Cell[];
  group: number;
}

/** The figures of all groups. */
export interface GroupFigures {
  /** The number of a new group, with no rows in it. */
  newGroup(): number;
  merge(from: number, into: number): void;
  /** The first figure, by which groups are ranked. */
  sizeOf(group: number): number | null;
}

/** One entry for each distinct list of new labels, in order of first appearance. The old entries stay as they are. */
export function regrouped(
  entries: readonly LabelledGroup[],
  relabel: (labels: Cell[]) => Cell[],
  figures: GroupFigures,
): LabelledGroup[] {
  let groups: Groups | undefined;
  const merged: LabelledGroup[] = [];
  for (const entry of entries) {
    const labels = relabel(entry.labels);
    groups ??= new Groups(labels.length);
    const index = groups.numberOf(labels);
    merged[index] ??= { labels, group: figures.newGroup() };
    figures.merge(entry.group, merged[index].group);
  }
  return merged;
}

/** Largest first. Equal ones stand in the order of their labels if those are numbers or dates, and else as they came. */
export function ranked(entries: readonly LabelledGroup[], figures: GroupFigures, origin: Origin): LabelledGroup[] {
  const sizes = Float64Array.from(entries, ({ group }) => figures.sizeOf(group) ?? -Infinity);
  const bySize = (a: number, b: number) => Number(sizes[b]) - Number(sizes[a]) || 0;
  const cells = entries.map(({ labels }) => labels[0] ?? null);
  const hasTies = sizes.toSorted().some((size, at, all) => size === all[at - 1]);
  const values = hasTies ? quietly(sortValues, cells, origin) : undefined;
  const comparisons = values ? [bySize, rowOrder(cells, values)] : [bySize];
  return sortedIndexes(entries.length, comparisons).map((index) => entries[index] as LabelledGroup);
}

/** The first of ranked entries, and then one for all the rest. One that is itself called "Other" joins those. */
export function withRest(entries: LabelledGroup[], top: number, figures: GroupFigures): LabelledGroup[] {
  if (entries.length <= top) return entries;
  const rest: LabelledGroup = { labels: entries[0]?.labels.map(() => OTHER) ?? [], group: figures.newGroup() };
  const kept: LabelledGroup[] = [];
  for (const entry of entries) {
    if (kept.length < top && !entry.labels.every((label) => label === OTHER)) kept.push(entry);
    else figures.merge(entry.group, rest.group);
  }
  return [...kept, rest];
}

/** Gathers under "Other" all but the largest combinations of the labels at `places`, whatever their other labels. */
export function withTopAt(
  entries: LabelledGroup[],
  places: readonly number[],
  top: number,
  figures: GroupFigures,
  origin: Origin,
) {
  const pick = (labels: Cell[]) => places.map((place) => labels[place] ?? null);
  const categories = ranked(regrouped(entries, pick, figures), figures, origin);
  if (categories.length <= top) return entries;
  const kept = new Groups(places.length);
  for (const { labels } of withRest(categories, top, figures).slice(0, -1)) kept.numberOf(labels);
  const keptCount = kept.count;
  const isKept = (labels: Cell[]) => kept.numberOf(pick(labels)) < keptCount;
  const relabel = (labels: Cell[]) =>
    isKept(labels) ? labels : labels.map((label, place) => (places.includes(place) ? OTHER : label));
  const gathered = regrouped(entries, relabel, figures);
  return [...gathered.filter(({ labels }) => isKept(labels)), ...gathered.filter(({ labels }) => !isKept(labels))];
}

/**
 * An entry for every step of a scale, in order, and for every combination of the other labels. The label at `place` is
 * the number of a step in `entries`, and its name in the result. Entries with a gap there come last.
 */
export function alongScale(
  entries: readonly LabelledGroup[],
  place: number,
  steps: ScaleSteps,
  figures: GroupFigures,
  most: number,
) {
  const series = new Groups(entries[0]?.labels.length ?? 1);
  const groupsByStep: Map<Cell, number>[] = [];
  for (const { labels, group } of entries) {
    const index = series.numberOf(labels.with(place, null));
    groupsByStep[index] ??= new Map();
    groupsByStep[index].set(labels[place] ?? null, group);
  }
  const count = (steps.last - steps.first + 1) * groupsByStep.length;
  if (count > most) {
    const span = `From ${steps.labelOf(steps.first)} to ${steps.labelOf(steps.last)} there are ${plural(count, 'group')}`;
    const advice = 'look for a stray value, take longer steps, or raise --max-groups (the maxGroups option)';
    throw new LegworkError('LIMIT', `${span}; ${advice}`);
  }
  const empty = figures.newGroup();
  const filled: LabelledGroup[] = [];
  for (let step = steps.first; step <= steps.last; step++) {
    const label = steps.labelOf(step);
    if (label === undefined) continue;
    for (const [index, groups] of groupsByStep.entries()) {
      filled.push({ labels: series.labelsOf(index).with(place, label), group: groups.get(step) ?? empty });
    }
  }
  return filled.concat(entries.filter(({ labels }) => labels[place] === null));
}
