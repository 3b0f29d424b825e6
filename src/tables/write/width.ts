import packages from '../packages.cjs';

/** Latin, Greek and Cyrillic letters and the ellipsis: one column each, with no need for the Unicode tables. */
const NARROW = /^[\x20-\x7e\xa0-\xac\xae-\u024f\u0391-\u03c9\u0400-\u045f…]*$/;
/** Kana, Chinese characters and Hangul syllables: two columns each. */
const WIDE = /[\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3]+/g;
/** No character that a terminal draws takes more code units than this to a column. */
const UNITS_PER_COLUMN = 16;
const PIECE = 2000;

let stringWidth: ((text: string) => number) | undefined;
let segmenter: Intl.Segmenter | undefined;

/**
 * The columns that text takes on a terminal: two for a Chinese character or an emoji, none for a combining accent.
 * @example displayWidth('東京') // 4
 */
export function displayWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  const narrow = text.replace(WIDE, '');
  if (NARROW.test(narrow)) return 2 * text.length - narrow.length;
  stringWidth ??= packages.stringWidth();
  let width = 0;
  // Intl.Segmenter takes quadratic time over a long text.
  for (let at = 0; at < text.length; at += PIECE) width += stringWidth(text.slice(at, at + PIECE));
  return width;
}

/**
 * Text cut to so many terminal columns, between whole characters, with `…` where something is left out.
 * @example cutToWidth('Firefly, Rufus T.', 8) // 'Firefly…'
 */
export function cutToWidth(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  if (width < 1) return '';
  segmenter ??= new Intl.Segmenter();
  let kept = '';
  let room = width - 1;
  for (const { segment } of segmenter.segment(text.slice(0, width * UNITS_PER_COLUMN))) {
    room -= displayWidth(segment);
    if (room < 0) break;
    kept += segment;
  }
  return `${kept}…`;
}
