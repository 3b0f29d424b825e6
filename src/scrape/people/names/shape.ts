import { isDegree, isHonorific, isParticle, isRank } from '../words/honorifics.js';
import { fieldOf } from '../words/labels.js';
import { beginsWithFamilyName, isFamilyName, isGivenName } from '../words/person-names.js';
import { EASTERN_COMMON, isCommonWord, isGrammarWord, isRoleWord, isUnitWord, namesRole } from '../words/vocabulary.js';
import { plainWord } from '../words/word-list.js';

/** A text that could be a name, and what its own words say for and against that. */
export interface NameShape {
  /** Without honorifics and degrees. */
  name: string;
  /** A rank or role that stood before it, such as "Councillor". */
  rank: string;
  /** Its words, but for initials and particles, as the word lists hold them. */
  words: string[];
  given: boolean;
  family: boolean;
  honorific: boolean;
  initial: boolean;
  commonWords: number;
  /** A single word, or no more than a word and an acronym. */
  single: boolean;
}

const LONGEST_NAME = 7;
export const EASTERN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const EASTERN_NAME =
  /^(?:[\p{sc=Han}々ヶノ]{1,4} ?(?:[\p{sc=Han}々] ?){0,3}[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}々ー]{1,4}|\p{sc=Hangul} ?\p{sc=Hangul}{1,3}|[\p{sc=Katakana}\p{sc=Han}ー]{1,10}(?:[・·･ ][\p{sc=Katakana}\p{sc=Han}ー]{1,10}){1,2})$/u;
