// Decides how the labels of a bar or line chart stand, so that each is whole and none touches another.

import { largest, wrap, wrapWords } from '../../core/index.js';
import { type ChartLayout, LEADING } from './chart-layout.js';

export interface LabelArrangement {
  horizontal: boolean;
  /** Degrees by which the labels are turned. */
  rotation: number;
  size: number;
  /** The lines of each label; none where it is thinned out. */
  labels: (string[] | undefined)[];
  /** How far the labels reach from their axis. */
  depth: number;
  /** How far slanted labels reach to the left of the plot. */
  reach: number;
  /** The least height of the whole picture. */
  height: number;
}

/** What the rest of the chart leaves for the labels. */
export interface LabelRoom {
  /** The length of the label axis when it runs along the bottom. */
  across: number;
  /** The height of all but the plot and its labels, when upright and when horizontal. */
  aroundUpright: number;
  aroundHorizontal: number;
  /** Bars side by side under one label; 0 for lines. */
  bars: number;
}

const MOST_LINES = 3;

function shownLabels(
  layout: ChartLayout,
  every: number,
  lines: (label: string) => string[],
): LabelArrangement['labels'] {
  return layout.data.labels.map((label, index) => (index % every === 0 ? lines(label) : undefined));
}

const lineCount = (labels: LabelArrangement['labels']) => largest(labels, (lines) => lines?.length ?? 0);

function widest(layout: ChartLayout, labels: LabelArrangement['labels'], size: number): number {
  return largest(labels, (lines = []) => largest(lines, layout.measure(size)));
}

/** The width that each shown label has to itself along the bottom. */
function slotOf(layout: ChartLayout, across: number, every: number): number {
  return (across / layout.data.labels.length) * every;
}

function alongBottom(
  layout: ChartLayout,
  room: LabelRoom,
  labels: Omit<LabelArrangement, 'horizontal' | 'height'>,
): LabelArrangement {
  // chart.js gives an axis at most half of the picture, and the plot should outweigh its labels anyway.
  const plot = Math.max(layout.fontSize * 3, labels.depth * 1.4);
  return { ...labels, horizontal: false, height: room.aroundUpright + labels.depth + plot };
}

/** The room under the plot for an axis that labels itself. */
export function underPlot(layout: ChartLayout, room: LabelRoom, depth: number): LabelArrangement {
  return alongBottom(layout, room, { rotation: 0, size: layout.fontSize, labels: [], depth, reach: 0 });
}

/** Level labels under the plot, wrapped between words. */
function level(layout: ChartLayout, room: LabelRoom, size: number, every: number): LabelArrangement | undefined {
  const slot = Math.min(slotOf(layout, room.across, every), room.across / (every > 1 ? 2 : 1));
  const width = slot - size * (every > 1 ? 1.5 : 0.5);
  if (width < size / 2) return undefined;
  const labels = shownLabels(layout, every, (label) => wrapWords(label, width, layout.measure(size)));
  const lines = lineCount(labels);
  if (lines > MOST_LINES || widest(layout, labels, size) > width) return undefined;
  return alongBottom(layout, room, { rotation: 0, size, labels, depth: lines * size * LEADING, reach: 0 });
}

/** Labels of one line at 45 degrees. */
function slanted(layout: ChartLayout, room: LabelRoom, size: number, every: number): LabelArrangement | undefined {
  const needed = size * LEADING * Math.SQRT2;
  if (slotOf(layout, room.across, every) < needed) return undefined;
  const labels = shownLabels(layout, every, (label) => [label]);
  const extents = labels.map((lines = []) => (largest(lines, layout.measure(size)) + size) * Math.SQRT1_2);
  const reach = largest([...extents.entries()], ([index, extent]) => extent - (needed / every) * (index + 0.5));
  const across = Math.min(room.across, layout.innerWidth - reach);
  if (across < room.across * 0.85 || slotOf(layout, across, every) < needed) return undefined;
  return alongBottom(layout, room, { rotation: 45, size, labels, depth: largest(extents, Number), reach });
}

