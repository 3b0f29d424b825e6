import type { Document } from '../document.js';
import { announcesShared } from '../words/labels.js';
import { plainWords } from '../words/word-list.js';
import { declaredPeople } from './declared/declared-people.js';
import { Person } from './fields/person.js';
import { EntryReader } from './fields/read-entry.js';
import { judgeNames } from './mining/choose.js';
import { type Candidate, type SlottedPage, slottedPageOf } from './mining/slots.js';
import { isAddressOf, type NameShape } from './names/shape.js';
import type { Line } from './outline/model.js';
import { outlineOf } from './outline/outline.js';

/** Whether two names are one person's: the shorter has no word that the longer lacks, initials apart. */
function isSameName(one: string, other: string): boolean {
  const wordsOf = (name: string) =>
    plainWords(name.replace(/(?<=\P{ASCII}) (?=\p{sc=Han})/gu, '')).filter((word) => word.length > 1);
  const [shorter = [], longer = []] = [one, other].map(wordsOf).sort((a, b) => a.length - b.length);
  return shorter.length >= Math.min(2, longer.length) && shorter.every((word) => longer.includes(word));
}

/** The lines below a person's name, without those of anybody else and of the page's margins. */
function linesBelow(heading: Candidate, others: Set<Line>, { lines }: SlottedPage): Line[] {
  const own: Line[] = [];
  // A box about somebody else ends at the next heading, or where its element does.
  let foreignUntil = 0;
  for (const line of lines.slice(heading.line.index)) {
    const { box, text, index } = line;

    if (others.has(line) || announcesShared(text)) {
      const isLabelled = /[:：]./.test(text);
      foreignUntil = isLabelled ? box.block.end : (box.block.parent?.end ?? lines.length);
    } else if (box.rank > 0 && box.rank <= 2) foreignUntil = 0;
    if (index >= foreignUntil && (!box.margin || line === heading.line)) own.push(line);
  }
  return own;
}

function addressesOf(shape: NameShape, { lines, contentAt }: SlottedPage): string[] {
  return lines
    .flatMap((line) => [...line.linkedEmails, ...(contentAt[line.index]?.emails ?? [])])
    .filter((email) => isAddressOf(email, shape));
}

/** The fields that a person's own page gives, by column. There are none if the page does not show that name. */
export function readProfile(document: Document, name: string): Record<string, string> {
  const page = slottedPageOf(outlineOf(document.tree));
  const judged = judgeNames(page, undefined);
  const isThem = ({ shape }: Candidate) => isSameName(shape.name, name);
  const prominence = ({ line: { box } }: Candidate) => (box.rank === 1 ? 0 : box.margin ? 9 : box.rank || 7);
  const [heading] = judged
    .map(({ candidate }) => candidate)
    .filter((candidate) => isThem(candidate) && prominence(candidate) < 9)
    .sort((a, b) => prominence(a) - prominence(b));

  const person = new Person();
  const { typed, listed } = declaredPeople(document);
  for (const declared of [...typed, ...listed]) if (isSameName(declared.text('Name'), name)) person.fillFrom(declared);
  if (heading) {
    const isSomebodyElse = ({ candidate, verdict }: (typeof judged)[number]) =>
      !isThem(candidate) && (verdict.name >= 1 || candidate.label === 'Relation') && candidate.line.text.length < 120;
    const others = new Set(judged.filter(isSomebodyElse).map(({ candidate }) => candidate.line));
    const shown = new EntryReader(document, page).read({ name: heading, lines: linesBelow(heading, others, page) });
    // An address that is made from the name is theirs wherever it stands, and is to be trusted above any other.
    const own = addressesOf(heading.shape, page);
    if (own.length > 0) shown.fields.delete('Email');
    for (const email of own) shown.add('Email', email);
    shown.fields.delete('Link');
    person.fillFrom(shown);
  }
  return Object.fromEntries([...person.fields.keys()].map((column) => [column, person.text(column)]));
}
