// Decides how the labels of a bar or line chart stand, so that each is whole and none touches another.
import { LEADING, type Sheet } from './sheet.js';
import { largest, wrap, wrapWords } from './wrap.js';

export interface Arrangement {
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
export interface Room {
  /** The length of the label axis when it runs along the bottom. */
  across: number;
  /** The height of all but the plot and its labels, when upright and when horizontal. */
  aroundUpright: number;
  aroundHorizontal: number;
  /** Bars side by side under one label; 0 for lines. */
  bars: number;
}

const MOST_LINES = 3;

function shownLabels(sheet: Sheet, every: number, lines: (label: string) => string[]): Arrangement['labels'] {
  return sheet.data.labels.map((label, index) => (index % every === 0 ? lines(label) : undefined));
}

const lineCount = (labels: Arrangement['labels']) => largest(labels, (lines) => lines?.length ?? 0);

function widest(sheet: Sheet, labels: Arrangement['labels'], size: number): number {
  return largest(labels, (lines = []) => largest(lines, sheet.measure(size)));
}

/** The width that each shown label has to itself along the bottom. */
function slotOf(sheet: Sheet, across: number, every: number): number {
  return (across / sheet.data.labels.length) * every;
}

function alongBottom(sheet: Sheet, room: Room, labels: Omit<Arrangement, 'horizontal' | 'height'>): Arrangement {
  // chart.js gives an axis at most half of the picture, and the plot should outweigh its labels anyway.
  const plot = Math.max(sheet.size * 3, labels.depth * 1.4);
  return { ...labels, horizontal: false, height: room.aroundUpright + labels.depth + plot };
}

/** Level labels under the plot, wrapped between words. */
function level(sheet: Sheet, room: Room, size: number, every: number): Arrangement | undefined {
  const slot = Math.min(slotOf(sheet, room.across, every), room.across / (every > 1 ? 2 : 1));
  const width = slot - size * (every > 1 ? 1.5 : 0.5);
  if (width < size / 2) return undefined;
  const labels = shownLabels(sheet, every, (label) => wrapWords(label, width, sheet.measure(size)));
  const lines = lineCount(labels);
  if (lines > MOST_LINES || widest(sheet, labels, size) > width) return undefined;
  return alongBottom(sheet, room, { rotation: 0, size, labels, depth: lines * size * LEADING, reach: 0 });
}

/** Labels of one line at 45 degrees. */
function slanted(sheet: Sheet, room: Room, size: number, every: number): Arrangement | undefined {
  const needed = size * LEADING * Math.SQRT2;
  if (slotOf(sheet, room.across, every) < needed) return undefined;
  const labels = shownLabels(sheet, every, (label) => [label]);
  const extents = labels.map((lines = []) => (largest(lines, sheet.measure(size)) + size) * Math.SQRT1_2);
  const reach = largest([...extents.entries()], ([index, extent]) => extent - (needed / every) * (index + 0.5));
  const across = Math.min(room.across, sheet.inner - reach);
  if (across < room.across * 0.85 || slotOf(sheet, across, every) < needed) return undefined;
  return alongBottom(sheet, room, { rotation: 45, size, labels, depth: largest(extents, Number), reach });
}

/** Labels that read upwards. */
function standing(sheet: Sheet, room: Room, size: number, every: number): Arrangement | undefined {
  const slot = slotOf(sheet, room.across, every);
  if (slot < size * 1.25) return undefined;
  const wrapped = shownLabels(sheet, every, (label) => wrap(label, sheet.height * 0.28, sheet.measure(size)));
  const wraps = lineCount(wrapped) * size * LEADING + 2 <= slot;
  const labels = wraps ? wrapped : shownLabels(sheet, every, (label) => [label]);
  return alongBottom(sheet, room, { rotation: 90, size, labels, depth: widest(sheet, labels, size), reach: 0 });
}

/** Labels to the left of horizontal bars, in rows that are either roomy or as low as they can be. */
function beside(sheet: Sheet, room: Room, size: number, roomy: boolean): Arrangement {
  const every = sheet.options.labelEvery ?? 1;
  // chart.js gives an axis, with its title and padding, at most half of the picture.
  const width = Math.min(sheet.inner * 0.42, sheet.inner / 2 - sheet.size * (sheet.options.labelTitle ? 4.5 : 1.2));
  if (width < size * 1.5) throw sheet.tooNarrow();
  const labels = shownLabels(sheet, every, (label) => wrap(label, width, sheet.measure(size)));
  const lines = lineCount(labels);
  const text = lines * size * LEADING + (roomy ? size / 2 : lines > 1 ? 2 : 0);
  const row = Math.max(text / every, room.bars * (roomy ? (size * 1.35) / every : 3));
  const height = room.aroundHorizontal + Math.max(sheet.size * 2, row * labels.length);
  return { horizontal: true, rotation: 0, size, labels, depth: widest(sheet, labels, size), reach: 0, height };
}

/** Level labels at the shortest round interval at which they fit. */
function thinned(sheet: Sheet, room: Room): Arrangement {
  const count = sheet.data.labels.length;
  const rounder = (every: number) => every + (every < 7 ? 1 : every < 10 ? 3 : 5 * 10 ** (String(every).length - 2));
  for (let every = 2; every < count * 2; every = rounder(every)) {
    const found = level(sheet, room, sheet.size, every);
    if (!found) continue;
    sheet.warn(
      `${count} labels do not fit along the axis, so it shows one in ${every}; all values are drawn. ` +
        'Choose the interval with labelEvery (--label-every), or make the chart wider',
    );
    return found;
  }
  throw sheet.tooNarrow();
}

/** Every arrangement that shows all the labels, best first. */
function* candidates(sheet: Sheet, room: Room, horizontal: boolean | undefined): Generator<Arrangement | undefined> {
  const every = sheet.options.labelEvery ?? 1;
  const upright =
    horizontal === false || (!horizontal && slotOf(sheet, room.across, 1) >= room.bars * (every > 1 ? 1 : 3));
  const atEach = function* (stand: typeof level, sizes: number[]) {
    if (upright) for (const size of sizes) yield stand(sheet, room, size, every);
  };
  const comfortable = sheet.sizes(Math.max(10, Math.round(sheet.size * 0.85)));
  yield* atEach(level, comfortable);
  if (horizontal !== false) {
    // Refuses a hopeless number of bars before their labels are measured.
    sheet.checkHeight(sheet.data.labels.length * room.bars * 3);
    yield beside(sheet, room, sheet.size, true);
    for (const size of sheet.sizes()) yield beside(sheet, room, size, false);
  }
  yield* atEach(slanted, comfortable);
  // Along a line, dates or numbers on end are harder to read than a few level ones, and say no more.
  if (sheet.kind === 'bar' || !sheet.data.labels.every((label) => /\d/.test(label))) {
    yield* atEach(standing, sheet.sizes());
  }
}

/** The best arrangement within the height that was asked for, or else the best at any height up to `tallest`. */
export function arrange(sheet: Sheet, room: Room, horizontal: boolean | undefined, tallest: number): Arrangement {
  const limit = sheet.options.height ?? tallest;
  const tooTall: Arrangement[] = [];
  for (const candidate of candidates(sheet, room, horizontal)) {
    if (candidate && candidate.height <= limit) return candidate;
    if (candidate) tooTall.push(candidate);
  }
  return tooTall.find(({ height }) => height <= tallest) ?? tooTall.at(-1) ?? thinned(sheet, room);
}
