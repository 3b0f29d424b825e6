// All weighing of names happens here. Two questions are asked of each: is it a person's name, and does it begin an
// entry, as against being mentioned in a menu, a byline or somebody else's entry? Both sums must reach 0.
import { isSound, isVouchedFor, likenessOf, type NameShape } from '../names/shape.js';
import { classedField } from '../outline/model.js';
import type { Candidate, Slot } from './slots.js';
import type { Surroundings } from './surroundings.js';

/** What a page is about, by its title and its contents. */
export type Subject = 'people' | 'other things';

/** Where a name stands among the entries of stronger slots. */
export type Place =
  | 'beside entries'
  | 'apart from the entries'
  | 'like the entries'
  | 'between entries'
  | 'within an entry'
  | 'field of each entry';

export interface Facts {
  candidate: Candidate;
  near: Surroundings;
  subject: Subject | undefined;
  place: Place | undefined;
  /** The page answers a search, and the name holds a word that was searched for. */
  isSearched: boolean;
  /** Most others in its slot begin entries. */
  amongEntries: boolean;
  /** The page has at most one other entry. */
  isAlone: boolean;
  /** Most of the page's entries pass only narrowly. */
  isThin: boolean;
}

interface Feature {
  /** As `--explain` prints it. */
  says: string;
  name?: number;
  entry?: number;
  /** Whether it holds, or how many times. */
  of: (facts: Facts) => boolean | number;
}

/** Old pages indent whole directories with <blockquote>. */
const LINES_OF_A_QUOTATION = 4;

/** A slot of two or three lines may look alike by chance. */
const confidence = ({ slot }: Candidate) => (slot.lines.length - 1) / (slot.lines.length + 0.5);

/** A page may also repeat what was searched for in its own heading or in a sentence. */
const isHit = ({ isSearched, candidate: { shape, before, line }, near }: Facts) =>
  isSearched && (near.role || (isSound(shape) && (near.contact || (before === '' && line.box.rank !== 1))));

const isClassedAsPerson = ({ line }: Candidate) => line.box.within(5, (box) => box.marks.person) !== undefined;
const areSeveralNames = ({ isAllNames, lines }: Slot) => isAllNames && lines.length > 1;
const hasRoleAmongNames = ({ near, candidate: { slot } }: Pick<Facts, 'near' | 'candidate'>) =>
  near.role && areSeveralNames(slot);

