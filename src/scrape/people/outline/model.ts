import type { Node } from '../../html/tree.js';
import type { Field } from '../../words/labels.js';
import type { Marks } from './marks.js';

/** An element, with the lines that it holds and what it inherits from those around it. */
export class Box {
  readonly node: Node;
  readonly tag: string;
  readonly marks: Marks;
  readonly parent: Box | undefined;
  readonly depth: number;
  /** The nearest element that is not inline, which may be this one. */
  block: Box = this;
  /** Equal for blocks that the same tags lead to from the root. */
  path = 0;
  /** Its lines are those from `start` up to `end`. */
  start = 0;
  end = 0;
  /** 1 to 6 within <h1> to <h6>, and otherwise 0. */
  rank = 0;
  bold = false;
  hidden = false;
  /** The address of the link that it is in. */
  href: string | undefined;
  /** The nearest element that sets its text apart from the rest of the line, or else the block. */
  phrase: Box = this;
  margin = false;
  cell: Cell | undefined;

  constructor(node: Node, tag: string, marks: Marks, parent: Box | undefined) {
    this.node = node;
    this.tag = tag;
    this.marks = marks;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The nearest of this and so many elements above it that passes `test`. */
  within(levels: number, test: (box: Box) => unknown): Box | undefined {
    for (let box: Box | undefined = this; box && box.depth >= this.depth - levels; box = box.parent) {
      if (test(box)) return box;
    }
    return undefined;
  }
}

export interface Row {
  /** The cell in each column, those that reach down from above included. */
  cells: (Cell | undefined)[];
  next: Row | undefined;
  isHeading: boolean;
  /** Whether the headings above it say which column holds names. */
  hasNameColumn: boolean;
}

export interface Cell {
  box: Box;
  row: Row;
  column: number;
  /** The heading of its column, and the field that this stands for. */
  label: string | undefined;
  field: Field | undefined;
}

/** A stretch of a line in one style. */
export interface Phrase {
  text: string;
  box: Box;
  /** What an icon before it stands for. */
  icon: Field | undefined;
}

/** A line as a reader sees it. A picture, or a link that shows only an icon, is a line without text. */
export interface Line {
  index: number;
  text: string;
  phrases: Phrase[];
  /** The element around its beginning. */
  box: Box;
  /** The depth of the deepest element that holds both this line and the one before. */
  joinDepth: number;
  /** Whether an empty line or a rule stands above it. */
  afterGap: boolean;
  /** For a picture, its description, which may be empty. */
  picture: string | undefined;
  /** Addresses and numbers that its links and scripts lead to. */
  linkedEmails: readonly string[];
  linkedPhones: readonly string[];
  /** Whether a script writes something here that cannot be known without running it. */
  scripted: boolean;
}

/** A page as the lines that it shows, folded parts included. */
export interface Outline {
  lines: Line[];
  /** Every element, each before those within it. */
  boxes: Box[];
}

export const linesIn = (lines: Line[], { start, end }: { start: number; end: number }) => lines.slice(start, end);

export const textIn = (lines: Line[], box: Box) =>
  linesIn(lines, box)
    .flatMap((line) => line.text || [])
    .join(' ');

/** What the classes around a line say that it holds. */
export function classedField({ box }: Line): Field | undefined {
  for (let above: Box | undefined = box, levels = 0; above && levels <= 2; above = above.parent, levels++) {
    if (above.marks.field && above.end - above.start <= 2) return above.marks.field;
  }
  return undefined;
}
