import { fieldOf } from '../../words/labels.js';
import type { PlacedName } from '../mining/line-facts.js';
import { classedField, type Line } from '../outline/model.js';
import { namesRole, namesUnit } from '../words/vocabulary.js';
import { besideName, classedValues, withAssistant } from './inline-values.js';
import { isLabelShaped, type Segment, segmentsOf } from './segments.js';

/** A name with the lines that belong to it. */
export interface NamedLines {
  name: PlacedName;
  lines: Line[];
  /** From this line on, a text without a label is not taken for a title or a department. */
  guessesEnd?: number;
}

/** A line of an entry, as its values. One that shows nothing, such as an icon, has one value without text. */
export interface LineValues {
  line: Line;
  values: readonly Segment[];
}

/** Whether a line is the label of the next, as in a definition list or a table of two columns. */
function labelsNext({ text, box }: Line, next: Line): boolean {
  if (box.href !== undefined || !isLabelShaped(text)) return false;
  const isBeside = box.cell !== undefined && next.box.cell?.row === box.cell.row && next.box.cell !== box.cell;
  if ((box.block.tag === 'dt' && next.box.block.tag === 'dd') || (isBeside && box.cell?.box.tag === 'th')) return true;
  const field = text.length > 1 ? fieldOf(text) : undefined;
  if (field === undefined) return false;
  // "Office" and "Advisor" may be the department and the title themselves.
  return (
    field === 'Phone' ||
    field === 'Email' ||
    field === 'Fax' ||
    (!namesRole(text) && (isBeside || box.bold || !namesUnit(text)))
  );
}

/** A value under the label that holds for its whole line, unless it has a known label of its own. */
function underLabel(value: Segment, outer: Segment): Segment {
  if (value.field !== undefined) return value;
  return {
    text: value.label === undefined ? value.text : `${value.label}: ${value.text}`,
    label: outer.label,
    field: outer.field,
  };
}

/** The values of an entry, each with the label that stands before it, above its column or in its markup. */
export function valuesOf({ name, lines }: NamedLines): LineValues[] {
  const found: LineValues[] = [];
  /** A label whose value is on the next line. */
  let waiting: Segment | undefined;
  let at = -1;
  for (const line of lines) {
    at++;
    const { text, box, phrases } = line;
    const isLinked = line.linkedEmails.length + line.linkedPhones.length > 0;
    if (line.index >= name.line.index && line.index <= name.lastLine.index) {
      found.push({ line, values: line === name.line ? besideName(name) : [] });
      waiting = undefined;
      continue;
    }
    if (!text && !isLinked) continue;
    const outer = waiting ?? (box.cell?.label ? { text: '', label: box.cell.label, field: box.cell.field } : undefined);
    const next = lines[at + 1];
    waiting = undefined;
    if (!outer && !isLinked && next && (next !== name.line || fieldOf(text) === 'Name') && labelsNext(line, next)) {
      waiting = { text: '', label: text, field: fieldOf(text) };
      continue;
    }
    const marked = phrases.length > 2 ? undefined : (phrases[0]?.icon ?? classedField(line));
    const own = text ? (classedValues(line) ?? withAssistant(segmentsOf(text))) : [{ text }];
    const values = own.map((value) =>
      outer
        ? underLabel(value, outer)
        : marked && value.label === undefined && value.field === undefined
          ? { text: value.text, field: marked }
          : value,
    );
    if (!isLinked && !line.scripted && values.at(-1)?.text === '') waiting = values.pop();
    found.push({ line, values });
  }
  return found;
}
