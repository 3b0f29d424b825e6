import { plural } from '../../core/index.js';
import type { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { rawText } from '../text.js';
import { declaredPeople } from './declared/declared-people.js';
import { withDeclared } from './declared/merge.js';
import { doubtsAbout, examples } from './doubts.js';
import { explanationOf } from './explain.js';
import { type Person, tableOf } from './fields/person.js';
import { readEntry } from './fields/read-entry.js';
import { type SlottedPage, slottedPageOf } from './mining/slots.js';
import { type Judged, judgeNames } from './mining/choose.js';
import { type Entry, entriesOf } from './mining/entries.js';
import { sectionsOf } from './mining/sections.js';
import { outlineOf } from './outline/outline.js';
import { announcesPeople } from './words/vocabulary.js';

/** The people on a page, with what there is to say about them. */
export interface PeopleReading {
  table: Table;
  /** The element of each row's entry, or 0 for a person who is only in the page's data. */
  entries: Node[];
  warnings: string[];
  /** What was taken, what was left, and why. */
  readonly explanation: string[];
}

function titleAnnouncesPeople(tree: Tree): boolean {
  return tree
    .find(['title', 'h1'])
    .slice(0, 3)
    .some((node) => announcesPeople(rawText(tree, node)));
}

/** Fills each person's empty fields from the places that show the same person again, such as a pop-up with the details. */
function fillFromRepeats(
  document: Document,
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
    if (again.repeats) personOf.get(again.repeats)?.fillFrom(readEntry(document, { name: again.candidate, lines }, ''));
  }
}

/** Finds the people on a page. docs/people.md describes the method. */
export function readPeople(document: Document): PeopleReading {
  const { tree } = document;
  const outline = outlineOf(tree);
  const page = slottedPageOf(outline);
  const judged = judgeNames(page, titleAnnouncesPeople(tree));
  const entries = entriesOf(
    judged.filter(({ taken }) => taken),
    page,
  );
  const sections = sectionsOf(tree, outline, page, entries);
  const shown = entries.map(({ judged, lines }, at) =>
    readEntry(document, { name: judged.candidate, lines }, sections[at] ?? ''),
  );
  if (judged.some(({ repeats }) => repeats)) fillFromRepeats(document, page, judged, entries, shown);
  const { people, passedOver } = withDeclared(shown, declaredPeople(document));
  for (const [at, person] of shown.entries()) person.fill('Department', sections[at]);

  const warnings = doubtsAbout({ page, judged, entries, people: shown }, document.name);
  if (passedOver.length > 0) {
    warnings.push(
      `${document.name}: passed over a list in the page's scripts that may be people: ${examples(passedOver.map((person) => person.text('Name')))}`,
    );
  }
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
