import { isAddressOf } from '../names/shape.js';
import { type Box, type Line, linesIn } from '../outline/model.js';
import { fieldOf } from '../words/labels.js';
import type { Judged } from './choose.js';
import { containerOf, median } from './containers.js';
import { grouped, type SlottedPage } from './slots.js';
import { tableLinesOf } from './table-entries.js';

/** The lines of one person. */
export interface Entry {
  judged: Judged;
  container: Box | undefined;
  /** Where its own element, or else its name, begins and ends. */
  start: number;
  end: number;
  lines: Line[];
}

/** An entry with nothing like it on the page has no pattern to tell its size by. */
const LONE_ENTRY = { linesBefore: 3, lines: 40 };
/** Lines outside the cards belong to them only if this share of the cards is followed by the like. */
const USUAL = 0.4;

const groupedByStyle = (entries: Entry[]) => grouped(entries, ({ judged }) => judged.candidate.slot.style);

/** Whether a line is a heading that ranks with a name or above it. */
function outranks({ box, text }: Line, name: Line): boolean {
  return text !== '' && box.rank > 0 && (name.box.rank === 0 || box.rank <= name.box.rank);
}

/** The lines around a lone name that its element may hold. */
function loneBounds(lines: Line[], name: Line, start: number, end: number): [number, number] {
  const isForeign = (line: Line | undefined) => !line || line.box.margin !== name.box.margin || line.box.rank === 1;
  let from = name.index;
  while (from > start && name.index - from < LONE_ENTRY.linesBefore && !isForeign(lines[from - 1])) from--;
  let to = name.index + 1;
  while (to < end && to - from < LONE_ENTRY.lines && !isForeign(lines[to])) to++;
  return [from, to];
}

function placeEntries(names: Judged[], lines: Line[]): Entry[] {
  const bounds = new Map<Entry, [number, number]>();
  const entries = names.map((judged, at) => {
    const { line, lastLine } = judged.candidate;
    const range: [number, number] = [
      (names[at - 1]?.candidate.lastLine.index ?? -1) + 1,
      names[at + 1]?.candidate.line.index ?? lines.length,
    ];
    const entry = {
      judged,
      container: containerOf(line, ...range),
      start: line.index,
      end: lastLine.index + 1,
      lines: [],
    };
    bounds.set(entry, range);
    return entry;
  });
  for (const group of groupedByStyle(entries)) {
    const depth = median(group.map(({ container }) => container?.depth ?? Infinity));
    for (const entry of group) {
      const { candidate } = entry.judged;
      const range = bounds.get(entry) ?? [0, 0];
      if (group.length === 1)
        entry.container = containerOf(candidate.line, ...loneBounds(lines, candidate.line, ...range));
      else if (entry.container && entry.container.depth < depth)
        entry.container = containerOf(candidate.line, ...range, depth);
      entry.start = Math.min(entry.start, entry.container?.start ?? Infinity);
      entry.end = Math.max(entry.end, entry.container?.end ?? 0);
      entry.lines = linesIn(lines, entry);
    }
  }
  return entries;
}

