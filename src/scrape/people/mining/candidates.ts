import { emailsInText } from '../../contacts/index.js';
import { numbersIn } from '../fields/phones.js';
import { type FoundName, nameInLine, nameInText } from '../names/find.js';
import { likenessOf, type NameShape, shapeOf } from '../names/shape.js';
import type { Line, Outline } from '../outline/model.js';
import { type Field, fieldOf, isInvitation } from '../words/labels.js';
import { namesRole, namesUnit } from '../words/vocabulary.js';
import { plainWords } from '../words/word-list.js';

/** What a line holds, by its text alone. */
export interface Content {
  emails: readonly string[];
  hasPhone: boolean;
  hasRole: boolean;
}

/** The lines that stand in the same place in repeated structure, as the heading of each card does. */
export interface Slot {
  /** Equal for slots that differ only in their column or their order within a block. */
  style: string;
  lines: Line[];
  candidates: Candidate[];
  /** From 0 to 1: how much of the slot looks like names. */
  likeness: number;
  /** From 0 to 1: how many of its names differ. */
  variety: number;
}

/** A name that may begin an entry. */
export interface Candidate extends FoundName {
  line: Line;
  /** The line that the name ends on: given and family names may stand apart. */
  lastLine: Line;
  slot: Slot;
  /** No more than a short text in a place where names stand. */
  isShapeless: boolean;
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
const LONGEST_ROLE = 120;

function styleOf({ box }: Line): string {
  const { block, phrase } = box;
  const inline =
    (box.href === undefined ? 0 : 1) +
    (box.bold ? 2 : 0) +
    (phrase !== block && phrase.marks.classed ? 4 * (phrase.marks.kind + 1) : 0);
  return `${block.path} ${block.parent?.marks.kind} ${block.marks.kind} ${inline}${box.margin ? 'm' : ''}`;
}

/** Tells the first line of a block from the later ones, and the first paragraph of a card from the next. */
function orderOf(line: Line, above: Line | undefined): string {
  const { block, cell } = line.box;
  const column = cell?.column ?? '';
  if (!above || line.afterGap) return `${column}`;
  if (above.box.block === block) return `${column}+`;
  const { parent } = block;
  const isSmall = parent && parent.end - parent.start <= SMALL_BLOCK && block.tag !== 'li' && block.tag !== 'td';
  return isSmall && above.box.block.parent === parent && above.box.block.marks.kind === block.marks.kind
    ? `${column}>`
    : `${column}`;
}

/** What the markup around a line, or a label just above it, says that it is. */
export function statedField(line: Line, above: Line | undefined): Field | undefined {
  const { box } = line;
  const isNear =
    above &&
    above.joinDepth <= line.joinDepth &&
    above.text.length < 30 &&
    above.box.href === undefined &&
    !above.box.cell?.row.isHeading;
  const isLabel =
    isNear &&
    (/[:：]$/.test(above.text) ||
      above.box.block.tag === 'dt' ||
      (box.cell && above.box.cell?.column === box.cell.column - 1 && !box.cell.label));
  return box.cell?.field ?? (isLabel ? fieldOf(above.text) : undefined);
}

export const classedField = ({ box }: Line) =>
  box.within(2, (above) => above.marks.field && above.end - above.start <= 2)?.marks.field;

const isNamePart = (field: Field | undefined) => field === 'Given' || field === 'Family';

/** A name whose two parts stand in two cells or on two lines. */
function nameInTwoLines(line: Line, next: Line | undefined): NameShape | undefined {
  if (!next || line.text.length > 40 || next.text.length > 40) return undefined;
  const [first, second] = [line, next].map((part) => part.box.cell?.field ?? classedField(part));
  const sameRow = line.box.cell?.row === next.box.cell?.row;
  // "Name" beside "Vorname", or "Nome" beside "Cognome", is the other part.
  if (
    sameRow &&
    first !== second &&
    (isNamePart(first) || isNamePart(second)) &&
    [first, second].every((field) => field === 'Name' || isNamePart(field))
  ) {
    const text = first === 'Family' || second === 'Given' ? [next.text, line.text] : [line.text, next.text];
    const ordered = (/^\p{sc=Han}/u.test(line.text) ? text.reverse() : text).join(' ');
    return shapeOf(ordered) ?? shapelessName(ordered);
  }
  if (line.text.includes(' ') || !sameRow || next.joinDepth < line.joinDepth || line.box.cell?.label) return undefined;
  const isAlike = line.box.block.tag === next.box.block.tag && line.box.bold === next.box.bold;
  const own = isAlike && line.box.block.tag !== 'li' ? shapeOf(line.text) : undefined;
  const other = own?.single ? shapeOf(next.text) : undefined;
  if (!own || !other?.single || own.commonWords + other.commonWords > 0) return undefined;
  const isOneHeading = line.box.block === next.box.block && line.box.rank > 0;
  if (isOneHeading || (own.given && !other.given)) return shapeOf(`${line.text} ${next.text}`);
  return other.given && !own.given && line.box.cell !== next.box.cell
    ? shapeOf(`${next.text} ${line.text}`)
    : undefined;
}

function shapelessName(name: string): NameShape {
  const words = plainWords(name);
  return {
    name,
    rank: '',
    words,
    given: false,
    family: false,
    honorific: false,
    initial: false,
    commonWords: 0,
    single: false,
  };
}

/** Nicknames and names in lower case have no shape to tell them by, but may stand among those that do. */
function addShapeless(slot: Slot, candidateAt: SlottedPage['candidateAt']): void {
  for (const line of slot.lines) {
    const { text } = line;
    if (
      candidateAt[line.index] ||
      text.length > 40 ||
      text.split(' ').length > 4 ||
      !/\p{L}/u.test(text) ||
      /[@:!?]|\d{5}/.test(text)
    )
      continue;
    if (namesRole(text) || namesUnit(text) || fieldOf(text) || isInvitation(text)) continue;
    const candidate = {
      shape: shapelessName(text),
      before: '',
      after: '',
      label: undefined,
      line,
      lastLine: line,
      slot,
      isShapeless: true,
    };
    slot.candidates.push(candidate);
    candidateAt[line.index] = candidate;
  }
  slot.candidates.sort((one, other) => one.line.index - other.line.index);
}

function contentOf(text: string): Content {
  return {
    emails: emailsInText(text),
    hasPhone: numbersIn(text).phones.length > 0,
    hasRole: text.length <= LONGEST_ROLE && namesRole(text),
  };
}

function remembering<T>(read: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (!known.has(text)) known.set(text, read(text));
    return known.get(text) as T;
  };
}

