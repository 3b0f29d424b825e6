export type Measure = (text: string) => number;

/** After a space, or between characters of the scripts that are written without spaces. */
const WORD_END = /(?<= )|(?<=[\u3001\u3002\u3041-\u30ff\u3400-\u9fff\uff0c])(?=[\u3041-\u30ff\u3400-\u9fff])/;
/** Inside a path, address or identifier. */
const PART_END = /(?<=[-/.,:;_@&?=\\])(?![-/.,:;_@&?=\\ ])/;

/** The segmenter's time grows with the square of a text's length. */
const LONGEST_SEGMENTED = 1000;

let segmenter: Intl.Segmenter | undefined;

/** The characters as a reader sees them, so that no accent or emoji is cut in two. */
export function graphemes(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const found: string[] = [];
  for (let at = 0; at < text.length; at += LONGEST_SEGMENTED) {
    // The last character so far may go on in this stretch.
    const stretch = (found.pop() ?? '') + text.slice(at, at + LONGEST_SEGMENTED);
    for (const { segment } of segmenter.segment(stretch)) found.push(segment);
  }
  return found;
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

/** The pieces between which a line may break: words, or of one that is too wide its parts or, failing that, letters. */
export function breakablePieces(text: string, width: number, measure: Measure): string[] {
  const orSplit = (split: (piece: string) => string[]) => (piece: string) =>
    measure(piece.trimEnd()) <= width ? [piece] : split(piece);
  return text
    .split(WORD_END)
    .flatMap(orSplit((word) => word.split(PART_END)))
    .flatMap(orSplit(graphemes));
}

/** Breaks text between words; a word that is too wide breaks after punctuation or, failing that, anywhere. */
export function wrap(text: string, width: number, measure: Measure): string[] {
  return measure(text) <= width ? [text] : fill(breakablePieces(text, width, measure), width, measure);
}

/** The largest result of `size` over the items, or 0. Spreading a long list into `Math.max` overflows the stack. */
export function largest<T>(items: readonly T[], size: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, size(item)), 0);
}