const CAPITALISED = /^(?:\p{Ll}{1,3}['’-])?[\p{Lu}\p{Lo}][\p{L}\p{M}'’‘`´-]*(?:\.[\p{L}.-]*)?$/u;
const INITIALS = /^(?:\p{Lu}\.?-?){1,3}$/u;
const NICKNAME = /^["“„'‘(][\p{L}. -]+["”“'’)]$/u;
const GENERATION = /^(?:Jr|Sr|II|III|IV)\.?$/;

const bare = (token: string) => plainWord(token).replace(/[.()]/g, '');

function easternShape(text: string): NameShape | undefined {
  const name = text.replace(/(?<=..) ?(?:君|氏|さん|先生|様|女士|老师)$/, '');
  const joined = name.replaceAll(' ', '');
  if (!EASTERN_NAME.test(name) || namesRole(joined) || fieldOf(joined)) return undefined;
  const family = beginsWithFamilyName(joined);
  if (joined.length > 5 && name === joined && !family && !/[・·･]/.test(name)) return undefined;
  return {
    name,
    rank: '',
    words: [joined],
    // A space between two short groups of characters is seldom anything but that between the two names.
    given: (family && joined.length > 2) || /^\S{1,3} \S{1,4}$/.test(name),
    family,
    honorific: name !== text,
    initial: false,
    commonWords: EASTERN_COMMON.test(joined) ? 2 : 0,
    single: false,
  };
}

const isPrefix = (token: string) => {
  const parts = plainWord(token)
    .split(/[./()-]+/)
    .filter(Boolean);
  const [first = ''] = parts;
  return (
    isHonorific(parts.join('')) ||
    ((isHonorific(first) || isRank(first)) &&
      parts.every((part) => isHonorific(part) || isRank(part) || part.length < 3))
  );
};

/** Whether a text holds nothing but degrees, as "M.D., Ph.D." does. */
export function isOnlyDegrees(text: string): boolean {
  return text.split(/[\s,/]+/).every((token) => token === '' || isDegreeToken(token));
}

const isDegreeToken = (token: string) =>
  /\p{Lu}.*[\p{Lu}.]|^\p{Lu}\p{Ll}*\./u.test(token) && isDegree(bare(token).replace(/[,-]/g, ''));

/** Takes honorifics and roles from the front of `tokens`, and gives those that say what the person does. */
function takePrefixes(tokens: string[]): { rank: string; honorific: boolean } {
  const ranks: string[] = [];
  let honorific = false;
  const isLeadingRole = (word: string) => isRoleWord(word) && !isGivenName(word) && tokens.length > 2;
  for (let token = tokens[0]; token !== undefined && tokens.length > 1; token = tokens[0]) {
    const word = bare(token);
    const continues = honorific && /^(?:h\.? ?c|in|[ae]m|ret|i\.r)\.$/.test(token);
    if (isPrefix(token) || continues || (word === 'the' && isPrefix(tokens[1] ?? ''))) honorific = true;
    else if (!isLeadingRole(word)) break;
    if (isRank(word) || isRoleWord(word) || /^ass/.test(word)) ranks.push(token);
    tokens.shift();
  }
  return { rank: ranks.join(' '), honorific };
}

/** The shape of a text that is a name and nothing else, in either order. */
export function shapeOf(text: string): NameShape | undefined {
  if (text.length > 80 || text.length < 2) return undefined;
  if (EASTERN.test(text.charAt(0))) return easternShape(text);
  if (/[\d@:;!?&=]/.test(text)) return undefined;

  const sides = text
    .split(/, ?/)
    .map((side) => side.replace(/(?<=\p{L}{2}\.)(?=\p{Lu}\p{L}{2})/gu, ' ').match(/["“„(][^"”“)]*["”“)]|\S+/g) ?? []);
  const shape: NameShape = {
    name: '',
    rank: '',
    words: [],
    given: false,
    family: false,
    honorific: false,
    initial: false,
    commonWords: 0,
    single: false,
  };
  let acronyms = 0;
  for (const tokens of sides) {
    const { rank, honorific } = takePrefixes(tokens);
    shape.rank ||= rank;
    shape.honorific ||= honorific;
    for (
      let last = tokens.at(-1);
      last &&
      tokens.length > 2 &&
      (isDegreeToken(last) || (last.includes('.') && !GENERATION.test(last) && isPrefix(last)));
      last = tokens.at(-1)
    ) {
      shape.honorific = true;
      tokens.pop();
    }
    if (tokens.length === 0) return undefined;
    for (const [at, token] of tokens.entries()) {
      if (token === '-' || GENERATION.test(token) || (NICKNAME.test(token) && at > 0 && at < tokens.length - 1))
        continue;
      const word = bare(token);
      if (isParticle(word) && at < tokens.length - 1 && (at > 0 || /^\p{Ll}/u.test(token))) continue;
      if (INITIALS.test(token) && (token.length === 1 || token.includes('.'))) {
        shape.initial = true;
        continue;
      }
      if (!CAPITALISED.test(token)) return undefined;
      const parts = word.split('-');
      const given = parts.some(isGivenName);
      const family = parts.some(isFamilyName);
      const isPlainWord = (part: string) => isRoleWord(part) || isUnitWord(part) || isGrammarWord(part);
      // Some people are called Priest, Porter or Branch.
      const isSurname = at === tokens.length - 1 && shape.words.length === 1 && shape.given && !isGrammarWord(word);
      if (!given && !family && parts.some(isPlainWord) && !isSurname) return undefined;
      if (!given && !family && (parts.every(isCommonWord) || isPlainWord(word) || /['’]s$/.test(word)))
        shape.commonWords++;
      if (/^\p{Lu}{2,4}$/u.test(token) && !given && !family) acronyms++;
      shape.given ||= given;
      shape.family ||= family && !(given && shape.words.length === 0);
      shape.words.push(word);
    }
  }
  if (shape.words.length === 0 || shape.words.length > LONGEST_NAME) return undefined;
  shape.name = sides.map((tokens) => tokens.join(' ')).join(', ');
  shape.single = shape.words.length - (shape.given ? 0 : acronyms) < 2 && !shape.initial;
  return shape;
}

/** Whether something in a shape is known to belong to a name. */
export const isVouchedFor = (shape: NameShape) => shape.given || shape.family || shape.honorific;

/** From 0 to 1: how much a shape looks like a name by its words alone. */
export function likenessOf(shape: NameShape): number {
  if (shape.commonWords > 0) return shape.commonWords === 1 && (shape.given || shape.honorific) ? 0.5 : 0;
  if (shape.single) return isVouchedFor(shape) ? 0.7 : 0.15;
  return isVouchedFor(shape) ? 1 : shape.initial ? 0.8 : 0.5;
}

/** Whether an address is made from a name, as `omarsh@` and `odile.m@` are from Odile Marsh. */
export function isAddressOf(email: string, { words }: NameShape): boolean {
  const local = plainWord(email.slice(0, email.indexOf('@'))).replace(/([aou])e/g, '$1');
  return words.some((word) =>
    word
      .replace(/([aou])e/g, '$1')
      .split('-')
      .some((part) =>
        part.length > 3 ? local.includes(part.slice(0, 6)) : part.length > 1 && local.split(/[^a-z]+/).includes(part),
      ),
  );
}
