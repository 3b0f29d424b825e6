import type { Tree } from '../../html/tree.js';
import { fieldOf, isInvitation } from '../../words/labels.js';
import { likenessOf } from '../names/shape.js';
import { type Box, type Line, type Outline, textIn } from '../outline/model.js';
import { announcesList, announcesPeople, namesUnit } from '../words/vocabulary.js';
import type { Entry } from './entries.js';
import type { SlottedPage } from './slots.js';

const MOST_WORDS = 10;
/** A heading with more lines than this before its first entry is about something else. */
const LINES_OF_INTRODUCTION = 12;
/** A letter of an index, or a range of them. */
const LETTERS = /^(?!\p{sc=Han})\p{L}(?: ?[-–] ?\p{L})?$|^[\p{sc=Hiragana}\p{sc=Katakana}]行$/u;

/** The text of the tab that opens each folded panel. */
function tabsOf(tree: Tree, { lines, boxes }: Outline): Map<Box, string> {
  const isTab = (box: Box) =>
    tree.attribute(box.node, 'role') === 'tab' ||
    /tab|pill/.test(tree.attribute(box.node, 'data-toggle') ?? tree.attribute(box.node, 'data-bs-toggle') ?? '') ||
    box.within(2, ({ node }) => /\btabs?\b/.test(tree.attribute(node, 'class') ?? ''));
  const textOfTarget = new Map<string, string>();
  for (const box of boxes) {
    if (box.tag !== 'button' && !(box.tag === 'a' && (box.href?.includes('#') ?? true))) continue;
    const target =
      tree.attribute(box.node, 'aria-controls') ??
      (tree.attribute(box.node, 'data-bs-target') ?? box.href)?.split('#')[1];
    if (target && isTab(box)) textOfTarget.set(target, textIn(lines, box));
  }
  const panels = new Map<Box, string>();
  for (const box of textOfTarget.size > 0 ? boxes : []) {
    const text = textOfTarget.get(tree.attribute(box.node, 'id') ?? '');
    if (text && !isInvitation(text)) panels.set(box, text);
  }
  return panels;
}

const isMarkedAsHeading = ({ box }: Line) => box.rank > 0 || box.within(2, ({ marks }) => marks.heading) !== undefined;

/** Whether a line that no markup calls a heading stands as one does: alone, and in bold or right above an entry. */
function standsAsHeading(line: Line, entryStart: number, { lines, candidateAt }: SlottedPage): boolean {
  const { text, box, index } = line;
  const name = candidateAt[index];
  if (
    /[.!?]$|:.|\d{3}/.test(text) ||
    box.href !== undefined ||
    isInvitation(text) ||
    (name && likenessOf(name.shape) === 1)
  )
    return false;
  if (/^(?:Name|Title|Phone|Email)$/.test(fieldOf(text) ?? '')) return false;
  const { cell } = box;
  if (
    cell &&
    cell.box.end <= entryStart &&
    cell.row.cells.some((other) => other && other !== cell && textIn(lines, other.box))
  )
    return false;
  if (box.bold) return line.phrases.length === 1;
  const goesWithNext =
    line.joinDepth <= (lines[index + 1]?.joinDepth ?? 0) || (lines[index - 1]?.box.block.end ?? 0) <= index;
  return (
    index === entryStart - 1 && box.block.end - box.block.start === 1 && goesWithNext && text.split(' ').length <= 5
  );
}

function isHeading(line: Line, entryStart: number, page: SlottedPage): boolean {
  const { text, box, index } = line;
  const content = page.contentAt[index];
  if (!/\p{L}/u.test(text) || box.margin || box.cell?.row.isHeading) return false;
  if (content?.hasPhone || content?.emails.length || line.linkedEmails.length > 0) return false;
  return isMarkedAsHeading(line) || standsAsHeading(line, entryStart, page);
}

/** For each entry, the nearest heading above it, unless the element that the heading belongs to has ended. */
function headingsOf(entries: Entry[], page: SlottedPage): (Line | undefined)[] {
  const { lines } = page;
  const isOwned = new Uint8Array(lines.length);
  for (const entry of entries) for (const { index } of entry.lines) isOwned[index] = 1;
  let heading: Line | undefined;
  let reach = 0;
  let at = 0;
  return entries.map(({ judged, start }) => {
    const name = judged.candidate.line;
    for (; at < name.index; at++) {
      const line = lines[at];
      if (!line || isOwned[at] || !isHeading(line, start, page)) continue;
      heading = line;
      reach = start - at > LINES_OF_INTRODUCTION ? 0 : (name.box.within(Infinity, (box) => box.start <= at)?.end ?? 0);
    }
    return name.index < reach ? heading : undefined;
  });
}

/** The heading of the section that each entry stands in, or ''. The page's own heading is none. */
export function sectionsOf(tree: Tree, outline: Outline, page: SlottedPage, entries: Entry[]): string[] {
  const headings = headingsOf(entries, page);
  const panels = tabsOf(tree, outline);
  const isOnlyOne = new Set(headings).size === 1;
  const mainHeadings = outline.lines.filter(({ box }) => box.rank === 1 && !box.margin).length;
  const textOf = (heading: Line) => {
    const { text, box } = heading;
    const words = text.split(' ').length;
    if (
      (box.rank === 1 && (isOnlyOne || mainHeadings === 1)) ||
      LETTERS.test(text) ||
      (announcesList(text) && !namesUnit(text)) ||
      words > MOST_WORDS ||
      /[?!]$/.test(text)
    )
      return '';
    // "Our team" over everybody is the page's subject.
    const isSubject =
      isOnlyOne && (announcesPeople(text) || words > 4 || !(isMarkedAsHeading(heading) || namesUnit(text)));
    return isSubject ? '' : text.replace(/\s*[:：]$/, '');
  };
  const texts = new Map([...new Set(headings)].map((heading) => [heading, heading ? textOf(heading) : '']));
  return entries.map(({ judged, container }, at) => {
    const heading = headings[at];
    const panel = panels.size > 0 ? judged.candidate.line.box.within(Infinity, (box) => panels.has(box)) : undefined;
    const isTabNearer =
      panel && panel.depth < (container?.depth ?? Infinity) + 1 && (heading?.index ?? -1) < panel.start;
    return (isTabNearer ? panels.get(panel) : texts.get(heading)) ?? '';
  });
}
