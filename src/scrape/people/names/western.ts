// Names in scripts that have capitals and spaces.
import { isDegree, isHonorific, isParticle, isRank } from '../words/honorifics.js';
import { isFamilyName, isGivenName } from '../words/person-names.js';
import { isCommonWord, isGrammarWord, isRoleWord, isUnitWord } from '../words/vocabulary.js';
import { plainWord } from '../words/word-list.js';
import { bareShape, isVouchedFor, type NameShape } from './shape.js';

const MOST_WORDS = 7;
const TOKEN = /["“„(][^"”“)]*["”“)]|\S+/g;
const CAPITALISED = /^(?:\p{Ll}{1,3}['’-])?[\p{Lu}\p{Lo}][\p{L}\p{M}'’‘`´-]*(?:\.[\p{L}.-]*)?$/u;
const INITIALS = /^(?:\p{Lu}|(?:\p{Lu}\.-?){1,3}\p{Lu}?)$/u;
const NICKNAME = /^["“„'‘(][\p{L}. -]+["”“'’)]$/u;
const GENERATION = /^(?:Jr|Sr|II|III|IV)\.?$/;
/** What goes on an honorific, as in "Dr. h.c." and "Prof. em.". */
const HONORIFIC_ENDING = /^(?:h\.?c?|c|in|[ae]m|ret|i\.r)\.$/;

const bare = (token: string) => plainWord(token).replace(/[.,()]/g, '');
const isTitleWord = (plain: string) => isHonorific(plain) || isRank(plain);

function isTitle(token: string): boolean {
  const parts = plainWord(token)
    .split(/[./()-]+/)
    .filter(Boolean);
  // Without its dot, "Phil" is a name.
  if (parts.length < 2) return isTitleWord(parts[0] ?? '') && (token.includes('.') || !isGivenName(parts[0] ?? ''));
  return (
    isHonorific(parts.join('')) ||
    (isTitleWord(parts[0] ?? '') && parts.every((part) => isTitleWord(part) || part.length < 3))
  );
}

const isDegreeToken = (token: string) => /\p{Lu}.*[\p{Lu}.]/u.test(token) && isDegree(bare(token).replaceAll('-', ''));

/** Whether a text holds nothing but degrees or honorifics, as "M.D., Ph.D." and "Mrs" do. */
export function isOnlyDegrees(text: string): boolean {
  return text
    .split(/[\s,/]+/)
    .every((token) => token === '' || isDegreeToken(token) || (isHonorific(bare(token)) && !GENERATION.test(token)));
}

/** Takes honorifics, roles and degrees from both ends of `tokens`, and notes them in `shape`. */
function trimTitles(tokens: string[], shape: NameShape): void {
  const ranks: string[] = [];
  for (let token = tokens[0]; token !== undefined && tokens.length > 1; token = tokens[0]) {
    const word = bare(token);
    const goesOn = shape.honorific && HONORIFIC_ENDING.test(token);
    if (isTitle(token) || goesOn || (word === 'the' && isTitle(tokens[1] ?? ''))) shape.honorific = true;
    else if (!isRoleWord(word) || isGivenName(word) || isFamilyName(word) || tokens.length <= 2) break;
    if (isRank(word) || isRoleWord(word) || word.startsWith('ass')) ranks.push(token);
    tokens.shift();
  }
  shape.rank ||= ranks.join(' ');
  // Letters after a whole name are a qualification, even one that no list has.
  const isLetters = (token: string) =>
    /^[A-Z]{2,4}[®™]?$/.test(token) &&
    !GENERATION.test(token) &&
    !isFamilyName(bare(token)) &&
    tokens.slice(0, 2).every((word) => /^\p{Lu}\p{Ll}{2}/u.test(word)) &&
    !isGivenName(bare(tokens[1] ?? ''));
  const isTrailing = (token: string) =>
    isDegreeToken(token) || (token.includes('.') && !GENERATION.test(token) && isTitle(token));
  while (
    tokens.length > 2 &&
    (isTrailing(tokens.at(-1) ?? '') || (isGivenName(bare(tokens[0] ?? '')) && isLetters(tokens.at(-1) ?? '')))
  ) {
    shape.honorific ||= isTrailing(tokens.at(-1) ?? '');
    tokens.pop();
  }
}

/** Whether a token belongs to a name without being one of its words. */
function isFiller(token: string, at: number, count: number): boolean {
  const isInner = at < count - 1;
  if (token === '-' || GENERATION.test(token) || (isInner && at > 0 && NICKNAME.test(token))) return true;
  return (
    (isInner || /^\p{Ll}/u.test(token)) && count > 1 && (at > 0 || /^\p{Ll}/u.test(token)) && isParticle(bare(token))
  );
}

/** Counts of the words that speak against a name. */
interface Objections {
  /** Roles, departments and grammar, which only a few people are called. */
  plain: number;
  acronyms: number;
}

function addWord(token: string, shape: NameShape, objections: Objections): void {
  const word = bare(token);
  const parts = word.split('-');
  const given = parts.some(isGivenName);
  const family = parts.some(isFamilyName);
  shape.irregular ||= !CAPITALISED.test(token);
  shape.given ||= given;
  shape.family ||= family && !(given && shape.words.length === 0);
  shape.words.push(word);
  if (given || family) return;
  const isPlain = parts.some(
    (part) => isRoleWord(part.replace(/['’]s$/, '')) || isUnitWord(part) || isGrammarWord(part),
  );
  if (isPlain) objections.plain++;
  if (isPlain || parts.every(isCommonWord) || /['’]s$/.test(word)) shape.commonWords++;
  if (/^\p{Lu}{2,4}$/u.test(token)) objections.acronyms++;
}

/**
 * The shape of a text that is a name and nothing else, in either order. `lenient` takes any few words, for a place where
 * only names stand.
 */
export function westernShape(text: string, lenient = false): NameShape | undefined {
  if (text.length > 80 || text.length < 2 || (lenient ? /[@:!?]|\d{5}/ : /[\d@:;!?&=]|^\p{Ll}{5}/u).test(text))
    return undefined;
  const sides = text
    .split(/, ?/)
    .map((side) => side.replace(/(?<=\p{L}{2}\.)(?=\p{Lu}\p{L}{2})/gu, ' ').match(TOKEN) ?? []);
  const shape = bareShape('', []);
  const objections = { plain: 0, acronyms: 0 };
  for (const tokens of sides) {
    trimTitles(tokens, shape);
    if (tokens.length === 0) return undefined;
    for (const [at, token] of tokens.entries()) {
      if (INITIALS.test(token)) shape.initial = true;
      else if (!isFiller(token, at, tokens.length)) addWord(token, shape, objections);
      if (shape.irregular && !lenient) return undefined;
    }
  }
  const { length } = shape.words;
  if (length === 0 || length > MOST_WORDS || (shape.irregular && length > 4)) return undefined;
  if (objections.plain >= Math.min(2, length) || (objections.plain > 0 && !lenient && !isVouchedFor(shape)))
    return undefined;
  shape.name = sides.map((tokens) => tokens.join(' ')).join(', ');
  shape.single = length - (shape.given ? 0 : objections.acronyms) < 2 && !shape.initial;
  return shape;
}
