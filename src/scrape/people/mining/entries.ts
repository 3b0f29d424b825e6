import { type Box, type Line, linesIn } from '../outline/model.js';
import type { Judged } from './choose.js';
import { containerOf, median } from './containers.js';
import { extendRuns, type Run } from './runs.js';
import { grouped, type SlottedPage } from './slots.js';
import { tableLinesOf } from './table-entries.js';

/** The lines of one person. */
export interface Entry extends Run {
  judged: Judged;
}

/** An entry with nothing like it on the page has no pattern to tell its size by. */
const LONE_ENTRY = { linesBefore: 3, lines: 40 };
const MOST_LINES_ABOVE_NAME = 2;
const CAPITALISED_WORDS = /^\p{Lu}[^\s:]* \p{Lu}/u;

/** Whether a line in the style of a name begins a record as the name does: with contacts of its own, or at the head of a like element. */
function isTwin(name: Line, line: Line, { contentAt }: SlottedPage): boolean {
  const beginsBlock = ({ index, afterGap, box }: Line) => afterGap || box.block.start === index;
  if (!CAPITALISED_WORDS.test(line.text)) return false;
  const hasContact = ({ index, linkedEmails }: Line) =>
    linkedEmails.length > 0 || contentAt[index]?.hasPhone || contentAt[index]?.emails.length;
  if (hasContact(name) && hasContact(line)) return true;
  if ((name.box.rank === 0 && !name.box.bold) || (beginsBlock(name) && !beginsBlock(line)) || /[:：]/.test(line.text))
    return false;
  const [own, other] = [name, line].map(({ box }) => box.within(4, ({ start, end }) => end - start > 1));
  return (
    own !== undefined &&
    own !== other &&
    own.marks.kind === other?.marks.kind &&
    name.index - own.start === line.index - other.start
  );
}

/**
 * Where any entry may begin: at each name, and at each other line in the place of a name, such as "Vacant". What follows
 * such a line is nobody's, and must not go to a neighbour.
 */
function beginningsOf(names: Judged[], page: SlottedPage): Uint8Array {
  const begins = new Uint8Array(page.lines.length);
  for (const inSlot of grouped(names, ({ candidate }) => candidate.slot)) {
    const { lines: all = [], isAllNames } = inSlot[0]?.candidate.slot ?? {};
    const isPlaceOfNames = isAllNames || inSlot.length * 2 > all.length;
    for (const { index } of isPlaceOfNames ? all : inSlot.map(({ candidate }) => candidate.line)) begins[index] = 1;
  }
  const nameOfStyle = new Map(names.map(({ candidate }) => [candidate.slot.style, candidate.line]));
  for (const { style, lines } of page.slots) {
    const name = nameOfStyle.get(style);
    if (name) for (const line of lines) if (!begins[line.index] && isTwin(name, line, page)) begins[line.index] = 1;
  }
  return begins;
}

/** The element of a lone name, which holds neither the page's heading nor its margins. */
function loneContainer({ name, floor, limit }: Entry, lines: Line[]): Box | undefined {
  const isForeign = (line: Line | undefined) =>
    !line || line.box.margin !== name.box.margin || (line.box.rank > 0 && line.box.rank < (name.box.rank || 3));
  let from = name.index;
  while (from > floor && name.index - from < LONE_ENTRY.linesBefore && !isForeign(lines[from - 1])) from--;
  let to = name.index + 1;
  while (to < limit && to - from < LONE_ENTRY.lines && !isForeign(lines[to])) to++;
  return containerOf(name, from, to);
}

/** Where the lines between two gaps begin, if a name stands near their top. */
function stanzaStart({ name, floor }: Entry, lines: Line[]): number {
  for (let at = name.index; at >= Math.max(floor, name.index - MOST_LINES_ABOVE_NAME); at--) {
    if (lines[at]?.box.block !== name.box.block) break;
    if (lines[at]?.afterGap || at === name.box.block.start) return at;
  }
  return name.index;
}

/** Gives entries of one style their elements. One that is alone in its section gets no larger one than the others. */
function place(group: Entry[], lines: Line[]): void {
  const depth = median(group.map(({ name, floor, limit }) => containerOf(name, floor, limit)?.depth ?? Infinity));
  // In "Chair<br>Odile Marsh<br><br>Clerk<br>Tobias Wren", the line after each gap belongs to the name below it.
  const leadsIn =
    group.length > 1 && group.filter((entry) => stanzaStart(entry, lines) < entry.name.index).length * 2 > group.length;
  for (const entry of group) {
    entry.container =
      group.length === 1 ? loneContainer(entry, lines) : containerOf(entry.name, entry.floor, entry.limit, depth);
    entry.start = Math.min(leadsIn ? stanzaStart(entry, lines) : entry.start, entry.container?.start ?? Infinity);
    entry.end = Math.max(entry.end, entry.container?.end ?? 0);
    entry.lines = linesIn(lines, entry);
  }
}

/** Gives each name its lines. */
export function entriesOf(names: Judged[], page: SlottedPage): Entry[] {
  const { lines } = page;
  const begins = beginningsOf(names, page);
  const entries = names.map((judged, at): Entry => {
    const { line: name, lastLine, shape } = judged.candidate;
    const before = name.index === 0 ? -1 : begins.lastIndexOf(1, name.index - 1);
    const floor = Math.max(before, names[at - 1]?.candidate.lastLine.index ?? -1) + 1;
    const after = begins.indexOf(1, lastLine.index + 1);
    const limit = after < 0 ? lines.length : after;
    return {
      judged,
      name,
      shape,
      floor,
      limit,
      container: undefined,
      start: name.index,
      end: lastLine.index + 1,
      lines: [],
    };
  });
  const groups = grouped(entries, ({ judged }) => judged.candidate.slot.style);
  for (const group of groups) place(group, lines);
  for (const [at, entry] of entries.entries()) entry.limit = Math.min(entry.limit, entries[at + 1]?.start ?? Infinity);

  const inTables = tableLinesOf(names, lines, begins);
  for (const group of groups)
    extendRuns(
      group.filter(({ judged }) => !inTables.has(judged)),
      page,
    );
  for (const entry of entries) entry.lines = inTables.get(entry.judged) ?? entry.lines;
  return entries;
}
