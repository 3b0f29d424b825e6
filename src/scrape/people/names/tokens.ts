import { remembering } from '../../words/remembering.js';
import { plainWord } from '../../words/word-list.js';
import { isDegree, isHonorific, isParticle, isRank } from '../words/honorifics.js';
import { isFamilyName, isGivenName } from '../words/person-names.js';
import { isCommonWord, isGrammarWord, isRoleWord, isUnitWord } from '../words/vocabulary.js';

/** One word of a text that may be a name, and what it can be. */
export interface Token {
  text: string;
  /** As the word lists hold it. */
  plain: string;
  form: 'capitalised' | 'acronym' | 'initials' | 'generation' | 'nickname' | 'other';
  given: boolean;
  family: boolean;
  /** An honorific or a rank, which stands before a name. */
  title: boolean;
  /** A title or role that says what its bearer does. */
  rank: boolean;
  role: boolean;
  degree: boolean;
  particle: boolean;
  /** A role, a department or a word of grammar, which only a few people are called. */
  unlikely: boolean;
  common: boolean;
}

const FORMS: [Token['form'], RegExp][] = [
  ['generation', /^(?:Jr|Sr|II|III|IV)\.?$/],
  ['capitalised', /^[A-Z][a-z]+$/],
  ['initials', /^(?:\p{Lu}|(?:\p{Lu}\.-?){1,3}\p{Lu}?)$/u],
  ['acronym', /^\p{Lu}{2,4}[®™]?$/u],
  ['capitalised', /^(?:\p{Ll}{1,3}['’-]|['‘ʻ])?[\p{Lu}\p{Lo}][\p{L}\p{M}'’‘`´\ufffd-]*(?:\.[\p{L}.-]*)?$/u],
  ['nickname', /^["“„'‘(][\p{L}. -]+["”“'’)]$/u],
];

const isTitleWord = (plain: string) => isHonorific(plain) || isRank(plain);

/** "Dr.-Ing.", "Prof.ssa", "A/Prof". */
function isJoinedTitle(text: string): boolean {
  const parts = plainWord(text)
    .split(/[./()-]+/)
    .filter(Boolean);
  return (
    isHonorific(parts.join('')) ||
    (parts.some(isTitleWord) &&
      parts.every((part) => isTitleWord(part) || part.length < 3) &&
      !/\.\p{Lu}\.$/u.test(text))
  );
}

export const tokenOf = remembering((text): Token => {
  const isMarked = /[.,()/'’-]/.test(text);
  const plain = isMarked ? plainWord(text).replace(/[.,()]/g, '') : plainWord(text);
  const parts = isMarked ? plain.replace(/['’]s$/, '').split('-') : [plain];
  const isPossessive = isMarked && /['’]s$/.test(plain);
  const given = !isPossessive && parts.some(isGivenName);
  const family = !isPossessive && parts.some(isFamilyName);
  const role = !given && !family && parts.some(isRoleWord);
  const unlikely = role || (!given && !family && parts.some((part) => isUnitWord(part) || isGrammarWord(part)));
  return {
    text,
    plain,
    form: FORMS.find(([, pattern]) => pattern.test(text))?.[0] ?? 'other',
    given,
    family,
    // Without its dot, "Phil" is a name.
    title: /[./]/.test(text) || text.startsWith('(') ? isJoinedTitle(text) : !given && isTitleWord(plain),
    // With its dot, "vet." is part of a degree.
    rank: (role && text !== 'vet.') || isRank(plain) || /^ass(?:oc|t|ist)$/.test(plain),
    role,
    degree: isDegree(parts.join('')) && /\p{Lu}.*[\p{Lu}.]/u.test(text),
    particle: isParticle(plain),
    unlikely,
    common: unlikely || isPossessive || (!given && !family && parts.every(isCommonWord)),
  };
});