const FEATURES: Feature[] = [
  { says: 'nothing known', name: -2, entry: -2.5, of: () => true },

  { says: 'common given name', name: 2.5, of: ({ candidate }) => candidate.shape.given },
  { says: 'common family name', name: 1.5, of: ({ candidate }) => candidate.shape.family },
  { says: 'honorific or degree', name: 3, entry: 0.5, of: ({ candidate }) => candidate.shape.honorific },
  { says: 'initial', name: 1, of: ({ candidate }) => candidate.shape.initial },
  { says: 'single word', name: -2, of: ({ candidate }) => candidate.shape.single && !candidate.shape.irregular },
  { says: 'not written as names are', name: -3, of: ({ candidate }) => candidate.shape.irregular },
  {
    says: 'beside a house number',
    name: -3,
    of: ({ candidate }) =>
      (/^\d+ \p{L}/u.test(candidate.line.text) && candidate.slot.likeness < 0.7) ||
      /^ \d{1,3} ?[a-z]?(?:,|$)/i.test(candidate.after),
  },
  { says: 'common word', name: -2.75, of: ({ candidate }) => candidate.shape.commonWords },
  {
    says: 'unusual for a name, but with a role, and searched for or with an address of its own',
    name: 2.5,
    of: ({ candidate: { shape }, near, isSearched }) =>
      near.role &&
      (shape.single
        ? isSearched && shape.commonWords === 0
        : shape.commonWords === 1 && (isSearched || near.ownAddress)),
  },
  { says: 'holds what was searched for', name: 2.5, entry: 2, of: isHit },
  {
    says: 'word that the page also writes in lower case',
    name: -1.25,
    of: ({ candidate: { shape }, near }) =>
      !isVouchedFor(shape) && Math.max(0, near.lowerCaseWords - shape.commonWords),
  },

  {
    says: 'before a postal code',
    name: -3,
    of: ({ candidate }) =>
      /^,? (?:[A-Z]{2} )?\d{5}(?:-\d{4})?$/.test(candidate.after) && candidate.shape.name.includes(','),
  },
  {
    says: 'one word of a long text',
    name: -4,
    of: ({ candidate }) =>
      candidate.shape.single &&
      !candidate.shape.honorific &&
      candidate.after.length > 40 &&
      candidate.line.phrases.length === 1,
  },

  {
    says: 'names in the same place',
    name: 8,
    of: ({ candidate }) => Math.max(0, candidate.slot.likeness - 0.3) * confidence(candidate),
  },
  {
    says: 'nothing but names in the same place',
    name: 0.75,
    of: ({ candidate }) => candidate.slot.isAllNames && confidence(candidate),
  },
  {
    says: 'other text in the same place',
    name: -6,
    entry: -14,
    of: ({ candidate }) => Math.max(0, 0.2 - candidate.slot.likeness) * confidence(candidate),
  },
  {
    says: 'repeated structure',
    entry: 3.5,
    of: ({ candidate }) => Math.min(1, 1.5 * candidate.slot.likeness) * confidence(candidate),
  },
  {
    says: 'same few values throughout',
    name: -3,
    entry: -3,
    of: ({ candidate: { slot } }) => slot.variety < 0.45 && slot.variety * slot.candidates.length < 30,
  },

  {
    says: 'declared as a person',
    name: 2,
    entry: 2,
    of: ({ candidate }) =>
      candidate.line.box.within(3, (box) => box.marks.person === 'declared') !== undefined &&
      classedField(candidate.line) === 'Name',
  },
  { says: 'labelled as a name', name: 1.5, entry: 2, of: ({ candidate }) => candidate.label === 'Name' },
  { says: 'classed as a name', name: 1, entry: 1, of: ({ candidate }) => classedField(candidate.line) === 'Name' },
  {
    says: 'classed as a person',
    name: 0.5,
    entry: 1,
    of: ({ candidate }) => isClassedAsPerson(candidate),
  },
  {
    says: 'labelled as something else',
    name: -4,
    entry: -5,
    of: ({ candidate: { label, line } }) =>
      label !== 'Name' &&
      label !== 'Family' &&
      (label !== undefined || Boolean(line.box.cell?.label && line.box.cell.row.hasNameColumn)),
  },
  {
    says: 'classed as something else',
    name: -2,
    entry: -1,
    of: ({ candidate }) => /Title|Department|Room/.test(classedField(candidate.line) ?? ''),
  },
  {
    says: 'heading, bold or link',
    entry: 0.5,
    of: ({
      candidate: {
        line: { box },
      },
    }) => box.rank > 0 || box.bold || box.href !== undefined,
  },

  { says: 'address made from the name', name: 3, entry: 1.5, of: ({ near }) => near.ownAddress },
  { says: 'phone or address', name: 0.5, entry: 1.5, of: ({ near }) => near.contact },
  { says: 'role', name: 1, entry: 1.5, of: ({ near }) => near.role },
  { says: 'role, in a place of nothing but names', name: 0.5, entry: 0.5, of: hasRoleAmongNames },
  {
    says: 'heads one of several records that are said to be people',
    name: 1.75,
    entry: 1,
    of: ({ candidate, subject, place }) =>
      place === undefined &&
      areSeveralNames(candidate.slot) &&
      isSound(candidate.shape) &&
      (subject === 'people' || isClassedAsPerson(candidate)) &&
      (candidate.line.box.rank > 0 || candidate.line.box.bold || classedField(candidate.line) === 'Name'),
  },
  { says: 'picture', name: 0.5, entry: 0.5, of: ({ near }) => near.picture },
  { says: 'picture with that name', entry: 0.5, of: ({ near }) => near.ownPicture },
  { says: 'heading about people', name: 0.25, entry: 0.75, of: ({ near }) => near.announced },
  { says: 'page about people', name: 0.5, entry: 1, of: ({ subject }) => subject === 'people' },
  { says: 'page about other things', entry: -3.5, of: ({ subject }) => subject === 'other things' },

  { says: 'in a menu, header or footer', entry: -9, of: ({ candidate }) => candidate.line.box.margin },
  {
    says: 'in a byline or quotation',
    entry: -3.5,
    of: ({ candidate }) =>
      candidate.line.box.within(
        5,
        (box) => box.marks.mention && (box.tag !== 'blockquote' || box.end - box.start <= LINES_OF_A_QUOTATION),
      ) !== undefined,
  },
  {
    says: "the page's own heading",
    entry: -3,
    of: ({ candidate: { line, slot, after }, place, near }) =>
      line.box.rank === 1 && (after !== '' || !near.role) && slot.lines.length === 1 && place === 'beside entries',
  },
  {
    says: 'narrow passes on a page that is not about people',
    entry: -3,
    of: ({ isThin, isSearched, subject, near, candidate }) =>
      isThin &&
      !isSearched &&
      subject !== 'people' &&
      candidate.slot.likeness < 0.7 &&
      !(near.announced || near.contact || near.role || near.picture),
  },
  { says: 'in a citation', entry: -6, of: ({ near }) => near.citation },
  {
    says: 'not set apart from a long text',
    entry: -1.5,
    of: ({ candidate: { line } }) => line.text.length > 120 && line.phrases.length === 1,
  },
  { says: 'beside a price', name: -1, entry: -4, of: ({ near }) => near.price },
  { says: 'beside a date', entry: -1.5, of: ({ near }) => near.date },
  {
    says: 'begins a sentence',
    entry: -2.5,
    of: ({ candidate }) => /^\s*(?:['’]s )?\p{Ll}+ \S+ \S/u.test(candidate.after),
  },

  { says: 'on a page with other entries', entry: 0.5, of: ({ place }) => place === 'beside entries' },
  {
    says: 'in another part of the page than the entries',
    entry: -4,
    of: ({ place }) => place === 'apart from the entries',
  },
  { says: 'others in its place are entries', name: 1, entry: 4, of: ({ amongEntries }) => amongEntries },
  {
    says: 'marked up like other entries',
    name: 1,
    entry: 2,
    of: ({ place, candidate: { slot } }) => place === 'like the entries' && slot.likeness > 0.1,
  },
  {
    says: 'unlike the entries',
    name: -1.5,
    of: ({ place, candidate }) =>
      (candidate.slot.lines.length === 1 || candidate.slot.likeness < 0.4) &&
      (place === 'beside entries' || place === 'apart from the entries'),
  },
  {
    says: 'almost the only name on a page that is not about people',
    entry: -2.5,
    of: ({ isAlone, isSearched, subject, near, candidate }) =>
      isAlone &&
      !(isSearched && subject === undefined) &&
      subject !== 'people' &&
      candidate.label !== 'Name' &&
      !(subject === undefined && areSeveralNames(candidate.slot) && isClassedAsPerson(candidate)) &&
      (subject === 'other things' || !(near.contact || near.announced || hasRoleAmongNames({ near, candidate }))),
  },
  { says: 'between two entries of a run', name: -1.5, entry: -1, of: ({ place }) => place === 'between entries' },
  { says: 'within another entry', name: -2, entry: -4, of: ({ place }) => place === 'within an entry' },
  { says: 'a field of each entry', name: -5, entry: -6, of: ({ place }) => place === 'field of each entry' },
];

/** Entries that typically pass by less than this are a guess. */
export const NARROW_PASS = 1;

export interface Verdict {
  name: number;
  entry: number;
}

const WEIGHTS = FEATURES.map(({ name = 0, entry = 0, of }) => ({ name, entry, of }));

export function weigh(facts: Facts): Verdict {
  let name = 0;
  let entry = 0;
  for (const weight of WEIGHTS) {
    const times = weight.of(facts);
    if (!times) continue;
    name += weight.name * Number(times);
    entry += weight.entry * Number(times);
  }
  return { name, entry };
}

/** The lower of the two sums: at 0 or above, the name begins an entry. */
export const marginOf = ({ name, entry }: Verdict) => Math.min(name, entry);

/** The features that hold for most of these names, those that speak for them and those against. */
export function reasonsFor(all: Facts[]): { for: string[]; against: string[] } {
  const usual = FEATURES.slice(1).filter(({ of }) => all.filter((facts) => of(facts)).length * 2 >= all.length);
  const saying = (sign: number) =>
    usual.filter(({ name = 0, entry = 0 }) => Math.sign(name + entry) === sign).map(({ says }) => says);
  return { for: saying(1), against: saying(-1) };
}

/** What a record in a page's data shows of being a person's. */
export interface RecordFacts {
  shape: NameShape | undefined;
  /** It has a key for the family name. */
  hasNameParts: boolean;
  hasTitle: boolean;
  hasContact: boolean;
  ownAddress: boolean;
}

function likenessOfRecord({ shape, hasNameParts, hasTitle, ownAddress }: RecordFacts): number {
  if (hasNameParts || (shape && shape.commonWords < 2 && hasTitle && ownAddress)) return 1;
  return shape ? likenessOf(shape) : 0;
}

/** Whether a list of `length` records, of which these have names, is one of people. Their fields make up for unusual names. */
export function isListOfPeople(records: RecordFacts[], length: number): boolean {
  const mean = (of: (record: RecordFacts) => number) =>
    records.reduce((sum, record) => sum + of(record), 0) / (length || 1);
  const described = mean(({ hasTitle, hasContact }) => Number(hasTitle || hasContact));
  return mean(likenessOfRecord) >= (described >= 0.5 ? 0.5 : 0.9) && (length > 2 || described === 1);
}
