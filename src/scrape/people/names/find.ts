import { withoutEmails } from '../../contacts/index.js';
import { tidy } from '../../text.js';
import type { Line } from '../outline/model.js';
import { type Field, fieldOf } from '../words/labels.js';
import { isGivenName } from '../words/person-names.js';
import { isRoleWord, namesRole } from '../words/vocabulary.js';
import { plainWord } from '../words/word-list.js';
import { EASTERN, isOnlyDegrees, isVouchedFor, type NameShape, shapeOf } from './shape.js';

/** A name within a line, and the rest of that line. */
export interface FoundName {
  shape: NameShape;
  before: string;
  after: string;
  /** What a label before it says that it is. */
  label: Field | undefined;
}

const LONGEST_HEAD = 160;
const BULLET = /^(?:[^\p{L}\p{N}"“(（]+|\d{1,3}[.)]\s*)+/u;
/** Where a name ends at the latest. A bracket does not end it if the name goes on after it. */
const SEPARATOR =
  /\s*(?:[,，、;:：|｜•/／–—<[（【*†‡,]|\s[-·]+\s|-\s|\s-|\((?![\p{L}. -]{1,20}\) \p{Lu})|(?<=\p{Ll}{4})(?<!Prof|Assoc|Assist|habil|Dott|Cllr|Revd)\.(?:\s|$)|\s[+(]?\d|\s[^\p{L}\p{N}\s"“„'‘(&-]|\0|$)/u;
const EASTERN_RANK =
  /(?:特任|特命|特聘|名誉|客員|客座|讲席|長聘|长聘|助理|招へい|[准副準])*(?:教授|講師|讲师|助教|助手|研究[員员]|博士(?:生|后)?|院士|[部課社所][長长])/g;

const isWhole = (shape: NameShape | undefined): shape is NameShape => shape !== undefined && !shape.single;

function firstPiece(text: string): [piece: string, rest: string] {
  const at = text.search(SEPARATOR);
  return [text.slice(0, at), text.slice(at)];
}

/** "Marsh, Odile": the part after a comma belongs to the name where the part before it is not a whole one. */
function inverted(head: string, shape: NameShape | undefined, rest: string): [NameShape, string] | undefined {
  if (
    !rest.startsWith(',') ||
    (isWhole(shape) && (shape.honorific || shape.initial || isGivenName(shape.words[0] ?? '')))
  )
    return undefined;
  const [tail, after] = firstPiece(rest.slice(1).trim());
  if (!tail || isOnlyDegrees(tail) || (isWhole(shape) && !shapeOf(tail)?.given)) return undefined;
  const whole = shapeOf(`${head}, ${tail}`);
  return whole && [whole, after];
}

/** "Odile Marsh Senior Buyer", "Odile Marsh joined us": the name ends where its words do. */
function leadingWords(head: string): [NameShape, number] | undefined {
  const words = head.split(' ', 8);
  for (let count = Math.min(words.length - 1, 6); count >= 2; count--) {
    const text = words.slice(0, count).join(' ');
    const shape = shapeOf(text);
    if (!isWhole(shape) || shape.commonWords > 0 || !(shape.given || shape.honorific)) continue;
    const next = words[count] ?? '';
    const goesOn =
      /^\p{Ll}/u.test(next) ||
      EASTERN.test(next) ||
      fieldOf(next) ||
      words.slice(count, count + 3).some((word) => isRoleWord(plainWord(word)));
    return goesOn ? [shape, text.length] : undefined;
  }
  return undefined;
}

/** A name in Chinese, Japanese or Korean, with a rank before or after it. */
function easternName(head: string): [NameShape, string] | undefined {
  const tokens = tidy(head.replace(EASTERN_RANK, ' $& ')).split(' ');
  const isOther = (token: string) => namesRole(token) || !EASTERN.test(token) || token.length > 10;
  const start = tokens.findIndex((token) => !isOther(token));
  if (start < 0) return undefined;
  const length = tokens.slice(start).findIndex(isOther);
  for (let end = length < 0 ? tokens.length : start + length; end > start; end--) {
    const shape = shapeOf(tokens.slice(start, end).join(' '));
    if (!shape) continue;
    const rank = tokens.slice(0, start).join(' ');
    const others = tokens.slice(end).join(' ');
    return [
      { ...shape, rank, honorific: shape.honorific || (shape.family && namesRole(`${rank} ${others}`)) },
      ` ${others}`,
    ];
  }
  return undefined;
}

/** The name that a text begins with, and what follows it. */
function leadingName(text: string, isNamed: boolean): [NameShape, string] | undefined {
  const [head, rest] = firstPiece(text);
  if (EASTERN.test(head.charAt(0))) {
    const found = head.length < 40 ? easternName(head) : undefined;
    return found && [found[0], found[1] + rest];
  }
  const shape = shapeOf(head);
  const turned = inverted(head, shape, rest);
  if (turned) return turned;
  const [, generation] = /^(, (?:Jr|Sr|II|III|IV)\b\.?)/.exec(rest) ?? [];
  if (shape && generation) return [{ ...shape, name: shape.name + generation }, rest.slice(generation.length)];
  // Where markup says that all of it is the name, a dash joins two family names.
  const double = isNamed && /^ - \S+$/.test(rest) ? shapeOf(text) : undefined;
  if (double?.commonWords === 0) return [double, ''];
  const cut = shape?.commonWords === 0 ? undefined : leadingWords(head);
  if (cut) return [cut[0], text.slice(cut[1])];
  return shape && [shape, rest];
}

function withDegrees([shape, after]: [NameShape, string], before: string, label?: Field): FoundName {
  const [, degrees = ''] = /^(?:,| \()\s*([^,()]+)/.exec(after) ?? [];
  const honorific =
    shape.honorific || (degrees !== '' && (isOnlyDegrees(degrees) || /^(?:Mrs?|Ms|Mdm|Dr|Miss)\.?$/.test(degrees)));
  return { shape: honorific === shape.honorific ? shape : { ...shape, honorific }, before, after, label };
}

/** The name in a text: at its beginning, or after a role or label, as in "Treasurer: Odile Marsh". */
export function nameInText(whole: string, isNamed = false): FoundName | undefined {
  const text = whole.replace(BULLET, '');
  const head = withoutEmails(text.slice(0, LONGEST_HEAD), '\0');
  const restore = ([shape, after]: [NameShape, string]): [NameShape, string] => {
    if (!head.includes('\0')) return [shape, after + text.slice(LONGEST_HEAD)];
    const at = text.indexOf(shape.name);
    return [shape, at < 0 ? after.replaceAll('\0', ' ') : text.slice(at + shape.name.length)];
  };
  const leading = leadingName(head, isNamed);
  const isSound = leading && isWhole(leading[0]) && leading[0].commonWords === 0;
  if (isSound && (isVouchedFor(leading[0]) || !/^\s*[:：]/.test(leading[1]))) return withDegrees(restore(leading), '');

  const [, before, mark, tail] = /^([^:：,|–—]{1,60}?)\s*([:：,|–—]|\s-)\s*(.+)/.exec(head) ?? [];
  const label = before === undefined ? undefined : fieldOf(before);
  if (before && tail && (label || namesRole(before) || mark === ':')) {
    const second = leadingName(tail, false);
    const isIntroduced =
      label === 'Name' || label === 'Relation' || (second && !second[0].single && isVouchedFor(second[0]));
    if (second && isIntroduced) return withDegrees(restore(second), label === 'Name' ? '' : before, label);
  }
  return leading && !/^\s*[:：]/.test(leading[1]) ? withDegrees(restore(leading), '') : undefined;
}

/** The name in a line. Where a link or bold type sets a name apart from the rest, that decides where it ends. */
export function nameInLine(line: Line, isNamed: boolean): FoundName | undefined {
  const { phrases } = line;
  const inText = nameInText(line.text, isNamed);
  if (phrases.length < 2) return inText;
  const textOf = (from: number, to?: number) =>
    tidy(
      phrases
        .slice(from, to)
        .map(({ text }) => text)
        .join(''),
    );
  for (let at = 0; at < Math.min(phrases.length, 3); at++) {
    const before = textOf(0, at);
    if (
      at > 0 &&
      ((inText?.shape.commonWords === 0 && !inText.shape.single) || (/\p{L}/u.test(before) && !namesRole(before)))
    )
      break;
    const found = nameInText(textOf(at, at + 1), isNamed);
    if (!found || found.shape.single || found.shape.commonWords > 0) continue;
    const after = textOf(at + 1);
    // In "<b>Anna Maria</b> Wren" the name goes on.
    const oneWordMore =
      inText && inText.shape.commonWords === 0 && inText.shape.words.length <= found.shape.words.length + 1;
    if (oneWordMore && inText.shape.name.startsWith(found.shape.name)) return inText;
    return { ...found, before: found.before || before, after: `${found.after} ${after}` };
  }
  return inText;
}
