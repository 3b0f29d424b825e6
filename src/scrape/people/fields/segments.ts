import { tidy } from '../../text.js';
import { type Field, fieldOf } from '../words/labels.js';

/** A value within a line, with the label that stands before it. */
export interface Segment {
  text: string;
  label?: string | undefined;
  field?: Field | undefined;
}

const LONGEST_LABEL = 32;
const BAR = /\s*(?:[|｜•·▪●]|\s\/\/\s)\s*/;
const COLON = /(?<!https?|mailto|\d)\s*[:：]\s*/;
/** Labels that pages write without a colon. */
const BARE_LABEL = /^(\p{L}[\p{L}-]{0,14})[.\s]\s*(?=[(+]?\d|\p{Lu}[-. ]?\d)/u;

/** Whether a text could be a label, known or not. */
export const isLabelShaped = (text: string) =>
  text.length <= LONGEST_LABEL && text.split(' ').length <= 4 && /^\p{L}[\p{L}\p{M} ./&()'’-]*$/u.test(text);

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

/** The values of a line: "Buyer | Tel: 555-0101 Fax: 555-0199" has three. A label at its end has an empty one. */
export function segmentsOf(line: string): Segment[] {
  return tidy(line)
    .split(BAR)
    .flatMap((part) => {
      const pieces = part.split(COLON);
      const segments: Segment[] = [];
      let label: string | undefined;
      let text = pieces[0] ?? '';
      for (const next of pieces.slice(1)) {
        const isLabel =
          isLabelShaped(text) && (fieldOf(text) !== undefined || (label === undefined && segments.length === 0));
        const [value, following] = isLabel ? ['', text] : (splitOffLabel(text) ?? []);
        if (following === undefined) {
          text = `${text}: ${next}`;
          continue;
        }
        if (value) segments.push(labelled(label, value));
        [label, text] = [following, next];
      }
      return [...segments, labelled(label, text)];
    })
    .filter(({ text, label }) => text || label);
}
