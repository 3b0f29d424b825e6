export type Measure = (text: string) => number;

const CJK = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}';
/** After a space, or between characters of the scripts that are written without spaces. */
const WORD_END = new RegExp(`(?<= )|(?<=[${CJK}、。，])(?=[${CJK}])`, 'u');
/** Inside a path, address or identifier. */
const PART_END = /(?<=[-/.,:;_@&?=\\])(?![-/.,:;_@&?=\\ ])/;

let segmenter: Intl.Segmenter | undefined;

/** The characters as a reader sees them, so that no accent or emoji is cut in two. */
export function graphemes(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function fill(pieces: readonly string[], width: number, measure: Measure): string[] {
  const lines: string[] = [];
  let line = '';
  for (const piece of pieces) {
    if (line && piece !== ' ' && measure((line + piece).trimEnd()) > width) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += piece;
  }
  return [...lines, line.trimEnd()];
}

/** Breaks text between words only, so a line is wider than `width` where one word is. */
export function wrapWords(text: string, width: number, measure: Measure): string[] {
  return measure(text) <= width ? [text] : fill(text.split(WORD_END), width, measure);
}

/** Breaks text between words; a word that is too wide breaks after punctuation or, failing that, anywhere. */
export function wrap(text: string, width: number, measure: Measure): string[] {
  if (measure(text) <= width) return [text];
  const orSplit = (split: (piece: string) => string[]) => (piece: string) =>
    measure(piece.trimEnd()) <= width ? [piece] : split(piece);
  const pieces = text
    .split(WORD_END)
    .flatMap(orSplit((word) => word.split(PART_END)))
    .flatMap(orSplit(graphemes));
  return fill(pieces, width, measure);
}

/** The largest result of `size` over the items, or 0. Spreading a long list into `Math.max` overflows the stack. */
export function largest<T>(items: readonly T[], size: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, size(item)), 0);
}
