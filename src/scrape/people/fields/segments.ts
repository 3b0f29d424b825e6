import { tidy } from '../../text.js';
import { type Field, fieldOf } from '../../words/labels.js';
import { remembering } from '../../words/remembering.js';

/** A value within a line, with the label that stands before it. */
export interface Segment {
  text: string;
  label?: string | undefined;
  field?: Field | undefined;
}

const LONGEST_LABEL = 32;
const BAR = /[|｜•·▪●]| \/\/ /;
const COLON = / ?[:：](?<!(?:https?|mailto|\d):) ?/;
/** Labels that pages write without a colon. */
const BARE_LABEL = /^(\p{L}[\p{L}-]{0,14})[.\s]\s*(?=[(+]?\d|\p{Lu}[-. ]?\d)/u;

/** Whether a text could be a label, known or not. */
export const isLabelShaped = (text: string) =>
  text.length <= LONGEST_LABEL && /^\p{L}[\p{L}\p{M}./&()'’-]*(?: [\p{L}\p{M}./&()'’-]+){0,3}$/u.test(text);

/** Splits "Buyer Direct line" into the value that ends and the known label that begins. */
function splitOffLabel(text: string): [value: string, label: string] | undefined {
  const words = text.split(' ');
  for (const count of [2, 1]) {
    const label = words.slice(-count).join(' ');
    if (
      words.length > count &&
      isLabelShaped(label) &&
      fieldOf(label) &&
      (count === 1 || !fieldOf(words.at(-1) ?? ''))
    ) {
      return [words.slice(0, -count).join(' '), label];
    }
  }
  return undefined;
}

function labelled(label: string | undefined, text: string): Segment {
  const value = text.replace(/^[\s,;:.–—-]+(?!\d)|[\s,;–—-]+$/g, '');
  if (label !== undefined) return { text: value, label, field: fieldOf(label) };
  const [prefix, word = ''] = BARE_LABEL.exec(value) ?? [];
  const field = prefix && fieldOf(word);
  if (field === 'Room' && word.length > 1) return { text: value.slice(prefix?.length), label: word, field };
  return field === 'Phone' || field === 'Fax'
    ? { text: value.slice(prefix?.length), label: word, field }
    : { text: value };
}

function addSegments(part: string, segments: Segment[]): void {
  const add = (segment: Segment) => {
    if (segment.text || segment.label) segments.push(segment);
  };
  const [first = '', ...pieces] = part.split(COLON);
  let label: string | undefined;
  let text = first;
  for (const next of pieces) {
    const isLabel = isLabelShaped(text) && (label === undefined || fieldOf(text) !== undefined);
    const [value, following] = isLabel ? ['', text] : (splitOffLabel(text) ?? []);
    if (following === undefined) text = `${text}: ${next}`;
    else {
      if (value) add(labelled(label, value));
      [label, text] = [following, next];
    }
  }
  add(labelled(label, text));
}

/** The values of a line: "Buyer | Tel: 555-0101 Fax: 555-0199" has three. A label at its end has an empty one. */
export const segmentsOf = remembering((line): readonly Segment[] => {
  const segments: Segment[] = [];
  for (const part of tidy(line).split(BAR)) addSegments(part.trim(), segments);
  return segments;
});
