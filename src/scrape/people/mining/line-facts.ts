import { emailsInText } from '../../contacts/index.js';
import { type Field, fieldOf } from '../../words/labels.js';
import { remembering } from '../../words/remembering.js';
import { plainWords } from '../../words/word-list.js';
import { type FoundName, nameInPhrases, nameInText } from '../names/find.js';
import { bareShape, type NameShape } from '../names/shape.js';
import { classedField, type Line } from '../outline/model.js';
import { numbersIn } from '../words/phones.js';
import { namesRole } from '../words/vocabulary.js';

/** What a line holds, by its text alone. */
export interface Content {
  emails: readonly string[];
  hasPhone: boolean;
  hasRole: boolean;
}

/** A name whose family name may stand on the next line. */
type LineName = FoundName & { endsOn?: Line };

/** A name on the page. */
export interface PlacedName extends FoundName {
  line: Line;
  /** The line that it ends on: given and family names may stand apart. */
  lastLine: Line;
}

const LONGEST_ROLE = 120;
/** Such as "Tel: 555-0101". Many lines are, and no two are alike. */
const ONLY_A_NUMBER = /^(?:[A-Za-z.]+:? )?[\d +()./-]{5,}$/;

const NO_EMAILS: readonly string[] = [];
const ONLY_A_PHONE: Content = { emails: NO_EMAILS, hasPhone: true, hasRole: false };
const NOTHING: Content = { emails: NO_EMAILS, hasPhone: false, hasRole: false };

const holdsPhone = (text: string) => numbersIn(text).some(({ isFax }) => !isFax);

export function contentsOf(lines: Line[]): Content[] {
  const contentOf = remembering((text): Content => {
    const emails = emailsInText(text);
    const hasPhone = holdsPhone(text);
    const hasRole = text.length <= LONGEST_ROLE && namesRole(text);
    return emails.length > 0 || hasPhone || hasRole ? { emails, hasPhone, hasRole } : NOTHING;
  });
  return lines.map(({ text }) => {
    if (!ONLY_A_NUMBER.test(text)) return contentOf(text);
    return holdsPhone(text) ? ONLY_A_PHONE : NOTHING;
  });
}

/** What the heading of a line's column, or a label just before it, says that it is. */
export function statedField({ box, joinDepth }: Line, above: Line | undefined): Field | undefined {
  if (box.cell?.field || !above || above.joinDepth > joinDepth || above.text.length > 30) return box.cell?.field;
  if (above.box.href !== undefined || above.box.cell?.row.isHeading) return undefined;
  const isBeside = box.cell && !box.cell.label && above.box.cell?.column === box.cell.column - 1;
  return isBeside || above.box.block.tag === 'dt' || /[:：]$/.test(above.text) ? fieldOf(above.text) : undefined;
}

const isNamePart = (field: Field | undefined) => field === 'Given' || field === 'Family';
const shapeIn = (text: string) => {
  const found = nameInText(text);
  return found?.after.trim() === '' ? found.shape : undefined;
};

/** Two cells or elements that are labelled as the parts of a name. Beside "Vorname", "Name" is the other part. */
function labelledParts(line: Line, next: Line): NameShape | undefined {
  const first = line.box.cell?.field ?? classedField(line);
  if (first === undefined) return undefined;
  const second = next.box.cell?.field ?? classedField(next);
  const areParts = [first, second].every((field) => field === 'Name' || isNamePart(field));
  // "Marsh, O." is a whole name, whatever stands beside it.
  if (!areParts || first === second || line.text.includes(', ')) return undefined;
  const parts = first === 'Family' || second === 'Given' ? [next.text, line.text] : [line.text, next.text];
  const name = (/^\p{sc=Han}/u.test(line.text) ? parts.reverse() : parts).join(' ');
  return shapeIn(name) ?? bareShape(name, plainWords(name));
}

