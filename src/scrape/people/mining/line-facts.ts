import { emailsInText } from '../../contacts/index.js';
import { type FoundName, nameInPhrases, nameInText } from '../names/find.js';
import { bareShape, type NameShape } from '../names/shape.js';
import { classedField, type Line } from '../outline/model.js';
import { type Field, fieldOf } from '../words/labels.js';
import { numbersIn } from '../words/phones.js';
import { namesRole } from '../words/vocabulary.js';
import { plainWords } from '../words/word-list.js';

/** What a line holds, by its text alone. */
export interface Content {
  emails: readonly string[];
  hasPhone: boolean;
  hasRole: boolean;
}

/** A name on the page. */
export interface PlacedName extends FoundName {
  line: Line;
  /** The line that it ends on: given and family names may stand apart. */
  lastLine: Line;
}

const LONGEST_ROLE = 120;

/** Directories say the same things many times over. */
function remembering<T>(read: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    if (!known.has(text)) known.set(text, read(text));
    return known.get(text) as T;
  };
}

export function contentsOf(lines: Line[]): Content[] {
  const contentOf = remembering((text) => ({
    emails: emailsInText(text),
    hasPhone: numbersIn(text).phones.length > 0,
    hasRole: text.length <= LONGEST_ROLE && namesRole(text),
  }));
  return lines.map(({ text }) => contentOf(text));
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
  const [first, second] = [line, next].map((part) => part.box.cell?.field ?? classedField(part));
  const areParts = [first, second].every((field) => field === 'Name' || isNamePart(field));
  // "Marsh, O." is a whole name, whatever stands beside it.
  if (!areParts || first === second || line.text.includes(', ')) return undefined;
  const parts = first === 'Family' || second === 'Given' ? [next.text, line.text] : [line.text, next.text];
  const name = (/^\p{sc=Han}/u.test(line.text) ? parts.reverse() : parts).join(' ');
  return shapeIn(name) ?? bareShape(name, plainWords(name));
}

/** Two single words, one above or beside the other, of which one is a given name. */
function unlabelledParts(line: Line, next: Line): NameShape | undefined {
  const [one, other] = [line.box, next.box];
  const areAlike = one.block.tag === other.block.tag && one.block.tag !== 'li' && one.bold === other.bold;
  if (
    !areAlike ||
    next.index > line.index + 1 ||
    line.text.includes(' ') ||
    next.joinDepth < line.joinDepth ||
    one.cell?.label
  )
    return undefined;
  const first = shapeIn(line.text);
  const second = first?.single ? shapeIn(next.text) : undefined;
  if (!first || !second?.single || first.commonWords + second.commonWords > 0) return undefined;
  const isOneHeading = one.block === other.block && one.rank > 0;
  if (isOneHeading || (first.given && !second.given)) return shapeIn(`${line.text} ${next.text}`);
  return second.given && !first.given && one.cell !== other.cell ? shapeIn(`${next.text} ${line.text}`) : undefined;
}

/** The name in each line that has one. `shown` are the lines with text. */
export function namesIn(shown: Line[]): Map<Line, PlacedName> {
  const names = new Map<Line, PlacedName>();
  const inText = remembering((text) => nameInText(text));
  for (let at = 0; at < shown.length; at++) {
    const [above, line, next] = [shown[at - 1], shown[at], shown[at + 1]];
    if (!line) break;
    const mayJoin =
      next && line.text.length <= 40 && next.text.length <= 40 && line.box.cell?.row === next.box.cell?.row;
    const shape = mayJoin ? (labelledParts(line, next) ?? unlabelledParts(line, next)) : undefined;
    if (shape && next) {
      const label = line.box.cell?.field && 'Name';
      names.set(line, { shape, before: '', after: '', label, line, lastLine: next });
      at++;
      continue;
    }
    const isNamed = classedField(line) === 'Name';
    const found =
      line.phrases.length > 1 || isNamed
        ? nameInPhrases(
            line.phrases.map(({ text }) => text),
            isNamed,
          )
        : inText(line.text);
    if (!found) continue;
    const label = found.label ?? statedField(line, above);
    names.set(line, { shape: found.shape, before: found.before, after: found.after, label, line, lastLine: line });
  }
  return names;
}
