import { type Cell, cellText } from '../cells/cell.js';

const MAY_COMBINE = /[\u0300-\uffff]/;
const SHORTEST_SLICE = 13;
const MOST_REMEMBERED = 10_000;

/** The text by which cells are grouped: an accent is the same whether or not it is stored apart from its letter. */
function groupKey(cell: Cell): string {
  const text = cellText(cell);
  return MAY_COMBINE.test(text) ? text.normalize() : text;
}

/** V8 keeps a whole block of the file alive for as long as a slice of it lives; a copy lets the block go. */
const detached = (text: string) => (text.length < SHORTEST_SLICE ? text : structuredClone(text));

/** One number for each pair of whole numbers, small while they are small (Szudzik's pairing). */
const paired = (a: number, b: number) => (a >= b ? a * a + a + b : b * b + a);

/** Numbers the distinct cells of a column from 0, in order of first appearance. */
export class DistinctCells {
  readonly cells: Cell[] = [];
  /** The length of all their text. */
  characters = 0;
  readonly #numbers = new Map<string, number>();
  /** Spares writing out a cell that is a number, such as the key of a period, each time that it comes. */
  readonly #byFigure = new Map<number, number>();

  numberOf(cell: Cell = null): number {
    if (typeof cell !== 'number') return this.#numberByText(cell);
    const known = this.#byFigure.get(cell);
    if (known !== undefined) return known;
    const number = this.#numberByText(cell);
    if (this.#byFigure.size < MOST_REMEMBERED) this.#byFigure.set(cell, number);
    return number;
  }

  #numberByText(cell: Cell): number {
    const known = this.#numbers.get(cellText(cell)) ?? this.#numbers.get(groupKey(cell));
    if (known !== undefined) return known;
    const key = detached(groupKey(cell));
    this.#numbers.set(key, this.cells.length);
    this.characters += key.length;
    return this.cells.push(typeof cell === 'string' ? key : cell) - 1;
  }
}

/** Numbers the distinct combinations of cells from 0. A group is a number and no object, so that a million fit. */
export class Groups {
  readonly #first = new DistinctCells();
  /** For each further column: the combinations so far, each made of an earlier one and a cell of this column. */
  readonly #levels: { distinct: DistinctCells; numbers: Map<number, number>; earlier: number[]; cells: number[] }[];

  constructor(width: number) {
    const level = () => ({ distinct: new DistinctCells(), numbers: new Map(), earlier: [], cells: [] });
    this.#levels = Array.from({ length: width - 1 }, level);
  }

  /** How many labels and combinations are held, and the length of their text. */
  size(): { entries: number; characters: number } {
    let [entries, characters] = [this.#first.cells.length, this.#first.characters];
    for (const { distinct, cells } of this.#levels) {
      entries += distinct.cells.length + cells.length;
      characters += distinct.characters;
    }
    return { entries, characters };
  }

  get count(): number {
    return (this.#levels.at(-1) ?? this.#first).cells.length;
  }

  /** The group of some labels. Any beyond the width are ignored. */
  numberOf(labels: readonly Cell[]): number {
    let group = this.#first.numberOf(labels[0]);
    let at = 1;
    for (const { distinct, numbers, earlier, cells } of this.#levels) {
      const cell = distinct.numberOf(labels[at++]);
      const key = paired(group, cell);
      const known = numbers.get(key);
      if (known === undefined) {
        numbers.set(key, cells.length);
        earlier.push(group);
        cells.push(cell);
      }
      group = known ?? cells.length - 1;
    }
    return group;
  }

  /** The distinct labels of one column. */
  labelsAt(place: number): readonly Cell[] {
    return (this.#levels[place - 1]?.distinct ?? this.#first).cells;
  }

  labelsOf(group: number): Cell[] {
    const labels: Cell[] = [];
    let at = group;
    for (const { distinct, earlier, cells } of this.#levels.toReversed()) {
      labels.unshift(distinct.cells[cells[at] as number] ?? null);
      at = earlier[at] as number;
    }
    return [this.#first.cells[at] ?? null, ...labels];
  }
}
