import { findNamed } from '../../cells/columns.js';
import { kindOf } from '../../values/csv-cells.js';
import { readingsOf } from '../../values/numbers/number-text.js';
import { commonest } from '../commonest.js';
import { linesOf } from '../lines.js';
import { closingQuote } from './csv-scanner.js';

/** In order of preference: a comma is the likeliest to stand in a cell. */
const CANDIDATES = ['\t', ';', ',', '|'];

/** Its semicolon separates nothing. */
const HTML_ENTITY = /&(?:#\d+|#x[\da-f]+|amp|lt|gt|quot|apos|nbsp);/g;

/** The text with each quoted cell emptied, whichever candidate is the separator. */
function withoutQuoted(text: string): string {
  const opening = /(?<=^|[\t;,|\r\n]) *"/g;
  let kept = '';
  let from = 0;
  while (opening.test(text)) {
    kept += `${text.slice(from, opening.lastIndex)}"`;
    const close = closingQuote(text, opening.lastIndex);
    if (close === text.length) return kept;
    from = opening.lastIndex = close + 1;
  }
  return kept + text.slice(from);
}

/** Whether a first line without the separator names the one column of a file, and is not a title above a table. */
function isSingleColumn(
  [first = '', ...rest]: readonly string[],
  separator: string,
  wanted: readonly string[],
): boolean {
  if (first.includes(separator) || separator === '\t') return false;
  if (wanted.some((name) => findNamed([first.trim()], name) === 0)) return true;
  const rows = rest.map((line) => line.split(separator).map((cell) => cell.trim()));
  const [second = [], ...below] = rows;
  if (wanted.some((name) => second.some((cell) => findNamed([cell], name) === 0))) return false;
  if (second.length < 2 || below.some((cells) => cells.some((cell) => kindOf(cell) !== 'text'))) return false;
  const isRagged = below.filter((cells) => cells.length !== second.length).length * 3 >= rows.length;
  // A title begins with a capital, or has several words.
  return /^\s*[a-z][\w.-]*\s*$/.test(first) || (isRagged && !first.trim().includes(' '));
}

/** The separator that the first lines of a file share, or undefined where there is one column. */
export function findSeparator(sample: string, quotes: boolean, wanted: readonly string[] = []): string | undefined {
  const all = linesOf((quotes ? withoutQuoted(sample) : sample).replace(HTML_ENTITY, '&'));
  const isFilled = (line: string) => line.trim() !== '';
  const filled = all.filter(isFilled);
  const lines = filled.every((line) => line.startsWith('#')) ? filled : filled.filter((line) => !line.startsWith('#'));
  // A header stands first, or after the empty line below a title.
  const heads = [lines[0], all.find((line, at) => at > 0 && isFilled(line) && !isFilled(all[at - 1] ?? ''))];
  const scores = CANDIDATES.map((separator) => {
    const counts = lines.map((line) => line.split(separator).length - 1).filter((count) => count > 0);
    const usual = commonest(counts);
    const isShared = counts.length > 1 && counts.length * 2 >= lines.length;
    const isLikely = isShared || heads[0]?.includes(separator) || (counts.length > 1 && heads[1]?.includes(separator));
    const regular = counts.filter((count) => count === usual).length;
    const isHeadAlike = (heads[0] ?? '').split(separator).length - 1 === usual;
    return { separator, score: isLikely ? 2 * counts.length + regular + (isHeadAlike ? 2 : 0) : 0 };
  });
  const [best] = scores.sort((a, b) => b.score - a.score);
  if (!best?.score) return undefined;
  // One column of numbers such as 1,5 under its name.
  const isNumbers = best.separator === ',' && !lines[0]?.includes(',') && lines.slice(1).every(readingsOf);
  const isTitleApart = !isFilled(all[all.indexOf(lines[0] ?? '') + 1] ?? '');
  return isNumbers || (!isTitleApart && isSingleColumn(lines, best.separator, wanted)) ? undefined : best.separator;
}
