import { anyNameIn, type FoundName } from '../names/find.js';
import { isSound, likenessOf } from '../names/shape.js';
import type { Line, Outline, Row } from '../outline/model.js';
import { type Content, contentsOf, namesIn, type PlacedName, statedField } from './line-facts.js';

/** The lines that stand in the same place in repeated structure, as the heading of each card does. */
export interface Slot {
  /** Equal for slots whose lines have the same tags, classes and type around them. */
  style: string;
  lines: Line[];
  candidates: Candidate[];
  /** From 0 to 1: how much of the slot looks like names. */
  likeness: number;
  /** Nearly every line has the shape of a whole name, known or not. */
  isAllNames: boolean;
  /** From 0 to 1: how many of its names differ. */
  variety: number;
}

/** A name that may begin an entry. */
export interface Candidate extends PlacedName {
  slot: Slot;
}

/** A page's lines, sorted into slots and read for names and contacts. */
export interface SlottedPage {
  lines: Line[];
  slots: Slot[];
  slotAt: (Slot | undefined)[];
  candidateAt: (Candidate | undefined)[];
  contentAt: Content[];
}

const SMALL_BLOCK = 12;
/** Lines that look this much like names are one field, unless a part of them plainly is another. */
const ONE_FIELD = 0.7;
const OTHER_FIELD = 0.1;
const ALL_BUT_ODD_ONES = 0.75;
/** In a slot that looks this much like names, any text may be one. */
const MOSTLY_NAMES = 0.4;

export function grouped<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function styleOf({ box }: Line): string {
  const { block, phrase } = box;
  const classed = phrase !== block && phrase.marks.classed ? phrase.marks.kind : '';
  const type = (box.href === undefined ? 0 : 1) + (box.bold ? 2 : 0) + (box.margin ? 4 : 0);
  return `${block.path} ${block.parent?.marks.kind} ${block.marks.kind} ${classed} ${type}`;
}

/** Ways to tell apart the lines of one style, the most telling first. */
function distinctions(
  lines: Line[],
  contentAt: Content[],
  isName: (index: number) => boolean,
): ((line: Line) => unknown)[] {
  // Where a row holds nothing but names, the people stand side by side, and the fields run down.
  const isRowOfNames = ({ cells }: Row) =>
    cells.length > 2 && cells.every((cell) => cell && cell.box.end - cell.box.start === 1 && isName(cell.box.start));
  const column = ({ box: { cell } }: Line) => (cell && isRowOfNames(cell.row) ? 'names' : cell?.column);
  const order = ({ box: { block }, index, afterGap }: Line) => {
    const above = lines[index - 1];
    if (!above?.text || afterGap) return 'first';
    if (above.box.block === block) return 'later line';
    const { parent } = block;
    const isSmall = parent && parent.end - parent.start <= SMALL_BLOCK && block.tag !== 'li' && block.tag !== 'td';
    return isSmall && above.box.block.parent === parent && above.box.block.marks.kind === block.marks.kind
      ? 'later block'
      : 'first';
  };
  const lineAbove = ({ index }: Line) => {
    const above = lines[index - 1];
    const content = contentAt[index - 1];
    if (!above || above.box.bold || above.box.rank > 0) return 'heading';
    if (content?.hasPhone || content?.emails.length || above.linkedEmails.length > 0) return 'contact';
    return content?.hasRole ? 'role' : above.text.length > 120;
  };
  // Tables of one style may differ in their columns. A table for each person has too few rows to be told apart.
  const table = ({ box }: Line) => {
    const rows = box.cell?.box.parent?.parent;
    return rows && rows.end - rows.start > SMALL_BLOCK ? rows : undefined;
  };
  return [column, table, order, lineAbove];
}

/** Sorts the lines of a page into slots, and finds every name that may begin an entry. */
export function slottedPageOf({ lines }: Outline): SlottedPage {
  const shown = lines.filter((line) => line.text && !line.box.cell?.row.isHeading);
  const names = namesIn(lines, shown);
  const nameEnds = new Set<Line>();
  for (const name of names) if (name?.endsOn) nameEnds.add(name.endsOn);
  const page: SlottedPage = {
    lines,
    slots: [],
    slotAt: new Array(lines.length).fill(undefined),
    candidateAt: new Array(lines.length).fill(undefined),
    contentAt: contentsOf(lines),
  };
  const likenessIn = (some: Line[]) => {
    let sum = 0;
    for (const line of some) {
      const name = names[line.index];
      if (name) sum += likenessOf(name.shape);
    }
    return sum / some.length;
  };

  const areNames = (some: Line[]) =>
    some.filter((line) => isSound(names[line.index]?.shape)).length >= ALL_BUT_ODD_ONES * some.length;

  const addSlot = (style: string, own: Line[], likeness: number) => {
    const isAllNames = likeness > 0 && areNames(own);
    const slot: Slot = { style, lines: own, candidates: [], likeness, isAllNames, variety: 1 };
    const takesAny = likeness >= MOSTLY_NAMES && own.length >= 3;
    for (const line of own) {
      page.slotAt[line.index] = slot;
      const name =
        names[line.index] ?? (takesAny || line.box.cell?.field === 'Name' ? oddName(line, lines) : undefined);
      // Among many lines that are not names, a word or two with capitals is not one either.
      if (!name || (likeness < OTHER_FIELD && own.length > SMALL_BLOCK && likenessOf(name.shape) < 0.5)) continue;
      const { shape, before, after, label } = name;
      const candidate = { shape, before, after, label, line, lastLine: names[line.index]?.endsOn ?? line, slot };
      slot.candidates.push(candidate);
      page.candidateAt[line.index] = candidate;
    }
    slot.variety = new Set(slot.candidates.map(({ shape }) => shape.name)).size / (slot.candidates.length || 1);
    page.slots.push(slot);
  };
  const holdsLikelyName = ({ index }: Line) => {
    const name = names[index];
    return name !== undefined && likenessOf(name.shape) >= 0.5;
  };
  const ways = distinctions(lines, page.contentAt, (index) => isSound(names[index]?.shape));
  const divide = (style: string, some: Line[], step: number) => {
    const likeness = likenessIn(some);
    const way = ways[step];
    const mayBeSeveral = some.some(holdsLikelyName) && (likeness < ONE_FIELD || !some.every(holdsLikelyName));
    const parts =
      way && mayBeSeveral && !(step > 0 && likeness < ONE_FIELD && areNames(some)) ? grouped(some, way) : [];
    const isOtherField = (part: Line[]) => part.length > 2 && likenessIn(part) < likeness / 2;
    if (parts.length === 0) addSlot(style, some, likeness);
    else
      for (const part of likeness < ONE_FIELD || parts.some(isOtherField) ? parts : [some])
        divide(style, part, step + 1);
  };
  for (const group of grouped(nameEnds.size > 0 ? shown.filter((line) => !nameEnds.has(line)) : shown, styleOf)) {
    const style = group[0] ? styleOf(group[0]) : '';
    for (const column of group[0]?.box.cell ? grouped(group, ({ box }) => box.cell?.label) : [group])
      divide(style, column, 0);
  }
  return page;
}

function oddName(line: Line, lines: Line[]): FoundName | undefined {
  const found = anyNameIn(line.text);
  return found && { ...found, label: statedField(line, lines[line.index - 1]) };
}

/** The addresses that a line links to, then those that it shows. */
export const emailsOn = (line: Line, { contentAt }: SlottedPage) => [
  ...line.linkedEmails,
  ...(contentAt[line.index]?.emails ?? []),
];
