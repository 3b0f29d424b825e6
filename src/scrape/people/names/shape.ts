import { plainWord } from '../../words/word-list.js';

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
  /** Not written as names are: in lower case, or with digits or signs. */
  irregular: boolean;
}

export function bareShape(name: string, words: string[]): NameShape {
  return {
    name,
    rank: '',
    words,
    given: false,
    family: false,
    honorific: false,
    initial: false,
    commonWords: 0,
    single: false,
    irregular: false,
  };
}

/** Whether something in a shape is known to belong to a name. */
export const isVouchedFor = (shape: NameShape) => shape.given || shape.family || shape.honorific;

/** Whether a shape has the parts of a whole name, and nothing against it. */
export const isSound = (shape: NameShape | undefined): shape is NameShape =>
  shape !== undefined && !shape.single && shape.commonWords === 0;

/** From 0 to 1: how much a shape looks like a name by its words alone. */
export function likenessOf(shape: NameShape): number {
  if (shape.irregular) return 0;
  if (shape.commonWords > 0) return shape.commonWords === 1 && (shape.given || shape.honorific) ? 0.5 : 0;
  if (shape.single) return isVouchedFor(shape) ? 0.7 : 0.15;
  return isVouchedFor(shape) ? 1 : shape.initial ? 0.8 : 0.5;
}

/** Whether two names are the same but for their order and a middle name, or one is only the other's family name. */
export function isSameName(one: NameShape, other: NameShape): boolean {
  const [shorter, longer] = one.words.length <= other.words.length ? [one, other] : [other, one];
  return shorter.words.every((word) => longer.words.includes(word));
}

/** Addresses write an umlaut either way. */
const unumlauted = (plain: string) => plain.replace(/([aou])e/g, '$1');

/** Whether an address is made from a name, as `omarsh@` and `odile.m@` are from Odile Marsh. */
export function isAddressOf(email: string, { words }: NameShape): boolean {
  const written = plainWord(email.slice(0, email.indexOf('@')));
  if (!/[a-z]{2}/.test(written)) return false;
  const local = unumlauted(written);
  const isIn = (part: string) =>
    part.length > 3
      ? local.includes(unumlauted(part).slice(0, 6))
      : part.length > 1 && written.includes(part) && written.split(/[^a-z]+/).includes(part);
  return words.some((word) => (word.includes('-') ? word.split('-').some(isIn) : isIn(word)));
}