/** Labels that read upwards. */
function standing(layout: ChartLayout, room: LabelRoom, size: number, every: number): LabelArrangement | undefined {
  const slot = slotOf(layout, room.across, every);
  if (slot < size * 1.25) return undefined;
  const wrapped = shownLabels(layout, every, (label) => wrap(label, layout.height * 0.28, layout.measure(size)));
  const wraps = lineCount(wrapped) * size * LEADING + 2 <= slot;
  const labels = wraps ? wrapped : shownLabels(layout, every, (label) => [label]);
  return alongBottom(layout, room, { rotation: 90, size, labels, depth: widest(layout, labels, size), reach: 0 });
}

/** Labels to the left of horizontal bars, in rows that are either roomy or as low as they can be. */
function beside(layout: ChartLayout, room: LabelRoom, size: number, roomy: boolean): LabelArrangement {
  const every = layout.options.labelEvery ?? 1;
  // chart.js gives an axis, with its title and padding, at most half of the picture.
  const width = Math.min(
    layout.innerWidth * 0.42,
    layout.innerWidth / 2 - layout.fontSize * (layout.options.labelTitle ? 4.5 : 1.2),
  );
  if (width < size * 1.5) throw layout.tooNarrow();
  const labels = shownLabels(layout, every, (label) => wrap(label, width, layout.measure(size)));
  const lines = lineCount(labels);
  const text = lines * size * LEADING + (roomy ? size / 2 : lines > 1 ? 2 : 0);
  const row = Math.max(text / every, room.bars * (roomy ? (size * 1.35) / every : 3));
  const height = room.aroundHorizontal + Math.max(layout.fontSize * 2, row * labels.length);
  return { horizontal: true, rotation: 0, size, labels, depth: widest(layout, labels, size), reach: 0, height };
}

/** Level labels at the shortest round interval at which they fit. */
function thinned(layout: ChartLayout, room: LabelRoom): LabelArrangement {
  const count = layout.data.labels.length;
  const rounder = (every: number) => every + (every < 7 ? 1 : every < 10 ? 3 : 5 * 10 ** (String(every).length - 2));
  for (let every = 2; every < count * 2; every = rounder(every)) {
    const found = level(layout, room, layout.fontSize, every);
    if (!found) continue;
    layout.warn(
      `${count} labels do not fit along the axis, so it shows one in ${every}; all values are drawn. ` +
        'Choose the interval with labelEvery (--label-every), or make the chart wider',
    );
    return found;
  }
  throw layout.tooNarrow();
}

/** Every arrangement that shows all the labels, best first. */
function* candidates(
  layout: ChartLayout,
  room: LabelRoom,
  horizontal: boolean | undefined,
): Generator<LabelArrangement | undefined> {
  const every = layout.options.labelEvery ?? 1;
  const upright =
    horizontal === false || (!horizontal && slotOf(layout, room.across, 1) >= room.bars * (every > 1 ? 1 : 3));
  const atEach = function* (stand: typeof level, sizes: number[]) {
    if (upright) for (const size of sizes) yield stand(layout, room, size, every);
  };
  const comfortable = layout.fontSizes(Math.max(10, Math.round(layout.fontSize * 0.85)));
  yield* atEach(level, comfortable);
  if (horizontal !== false) {
    // Refuses a hopeless number of bars before their labels are measured.
    layout.checkHeight(layout.data.labels.length * room.bars * 3);
    yield beside(layout, room, layout.fontSize, true);
    for (const size of layout.fontSizes()) yield beside(layout, room, size, false);
  }
  yield* atEach(slanted, comfortable);
  // Along a line, dates or numbers on end are harder to read than a few level ones, and say no more.
  if (layout.kind === 'bar' || !layout.data.labels.every((label) => /\d/.test(label))) {
    yield* atEach(standing, layout.fontSizes());
  }
}

/** The best arrangement within the height that was asked for, or else the best at any height up to `tallest`. */
export function arrange(
  layout: ChartLayout,
  room: LabelRoom,
  horizontal: boolean | undefined,
  tallest: number,
): LabelArrangement {
  const limit = layout.options.height ?? tallest;
  const tooTall: LabelArrangement[] = [];
  for (const candidate of candidates(layout, room, horizontal)) {
    if (candidate && candidate.height <= limit) return candidate;
    if (candidate) tooTall.push(candidate);
  }
  return tooTall.find(({ height }) => height <= tallest) ?? tooTall.at(-1) ?? thinned(layout, room);
}