/** Three cells that are headed as the given, the middle and the family name, in any order. */
function threeParts(cells: Line[]): NameShape | undefined {
  const parts = ['Given', 'Middle', 'Family'].map((field) => cells.find(({ box }) => box.cell?.field === field));
  if (!parts.every((part) => part && part.box.cell?.row === cells[0]?.box.cell?.row)) return undefined;
  const name = parts.map((part) => part?.text).join(' ');
  return shapeIn(name) ?? bareShape(name, plainWords(name));
}

/** Whether markup shows that the element which begins a line holds all of the name, and the next one another field. */
function endsWithElement({ phrases }: Line): boolean {
  const [name, next] = phrases.map(({ box }) => (box.phrase === box.block ? undefined : box.phrase));
  if (!name || !next || next.within(3, (box) => box === name)) return false;
  const { field, classed } = next.marks;
  if (field === 'Name' || isNamePart(field)) return false;
  if (name.marks.field === 'Name' && field) return true;
  const isNamed = name.marks.field === 'Name' && classed;
  const isRole =
    next.tag === 'span' && namesRole(phrases[1]?.text ?? '') && !/^\s*[,(–—-]/.test(phrases[1]?.text ?? '');
  return /\S \S/.test(phrases[0]?.text ?? '') && (isNamed || isRole);
}

/** The texts of a line's phrases, with a bar where markup ends the name. */
function phraseTexts(line: Line): string[] {
  const texts = line.phrases.map(({ text }) => text);
  return endsWithElement(line) ? texts.with(1, ` | ${texts[1]}`) : texts;
}

/** Two single words, one above or beside the other, of which one is a given name. */
function unlabelledParts(line: Line, next: Line): NameShape | undefined {
  const { box: one } = line;
  const { box: other } = next;
  const areAlike = one.block.tag === other.block.tag && one.block.tag !== 'li' && one.bold === other.bold;
  if (
    !areAlike ||
    next.index > line.index + 1 ||
    line.text.includes(' ') ||
    next.joinDepth < line.joinDepth ||
    one.cell?.label
  )
    return undefined;
  const first = next.text.includes(' ') ? undefined : shapeIn(line.text);
  const second = first?.single ? shapeIn(next.text) : undefined;
  if (!first || !second?.single || first.commonWords + second.commonWords > 0) return undefined;
  const isOneHeading = one.block === other.block && one.rank > 0;
  if (isOneHeading || (first.given && !second.given)) return shapeIn(`${line.text} ${next.text}`);
  return second.given && !first.given && one.cell !== other.cell ? shapeIn(`${next.text} ${line.text}`) : undefined;
}

/** The name that each line has, by the line's index. `shown` are those of the lines that have text. */
export function namesIn(lines: Line[], shown: Line[]): (LineName | undefined)[] {
  const names: (LineName | undefined)[] = new Array(lines.length).fill(undefined);
  const inText = remembering((text) => nameInText(text));
  for (let at = 0; at < shown.length; at++) {
    const above = shown[at - 1];
    const line = shown[at];
    const next = shown[at + 1];
    if (!line) break;
    const whole = isNamePart(line.box.cell?.field) ? threeParts(shown.slice(at, at + 3)) : undefined;
    if (whole) {
      at += 2;
      names[line.index] = { shape: whole, before: '', after: '', label: 'Name', endsOn: shown[at] };
      continue;
    }
    const mayJoin =
      next && line.text.length <= 40 && next.text.length <= 40 && line.box.cell?.row === next.box.cell?.row;
    const shape = mayJoin ? (labelledParts(line, next) ?? unlabelledParts(line, next)) : undefined;
    if (shape && next) {
      const label = line.box.cell?.field && 'Name';
      names[line.index] = { shape, before: '', after: '', label, endsOn: next };
      at++;
      continue;
    }
    if (ONLY_A_NUMBER.test(line.text)) continue;
    const isNamed = classedField(line) === 'Name';
    const found =
      line.phrases.length > 1
        ? nameInPhrases(phraseTexts(line), isNamed)
        : isNamed
          ? nameInText(line.text, true)
          : inText(line.text);
    const stated = found && !found.label ? statedField(line, above) : undefined;
    names[line.index] = found && stated ? { ...found, label: stated } : found;
  }
  return names;
}
