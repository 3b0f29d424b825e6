import { graphemes, printableLine, type Warn } from '../../core/index.js';

const LONGEST_TEXT = 300;

/** Text as a chart shows it: on one line, with control characters spelt out, and of a bounded length. */
export function tidyText(given: string, warn: Warn): string {
  const text = printableLine(given.replace(/[\t-\r \u2028\u2029]+/g, ' ').trim())
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .normalize();
  if (text.length <= LONGEST_TEXT) return text;
  warn(`The text that begins "${text.slice(0, 30)}" is cut to ${LONGEST_TEXT} characters`);
  return `${graphemes(text.slice(0, LONGEST_TEXT)).slice(0, -1).join('')}…`;
}
