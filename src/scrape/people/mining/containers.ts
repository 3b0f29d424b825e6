import type { Box, Line } from '../outline/model.js';

export const median = (values: number[]) => Float64Array.from(values).sort()[values.length >> 1] ?? 0;

/** The largest element around a line that stays within these lines, and is at least so deep. */
export function containerOf(line: Line, start: number, end: number, depth = 0): Box | undefined {
  let container: Box | undefined;
  for (let box: Box | undefined = line.box; box && box.start >= start && box.end <= end; box = box.parent) {
    if (container && box.depth < depth) break;
    container = box;
  }
  return container;
}

/** The element that each of these names has to itself. One that is alone in its section gets no more than the others. */
export function containersOf(names: Line[]): (Box | undefined)[] {
  const around = (depth: number) =>
    names.map((name, at) =>
      containerOf(name, (names[at - 1]?.index ?? -1) + 1, names[at + 1]?.index ?? Infinity, depth),
    );
  return around(median(around(0).map((box) => box?.depth ?? Infinity)));
}

/** The part of the page that a directory fills: the element that holds its names and the main heading above them. */
export function regionOf(names: Line[], lines: Line[]): Box | undefined {
  const [first, last] = [names[0], names.at(-1)];
  if (!first || !last) return undefined;
  const above = lines.slice(0, first.index).filter(({ box }) => box.rank > 0 && !box.margin);
  const top = Math.min(...new Set(above.map(({ box }) => box.rank)));
  const heading = top <= 2 ? above.find(({ box }) => box.rank === top) : undefined;
  const region = heading && first.box.within(Infinity, ({ start, end }) => start <= heading.index && end > last.index);
  // Below a lesser heading, or one of several, the next section is as much a part of it.
  return top === 1 && lines.filter(({ box, text }) => box.rank === 1 && text).length === 1
    ? region
    : region?.parent?.parent;
}
