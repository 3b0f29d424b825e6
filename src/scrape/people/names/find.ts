import { withoutEmails } from '../../contacts/index.js';
import { tidy } from '../../text.js';
import { type Field, fieldOf, isInvitation } from '../../words/labels.js';
import { plainWord } from '../../words/word-list.js';
import { isGivenName } from '../words/person-names.js';
import { isPlaceholder, isRoleWord, isUnitWord, namesRole } from '../words/vocabulary.js';
import { EASTERN, easternName } from './eastern.js';
import { isSound, isVouchedFor, type NameShape } from './shape.js';
import { isOnlyDegrees, westernShape } from './western.js';

/** A name within a line, and the rest of that line. */
export interface FoundName {
  shape: NameShape;
  before: string;
  after: string;
  /** What a label before it says that it is. */
  label: Field | undefined;
}

type NameAndRest = [shape: NameShape, rest: string];

const LONGEST_HEAD = 160;
const BULLET = /^(?:[^\p{L}\p{N}"“(（]+|\d{1,3}[.)]\s*|\d{1,3} (?=\p{Lu}\S+ \p{Lu}))+/u;
/** Where a name ends at the latest. */
const SEPARATOR = new RegExp(
  ` ?(?:${[
    String.raw`[,，、;:：|｜•/／–—<[（【*†‡\0]`,
    '[-·]+ | -',
    // A bracket does not end it if the name goes on after it, nor does the dot of a title.
    String.raw`\((?![\p{L}. -]{1,20}\) \p{Lu})`,
    String.raw`(?<=\p{Ll}{4})(?<!Assoc|Assist|habil|Profa)\.(?: |$)`,
    String.raw` [+(]?\d`,
    String.raw` [^\p{L}\p{N}"“„'‘(&-]`,
    '$',
  ].join('|')})`,
  'u',
);
const ONLY_WORDS = /^[A-Za-zÀ-ÖØ-öø-ž]+(?: [A-Za-zÀ-ÖØ-öø-ž]+)*$/;
const COLON_FIRST = /^\s*[:：]/;

function firstPiece(text: string): [piece: string, rest: string] {
  if (ONLY_WORDS.test(text)) return [text, ''];
  const at = text.search(SEPARATOR);
  return [text.slice(0, at), text.slice(at)];
}

/** "Marsh, Odile": the part after a comma belongs to the name where the part before it is not a whole one. */
function inverted(head: string, shape: NameShape | undefined, rest: string): NameAndRest | undefined {
  if (!rest.startsWith(',')) return undefined;
  const isWhole = shape && !shape.single;
  if (isWhole && (shape.honorific || shape.initial || isGivenName(shape.words[0] ?? ''))) return undefined;
  const [tail, after] = firstPiece(rest.slice(1).trim());
  if (!tail || isOnlyDegrees(tail) || namesRole(tail.split(' ').at(-1) ?? '')) return undefined;
  const whole = !isWhole || westernShape(tail)?.given ? westernShape(`${head}, ${tail}`) : undefined;
  return whole && [whole, after];
}

/** "Odile Marsh Senior Buyer", "Odile Marsh joined us": the name ends where its words do. */
function leadingWords(head: string): NameShape | undefined {
  const words = head.split(' ', 9);
  for (let count = Math.min(words.length - 1, 6); count >= 2; count--) {
    const shape = westernShape(words.slice(0, count).join(' '));
    if (!isSound(shape) || !(shape.given || shape.honorific)) continue;
    const [next = '', ...more] = words.slice(count, count + 3);
    const isRole = [next, ...more].some((word) => isRoleWord(plainWord(word)));
    const isOtherText = /^\p{Ll}/u.test(next) || EASTERN.test(next) || fieldOf(next) !== undefined;
    return isRole || (isOtherText && !isUnitWord(plainWord(next))) ? shape : undefined;
  }
  return undefined;
}

/** The name that a text begins with, and what follows it. */
function leadingName(text: string, isNamed: boolean): NameAndRest | undefined {
  const [head, rest] = firstPiece(text);
  if (isPlaceholder(head)) return undefined;
  if (EASTERN.test(head.charAt(0))) {
    const found = easternName(head);
    return found && [found[0], found[1] + rest];
  }
  const shape = westernShape(head);
  if (rest === '' && shape?.commonWords === 0) return [shape, rest];
  const [generation] = /^, (?:Jr|Sr|II|III|IV)\b\.?/.exec(rest) ?? [];
  if (shape && generation) return [{ ...shape, name: shape.name + generation }, rest.slice(generation.length)];
  const turned = inverted(head, shape, rest);
  if (turned) return turned;
  // Where markup says that all of it is the name, a dash joins two family names.
  const double = isNamed && /^ - \S+$/.test(rest) ? westernShape(text) : undefined;
  if (isSound(double)) return [double, ''];
  const cut = shape?.commonWords === 0 ? undefined : leadingWords(head);
  if (cut) return [cut, text.slice(text.indexOf(cut.name) + cut.name.length)];
  return shape && [shape, rest];
}

/** A name after a role or a label, as in "Treasurer: Odile Marsh". */
function introducedName(text: string): FoundName | undefined {
  const [, before, mark, tail] = /^([^:：,|–—]{1,60}?)\s*([:：,|–—]|\s-)\s*(.+)/.exec(text) ?? [];
  if (!before || !tail) return undefined;
  const label = fieldOf(before);
  const [shape, after = ''] =
    (label || namesRole(before) || /[:：]/.test(mark ?? '') ? leadingName(tail, false) : undefined) ?? [];
  if (!shape) return undefined;
  const isPlausible =
    label === 'Name' || label === 'Relation' || (!shape.single && (isVouchedFor(shape) || namesRole(before)));
  return isPlausible ? { shape, before: label === 'Name' ? '' : before, after, label } : undefined;
}

/** The name in a text: at its beginning, or after a role or label. `isNamed` if markup calls the text a name. */
export function nameInText(whole: string, isNamed = false): FoundName | undefined {
  const text = whole.replace(BULLET, '');
  const head = withoutEmails(text.slice(0, LONGEST_HEAD), '\0');
  const [shape, after = ''] = leadingName(head, isNamed) ?? [];
  const leading = shape && { shape, before: '', after, label: undefined };
  const isLabel = COLON_FIRST.test(after) && !(isSound(shape) && isVouchedFor(shape));
  const found = isSound(shape) && !isLabel ? leading : (introducedName(head) ?? (isLabel ? undefined : leading));
  if (!found || (found.after === '' && text.length <= LONGEST_HEAD)) return found;

  const at = head.includes('\0') ? text.indexOf(found.shape.name) : -1;
  found.after =
    at < 0 ? found.after.replaceAll('\0', ' ') + text.slice(LONGEST_HEAD) : text.slice(at + found.shape.name.length);
  // The same name in another script, in brackets, stays with it.
  const [bracketed, other = ''] = /^ *[(（]\s*([^()（）]{2,40}?)\s*[)）]/.exec(found.after) ?? [];
  if (bracketed && EASTERN.test(other) !== EASTERN.test(found.shape.name) && isSound(leadingName(other, false)?.[0])) {
    found.shape.name = tidy(found.shape.name + bracketed);
    found.after = found.after.slice(bracketed.length);
  }
  const [, degrees] = /^(?:,| \()\s*([^,()]+)/.exec(found.after) ?? [];
  if (degrees && isOnlyDegrees(degrees)) found.shape.honorific = true;
  return found;
}

/** The name in a line of several phrases. Where a link or bold type sets it apart, that decides where it ends. */
export function nameInPhrases(phrases: string[], isNamed: boolean): FoundName | undefined {
  const inText = nameInText(tidy(phrases.join('')), isNamed);
  for (const [at, phrase] of phrases.slice(0, 3).entries()) {
    const before = tidy(phrases.slice(0, at).join(''));
    if (at > 0 && (isSound(inText?.shape) || (/\p{L}/u.test(before) && !namesRole(before)))) break;
    const found = nameInText(tidy(phrase), isNamed);
    if (!found || !isSound(found.shape)) continue;
    // In "<b>Anna Maria</b> Wren" the name goes on.
    const goesOn = isSound(inText?.shape) && inText.shape.words.length <= found.shape.words.length + 1;
    if (goesOn && inText.shape.name.startsWith(found.shape.name)) return inText;
    return {
      ...found,
      before: found.before || before,
      after: `${found.after} ${tidy(phrases.slice(at + 1).join(''))}`,
    };
  }
  return inText;
}

/** Whatever a text begins with, for a place where names stand: nicknames and names in lower case have no shape to go by. */
export function anyNameIn(text: string): FoundName | undefined {
  const [, before = '', named = ''] =
    /^(?:([^:：]{1,60})[:：])?\s*(.*)/.exec(text.replace(BULLET, '').slice(0, LONGEST_HEAD)) ?? [];
  const [head, after] = firstPiece(named);
  const isOther =
    !/\p{L}/u.test(head) ||
    fieldOf(head) ||
    fieldOf(before) ||
    isPlaceholder(named) ||
    isInvitation(head) ||
    (EASTERN.test(head) && (namesRole(head) || head.length > 8));
  const shape = isOther ? undefined : westernShape(head, true);
  if (before) return isSound(shape) && !shape.irregular ? { shape, before, after, label: undefined } : undefined;
  return shape && { shape: { ...shape, irregular: true }, before, after, label: undefined };
}

/** The pieces of a line that lists several people, as "Odile Marsh (Chair) | Tobias Wren | Ines Quill" does. */
export function listedNames(text: string, separator: RegExp): string[] | undefined {
  const pieces = text.split(separator);
  if (pieces.length < 3) return undefined;
  const shapes = pieces.map((piece) => nameInText(piece.trim())?.shape).filter(isSound);
  return shapes.length >= 0.75 * pieces.length && shapes.filter(isVouchedFor).length * 2 >= pieces.length
    ? pieces
    : undefined;
}

/** Whether a text begins with a name by its words alone, whatever stands around it. */
export function isPlainlyName(text: string): boolean {
  const shape = nameInText(text)?.shape;
  return isSound(shape) && (shape.given || shape.honorific || shape.name.includes(', '));
}