/** The lines between an entry's own element and the next entry, as far as they stand beside it. */
function linesAfter(entry: Entry, next: Entry | undefined, lines: Line[]): Line[] {
  const name = entry.judged.candidate.line;
  const around = entry.container?.parent?.block ?? name.box.block;
  const run: Line[] = [];
  for (let at = entry.end; at < Math.min(next?.start ?? Infinity, around.end); at++) {
    const line = lines[at];
    if (!line || line.box.margin !== name.box.margin || line.box.cell?.row.isHeading || line.text.includes('©')) break;
    if (fieldOf(line.text.split(/[:：\d+(]/, 1)[0] ?? '') === 'Shared') break;
    run.push(line);
  }
  return run;
}

/** Where a page has no element for each person, an entry runs on from its name. This finds how far, from the pattern. */
function extendGroup(group: Entry[], nextOf: Map<Entry, Entry>, page: SlottedPage): void {
  const { lines, slotAt, contentAt } = page;
  const styleAt = (line: Line | undefined) => (line ? (slotAt[line.index]?.style ?? `${line.box.path}`) : '');
  const runs = group.map((entry) => linesAfter(entry, nextOf.get(entry), lines));
  if (runs.every((run) => run.length === 0)) return;

  const runsWith = new Map<string, number>();
  for (const run of runs)
    for (const style of new Set(run.map(styleAt))) runsWith.set(style, (runsWith.get(style) ?? 0) + 1);
  const isUsual = (line: Line) => (runsWith.get(styleAt(line)) ?? 0) >= Math.max(2, USUAL * group.length);
  const isFlat =
    median(group.map((entry) => entry.lines.filter(({ text }) => text).length)) <= 1 &&
    !/^(li|tr)$/.test(group[0]?.container?.tag ?? '');
  // What stands above the first name stands above the others too: a section's heading, or a role before each name.
  const above = lines[(group[0]?.start ?? 0) - 1];
  const leads = (line: Line) =>
    styleAt(line) === styleAt(above) &&
    (line.box.rank > 0 || line.box.bold || line.box.block.marks.heading || line.box.block.tag === 'dt');
  const isClosed = (entry: Entry, run: Line[]) => entry.end + run.length === nextOf.get(entry)?.start;
  const longest = group.reduce(
    (most, entry, at) => Math.max(most, isClosed(entry, runs[at] ?? []) ? (runs[at]?.length ?? 0) : 0),
    0,
  );

  for (const [at, entry] of group.entries()) {
    const run = runs[at] ?? [];
    const { line: name, shape } = entry.judged.candidate;
    const isOpenEnded = !isClosed(entry, run) && group.length > 1;
    const belongs = (line: Line, place: number) => {
      if ([...line.linkedEmails, ...(contentAt[line.index]?.emails ?? [])].some((email) => isAddressOf(email, shape)))
        return true;
      if (!line.text && line.linkedEmails.length === 0) return true;
      if (leads(line) && (line.box.rank > 0 ? outranks(line, name) : run.slice(place + 1).every(({ text }) => !text)))
        return false;
      // A role after a gap introduces the next name.
      if (
        line.afterGap &&
        !isOpenEnded &&
        place === run.length - 1 &&
        contentAt[line.index]?.hasRole &&
        contentAt[above?.index ?? -1]?.hasRole
      )
        return false;
      if (!line.afterGap && line.box.block === lines[line.index - 1]?.box.block) return true;
      if (isOpenEnded && (place >= longest || (runsWith.get(styleAt(line)) ?? 0) < 2)) return false;
      return isUsual(line) || (isFlat && !outranks(line, name) && place < LONE_ENTRY.lines);
    };
    const count = run.findIndex((line, place) => !belongs(line, place));
    entry.lines.push(...(count < 0 ? run : run.slice(0, count)));
  }
}

/** In "Chair<br>Odile Marsh<br><br>Clerk<br>Tobias Wren", the line after each gap belongs to the name below it. */
function moveLeadingLines(entry: Entry, previous: Entry | undefined, { lines, contentAt }: SlottedPage): void {
  const above = lines[entry.start - 1];
  const name = entry.judged.candidate.line;
  if (
    !above ||
    name.afterGap ||
    entry.start < name.index ||
    !contentAt[above.index]?.hasRole ||
    above.box.block !== name.box.block
  )
    return;
  if (!above.afterGap && above.index > above.box.block.start) return;
  if (previous?.lines.at(-1) === above && above.index >= previous.end) previous.lines.pop();
  if (!previous?.lines.includes(above)) entry.lines.unshift(above);
}

/** Gives each name its lines. */
export function entriesOf(names: Judged[], page: SlottedPage): Entry[] {
  const entries = placeEntries(names, page.lines);
  const nextOf = new Map(entries.slice(1).map((next, at) => [entries[at] ?? next, next]));
  const inTables = tableLinesOf(names, page.lines);
  const free = entries.filter((entry) => !inTables.has(entry.judged));
  for (const group of groupedByStyle(free)) extendGroup(group, nextOf, page);
  for (const [at, entry] of entries.entries()) {
    entry.lines = inTables.get(entry.judged) ?? entry.lines;
    moveLeadingLines(entry, entries[at - 1], page);
  }
  return entries;
}
