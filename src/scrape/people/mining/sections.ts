import type { Tree } from '../../html/tree.js';
import { type Box, type Line, type Outline, textIn } from '../outline/model.js';
import { fieldOf, isInvitation } from '../words/labels.js';
import { announcesPeople, namesUnit } from '../words/vocabulary.js';
import type { SlottedPage } from './slots.js';
import type { Entry } from './entries.js';

const LONGEST_HEADING = 90;
/** A letter of an index, or a range of them. */
const LETTERS = /^\p{L}(?: ?[-–] ?\p{L})?$|^[\p{sc=Hiragana}\p{sc=Katakana}]行$/u;

/** The text of the tab that opens each folded panel. */
function tabsOf(tree: Tree, { lines, boxes }: Outline): Map<Box, string> {
  const textOfTarget = new Map<string, string>();
  for (const box of boxes) {
    if (box.tag !== 'a' && box.tag !== 'button') continue;
    const isTab =
      tree.attribute(box.node, 'role') === 'tab' ||
      tree.hasAttributeLike(box.node, /^data-(?:bs-)?toggle$/) ||
      box.within(2, ({ node }) => /tab/.test(tree.attribute(node, 'class') ?? ''));
    const target =
      isTab &&
      (tree.attribute(box.node, 'aria-controls') ??
        (tree.attribute(box.node, 'data-bs-target') ?? box.href)?.split('#')[1]);
    if (target) textOfTarget.set(target, textIn(lines, box));
  }
  const panels = new Map<Box, string>();
  for (const box of textOfTarget.size > 0 ? boxes : []) {
    const text = textOfTarget.get(tree.attribute(box.node, 'id') ?? '');
    if (text && !isInvitation(text)) panels.set(box, text);
  }
  return panels;
}

function isHeading(line: Line, isAboveEntry: boolean, { contentAt }: SlottedPage): boolean {
  const { text, box } = line;
  const content = contentAt[line.index];
  if (!/\p{L}/u.test(text) || text.length > LONGEST_HEADING || box.margin || box.cell?.row.isHeading) return false;
  if (content?.hasPhone || content?.emails.length || line.linkedEmails.length > 0) return false;
  if (box.rank > 0 || box.within(2, ({ marks }) => marks.heading)) return true;
  if (/[.!?]$|:./.test(text) || isInvitation(text) || /^(?:Name|Title|Phone|Email|Room)$/.test(fieldOf(text) ?? ''))
    return false;
  const standsAlone = box.block.end - box.block.start === 1 || box.bold;
  return (
    standsAlone &&
    box.href === undefined &&
    (box.bold ? line.phrases.length === 1 : isAboveEntry && text.split(' ').length <= 5)
  );
}

/** The heading of the section that each entry stands in, or ''. The page's own heading is none. */
export function sectionsOf(tree: Tree, outline: Outline, page: SlottedPage, entries: Entry[]): string[] {
  const { lines } = outline;
  const owned = new Uint8Array(lines.length);
  for (const entry of entries) for (const { index } of entry.lines) owned[index] = 1;
  const panels = tabsOf(tree, outline);
  const mainHeadings = lines.filter(({ box }) => box.rank === 1 && !box.margin).length;

  let heading: Line | undefined;
  /** Where the element ends that holds the heading and its first entry. */
  let reach = Infinity;
  let at = 0;
  const sections = entries.map(({ judged, start }) => {
    const name = judged.candidate.line;
    for (; at < name.index; at++) {
      const line = lines[at];
      if (!line || owned[at] || !isHeading(line, at === start - 1, page)) continue;
      const isPageHeading = line.box.rank === 1 && mainHeadings === 1;
      heading = isPageHeading || LETTERS.test(line.text) ? undefined : line;
      reach = Infinity;
    }
    const from = heading?.index ?? 0;
    if (reach === Infinity) reach = name.box.within(Infinity, (box) => box.start <= from)?.end ?? Infinity;
    const panel = panels.size > 0 ? name.box.within(Infinity, (box) => panels.has(box)) : undefined;
    if (panel && from < panel.start && panel.start < start + 1 && panel !== entries[0]?.container)
      return panels.get(panel) ?? '';
    return heading && name.index < reach ? heading.text.replace(/\s*[:：]$/, '') : '';
  });
  // "Our team" over everybody is the page's subject.
  const [only = ''] = sections;
  return sections.every((text) => text === only) && (announcesPeople(only) || !namesUnit(only)) && announcesPeople(only)
    ? sections.map(() => '')
    : sections;
}
