import type { Document } from '../document.js';
import { announcesShared, isInvitation } from '../words/labels.js';
import { plainWords } from '../words/word-list.js';
import { declaredPeople } from './declared/declared-people.js';
import { OFFICE_ADDRESS } from './doubts.js';
import { Person } from './fields/person.js';
import { EntryReader } from './fields/read-entry.js';
import { type Judged, judgeNames } from './mining/choose.js';
import { type Candidate, emailsOn, type SlottedPage, slottedPageOf } from './mining/slots.js';
import { nameInText } from './names/find.js';
import { isAddressOf, isSound, type NameShape } from './names/shape.js';
import type { Line, Phrase } from './outline/model.js';
import { outlineOf } from './outline/outline.js';
import { namesRole } from './words/vocabulary.js';

const LINES_OF_INTRODUCTION = 6;

/** Whether two names are one person's: the shorter has no word that the longer lacks, initials apart. */
function isSameWrittenName(one: string, other: string): boolean {
  const wordsOf = (name: string) =>
    plainWords(name.replace(/(?<=\P{ASCII}) (?=\p{sc=Han})/gu, '')).filter((word) => word.length > 1);
  const [shorter = [], longer = []] = [one, other].map(wordsOf).sort((a, b) => a.length - b.length);
  return shorter.length >= Math.min(2, longer.length) && shorter.every((word) => longer.includes(word));
}

const hasContact = (line: Line, page: SlottedPage) =>
  emailsOn(line, page).length > 0 || Boolean(page.contentAt[line.index]?.hasPhone);

/** Whether a line is about another person: plainly a name, or one with contacts of its own. */
function isSomebodyElse({ candidate: { shape, label, line }, verdict }: Judged, page: SlottedPage): boolean {
  return (
    line.text.length < 120 &&
    (verdict.name >= 1 || label === 'Relation' || (hasContact(line, page) && isSound(shape) && !label))
  );
}

/** Whether a phrase is a mail link that shows another person's name. */
function writesToAnother({ text, box }: Phrase, name: string): boolean {
  const shape = box.href?.startsWith('mailto:') && !isInvitation(text) ? nameInText(text.trim())?.shape : undefined;
  return isSound(shape) && !isSameWrittenName(shape.name, name);
}

/** Whether a line gives the contacts of the whole organisation, as a footer does that no markup calls one. */
function isOfOrganisation(line: Line, page: SlottedPage): boolean {
  const hasOfficeAddress = emailsOn(line, page).some((email) => OFFICE_ADDRESS.test(email));
  return announcesShared(line.text) || (hasOfficeAddress && Boolean(page.contentAt[line.index]?.hasPhone));
}

/** The lines below a person's name, without those of anybody else and of the page's margins. */
function linesBelow(heading: Candidate, others: Set<Line>, page: SlottedPage): Line[] {
  const around = (tag: string) => heading.line.box.within(Infinity, (box) => box.tag === tag);
  const articleEnd = around('article')?.end ?? 0;
  const own = [heading.line];
  // A box about somebody else ends at the next heading, or where its element does.
  let foreignUntil = 0;
  for (const line of page.lines.slice(heading.line.index + 1, around('main')?.end)) {
    const { box, text, index } = line;
    if (others.has(line) || isOfOrganisation(line, page)) {
      const isWhole = /[:：]./.test(text) || (box.rank === 0 && hasContact(line, page));
      foreignUntil = Math.max(foreignUntil, isWhole ? box.block.end : (box.block.parent?.end ?? Infinity));
    } else if (box.rank > 0 && box.rank <= 2) foreignUntil = 0;
    // An aside within the person's own article is about them.
    if (index >= foreignUntil && (!box.margin || index < articleEnd)) own.push(line);
  }
  return own;
}

/** Where the lines end that introduce a person. Further down, roles and institutions are those of their past. */
function endOfIntroduction(lines: Line[]): number {
  const texts = lines.slice(1).filter(({ text }) => text);
  const isSection = ({ box, text }: Line) => box.rank > 0 && !namesRole(text) && !/ /.test(text);
  return texts.find((line, at) => at >= LINES_OF_INTRODUCTION || isSection(line))?.index ?? Infinity;
}

/** Whether an address is made from this name and no other: a relative's has another given name or initial. */
function isOnlyOf(email: string, shape: NameShape): boolean {
  const words = plainWords(shape.name).sort((a, b) => b.length - a.length);
  const parts = plainWords(email.slice(0, email.indexOf('@')));
  const left = parts.map((part) =>
    words.reduce((rest, word) => (word.length > 1 ? rest.replace(word, '') : rest), part),
  );
  const isShortFor = (rest: string) =>
    words.some((word) => word.startsWith(rest)) ||
    [...rest].every((letter) => words.some((word) => word[0] === letter));
  return isAddressOf(email, shape) && left.every(isShortFor);
}

/** The fields that a person's own page gives, by column. There are none if the page does not show that name. */
export function readProfile(document: Document, name: string): Record<string, string> {
  const page = slottedPageOf(outlineOf(document.tree));
  const judged = judgeNames(page, undefined);
  const isThem = ({ shape }: Candidate) => isSameWrittenName(shape.name, name);
  const prominence = ({ line: { box } }: Candidate) => (box.rank === 1 ? 0 : box.margin ? 9 : box.rank || 7);
  const [heading] = judged
    .map(({ candidate }) => candidate)
    .filter((candidate) => isThem(candidate) && prominence(candidate) < 9)
    .sort((a, b) => prominence(a) - prominence(b));

  const person = new Person();
  const { typed, listed } = declaredPeople(document);
  for (const declared of [...typed, ...listed])
    if (isSameWrittenName(declared.text('Name'), name)) person.fillFrom(declared);
  if (heading) {
    const others = judged.filter((one) => !isThem(one.candidate) && isSomebodyElse(one, page));
    const below = linesBelow(heading, new Set(others.map(({ candidate }) => candidate.line)), page);
    const lines = below.filter(
      (line) => line === heading.line || !line.phrases.some((one) => writesToAnother(one, name)),
    );
    const shown = new EntryReader(document, page).read({ name: heading, lines, guessesEnd: endOfIntroduction(lines) });
    // An address that is made from the name is theirs wherever it stands, and is to be trusted above any other.
    const own = page.lines.flatMap((line) => emailsOn(line, page)).filter((email) => isOnlyOf(email, heading.shape));
    if (own.length > 0) shown.fields.delete('Email');
    for (const email of own) shown.add('Email', email);
    shown.fields.delete('Link');
    person.fillFrom(shown);
  }
  return Object.fromEntries([...person.fields.keys()].map((column) => [column, person.text(column)]));
}
