import { plural } from '../../core/index.js';
import type { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { rawText } from '../text.js';
import { declaredPeople } from './declared/declared-people.js';
import { withDeclared } from './declared/merge.js';
import { doubtsAbout, examples } from './doubts.js';
import { explanationOf } from './explain.js';
import { returnNeighboursAddresses } from './fields/neighbours.js';
import { dropExcessLabels, type Person, tableOf } from './fields/person.js';
import { EntryReader } from './fields/read-entry.js';
import { type IsSearched, type Judged, judgeNames } from './mining/choose.js';
import { type Entry, entriesOf } from './mining/entries.js';
import type { Subject } from './mining/evidence.js';
import { sectionsOf } from './mining/sections.js';
import { type SlottedPage, slottedPageOf } from './mining/slots.js';
import { outlineOf } from './outline/outline.js';
import { announcesOtherThings, announcesPeople, namesRole } from './words/vocabulary.js';

/** The people on a page, with what there is to say about them. */
export interface PeopleReading {
  table: Table;
  /** The element of each row's entry, or 0 for a person who is only in the page's data. */
  entries: Node[];
  warnings: string[];
  /** What was taken, what was left, and why. */
  readonly explanation: string[];
}

function subjectOf(tree: Tree): Subject | undefined {
  const titles = tree
    .find(['title', 'h1'])
    .slice(0, 3)
    .map((node) => rawText(tree, node));
  if (titles.some(announcesPeople)) return 'people';
  return titles.some(announcesOtherThings) ? 'other things' : undefined;
}

/** Fills each person's empty fields from the places that show the same person again, such as a pop-up with the details. */
function fillFromRepeats(
  reader: EntryReader,
  page: SlottedPage,
  judged: Judged[],
  entries: Entry[],
  people: Person[],
): void {
  const isOwned = new Set(entries.flatMap(({ lines }) => lines));
  const isApart = (one: Judged) =>
    one.repeats !== undefined && !isOwned.has(one.candidate.line) && !one.candidate.line.box.margin;
  if (!judged.some(isApart)) return;
  const personOf = new Map(entries.map((entry, at) => [entry.judged, people[at]]));
  for (const { judged: again, lines } of entriesOf(
    judged.filter((one) => one.taken || isApart(one)),
    page,
  )) {
    if (again.repeats) personOf.get(again.repeats)?.fillFrom(reader.read({ name: again.candidate, lines }));
  }
}

/** A section's heading is the department of those who name none. A role over a single person without a title is that title. */
function fillFromSections(people: Person[], sections: string[]): void {
  for (const [at, section] of sections.entries()) {
    const person = people[at];
    const isOwnRole =
      section !== sections[at - 1] && section !== sections[at + 1] && namesRole(section) && !announcesPeople(section);
    person?.fill(isOwnRole && !person.has('Title') ? 'Title' : 'Department', section);
  }
}

/** Finds the people on a page. docs/people.md describes the method. */
export function readPeople(document: Document, isSearched?: IsSearched): PeopleReading {
  const { tree } = document;
  const outline = outlineOf(tree);
  const page = slottedPageOf(outline);
  const judged = judgeNames(page, subjectOf(tree), isSearched);
  const entries = entriesOf(
    judged.filter(({ taken }) => taken),
    page,
  );
  const sections = sectionsOf(tree, outline, page, entries);
  const reader = new EntryReader(document, page);
  const shown = entries.map(({ judged, lines }, at) =>
    reader.read({ name: judged.candidate, lines }, sections[at] !== ''),
  );
  const misaddressed = returnNeighboursAddresses(
    shown,
    entries.map(({ judged }) => judged.candidate.shape),
  );
  if (judged.some(({ repeats }) => repeats)) fillFromRepeats(reader, page, judged, entries, shown);
  const { people, passedOver } = withDeclared(shown, declaredPeople(document));
  fillFromSections(shown, sections);

  const warnings = doubtsAbout({ page, judged, entries, people: shown, misaddressed }, document.name);
  if (passedOver.length > 0) {
    warnings.push(
      `${document.name}: passed over a list in the page's scripts that may be people: ${examples(passedOver.map((person) => person.text('Name')))}`,
    );
  }
  const excess = dropExcessLabels(people);
  if (excess.length > 0) warnings.push(`${document.name}: too many different labels; left out ${examples(excess)}`);
  const declared = people.length - shown.length;
  return {
    table: tableOf(people),
    entries: people.map((_, at) => entries[at]?.container?.node ?? entries[at]?.judged.candidate.line.box.node ?? 0),
    warnings,
    get explanation() {
      const sentences = [
        ...explanationOf(judged),
        ...(declared > 0 ? [`Took ${plural(declared, 'name')} from the data that the page holds for scripts.`] : []),
      ];
      return sentences.length > 0 ? sentences : ['Nothing on the page looks like the name of a person.'];
    },
  };
}