/** Sorts the lines of a page into slots, and finds every name that may begin an entry. */
export function slottedPageOf({ lines }: Outline): SlottedPage {
  const slots = new Map<string, Slot>();
  const slotAt: SlottedPage['slotAt'] = new Array(lines.length).fill(undefined);
  const candidateAt: SlottedPage['candidateAt'] = new Array(lines.length).fill(undefined);
  const nameOfText = remembering((text) => nameInText(text));
  const shown = lines.filter((line) => line.text && !line.box.cell?.row.isHeading);

  let nameEnd: Line | undefined;
  for (const [at, line] of shown.entries()) {
    if (line === nameEnd) continue;
    const above = shown[at - 1];
    const style = styleOf(line);
    const key = `${style} ${orderOf(line, above?.index === line.index - 1 ? above : undefined)}`;
    const slot = slots.get(key) ?? { style, lines: [], candidates: [], likeness: 0, variety: 1 };
    if (slot.lines.push(line) === 1) slots.set(key, slot);
    slotAt[line.index] = slot;

    const joined = nameInTwoLines(line, shown[at + 1]);
    nameEnd = joined && shown[at + 1];
    const isNamed = classedField(line) === 'Name';
    const found = joined
      ? { shape: joined, before: '', after: '', label: undefined }
      : line.phrases.length > 1 || isNamed
        ? nameInLine(line, isNamed)
        : nameOfText(line.text);
    if (!found) continue;
    const stated = found.label ?? statedField(line, above);
    const label = joined && isNamePart(stated) ? 'Name' : stated;
    const candidate = {
      shape: found.shape,
      before: found.before,
      after: found.after,
      label,
      line,
      lastLine: nameEnd ?? line,
      slot,
      isShapeless: false,
    };
    slot.candidates.push(candidate);
    candidateAt[line.index] = candidate;
  }

  for (const slot of slots.values()) {
    const { candidates } = slot;
    if (candidates.length === 0) continue;
    slot.likeness = candidates.reduce((sum, { shape }) => sum + likenessOf(shape), 0) / slot.lines.length;
    slot.variety = new Set(candidates.map(({ shape }) => shape.name)).size / candidates.length;
    if (slot.likeness >= 0.4 && candidates.length >= 3 && candidates.length < slot.lines.length)
      addShapeless(slot, candidateAt);
  }
  const contentOfText = remembering(contentOf);
  return {
    lines,
    slots: [...slots.values()],
    slotAt,
    candidateAt,
    contentAt: lines.map(({ text }) => contentOfText(text)),
  };
}
