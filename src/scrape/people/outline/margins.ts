import type { Box, Outline } from './model.js';

/** So many footers or headers in the same place belong to cards, not to the page. */
const REPEATS_OF_A_PART = 2;

/** Marks the menus, headers, footers and sidebars of the page. */
export function markMargins({ lines, boxes }: Outline): void {
  const textBefore = new Uint32Array(lines.length + 1);
  for (const { index, text } of lines) textBefore[index + 1] = (textBefore[index] ?? 0) + text.length;
  const shareOf = ({ start, end }: Box) =>
    ((textBefore[end] ?? 0) - (textBefore[start] ?? 0)) / (textBefore.at(-1) || 1);

  const holdsMain = new Set<Box>();
  const repeats = new Map<string, number>();
  const placeOf = (box: Box) => `${box.path} ${box.marks.kind} ${box.parent?.marks.kind}`;
  for (const box of boxes) {
    if (box.tag === 'main')
      for (let above = box.parent; above && !holdsMain.has(above); above = above.parent) holdsMain.add(above);
    if (box.marks.margin === 'edge') repeats.set(placeOf(box), (repeats.get(placeOf(box)) ?? 0) + 1);
  }

  const isMargin = (box: Box) => {
    if (!box.marks.margin || holdsMain.has(box)) return false;
    if (box.tag === 'nav') return shareOf(box) < 0.9;
    if (box.marks.margin === 'edge') {
      if ((repeats.get(placeOf(box)) ?? 0) >= REPEATS_OF_A_PART) return false;
      if (box.tag === 'header' && box.within(3, ({ tag }) => tag === 'article' || tag === 'section' || tag === 'main'))
        return false;
    }
    // A class such as `layout-sidebar` or `menu-closed` often stands on the frame around everything.
    return (
      box.tag === 'footer' ||
      shareOf(box) < 0.5 ||
      lines.slice(box.start, box.end).every((line) => line.box.href !== undefined)
    );
  };
  for (const box of boxes) box.margin = Boolean(box.parent?.margin) || isMargin(box);
}
