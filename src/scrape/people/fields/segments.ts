import { tidy } from '../../text.js';
import { type Field, fieldOf } from '../../words/labels.js';
import { remembering } from '../../words/remembering.js';
import { namesRole } from '../words/vocabulary.js';

/** A value within a line, with the label that stands before it. */
export interface Segment {
  text: string;
  label?: string | undefined;
  field?: Field | undefined;
}

const LONGEST_LABEL = 32;
/** The commonest line that differs in every entry. */
const LABELLED_NUMBER = /^([A-Za-z]+): ([\d+(][\d ().-]*\d)$/;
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

/** The label that a text begins with, as "Room 12" and "ext. 4102" do. */
export function bareLabelOf(text: string): Segment | undefined {
  if (/^x\d{2,6}$/.test(text)) return { text: text.slice(1), label: 'x', field: 'Phone' };
  const [prefix = '', label = ''] = BARE_LABEL.exec(text) ?? [];
  const field = prefix ? fieldOf(label) : undefined;
  const isLabel = field === 'Phone' || field === 'Fax' || (field === 'Room' && label.length > 1);
  return isLabel ? { text: text.slice(prefix.length), label, field } : undefined;
}

/** Whether a text that could be one label is a role and then a label, as "Buyer Tel" is. */
function endsRole(text: string): boolean {
  const [role, label = ''] = splitOffLabel(text) ?? [];
  return role !== undefined && fieldOf(label) !== 'Name' && !/^\p{Ll}/u.test(label) && namesRole(role);
}

function labelled(label: string | undefined, text: string): Segment {
  const value = text.replace(/^[\s,;:.–—-]+(?!\d)|[\s,;–—-]+$/g, '');
  if (label !== undefined) return { text: value, label, field: fieldOf(label) };
  return bareLabelOf(value) ?? { text: value };
}

function addSegments(part: string, segments: Segment[]): void {
  const add = (segment: Segment) => {
    if (segment.text || segment.label) segments.push(segment);
  };
  const [first = '', ...pieces] = part.split(COLON);
  let label: string | undefined;
  let text = first;
  for (const next of pieces) {
    const isLabel = isLabelShaped(text) && (label === undefined ? !endsRole(text) : fieldOf(text) !== undefined);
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
export function segmentsOf(line: string): readonly Segment[] {
  const numbered = LABELLED_NUMBER.exec(line);
  const field = numbered && fieldOf(numbered[1] ?? '');
  return field ? [{ text: numbered[2] ?? '', label: numbered[1], field }] : splitLine(line);
}

const splitLine = remembering((line): readonly Segment[] => {
  const segments: Segment[] = [];
  for (const part of tidy(line).split(BAR)) addSegments(part.trim(), segments);
  return segments;
});
