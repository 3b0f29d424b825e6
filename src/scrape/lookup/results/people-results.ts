import { Table } from '../../../tables/index.js';
import type { Document } from '../../document.js';
import type { Node } from '../../html/tree.js';
import { readPeople } from '../../people/index.js';
import type { Question } from '../question.js';
import type { PageRows, Results } from './results.js';
import { readPeopleAmong } from './short-pages.js';

interface PeopleRows extends PageRows {
  /** The element of each row, or 0 for a person from embedded data. */
  entries: Node[];
  /** Whether the page only shows the form page's people again, though they do not all fit the question. */
  ignoresQuestion: boolean;
}

export interface PeopleResults extends Results, PeopleRows {}

interface FoundPerson {
  name: string;
  /** Whether their fields show a word that was asked for. */
  fits: boolean;
}

/** Which of a page's people answer the question, and why the others do not. */
interface Selection {
  keeps(person: FoundPerson): boolean;
  reason: string;
  isDoubtful?: boolean;
  ignoresQuestion?: boolean;
}

/** More people than this are a directory, even beside a "No results" that a script would show if a filter left none. */
const CONTACTS_BESIDE_A_NOTICE = 2;

export const peopleCount = (count: number) => `${count} ${count === 1 ? 'person' : 'people'}`;

function selectionAmong(
  people: FoundPerson[],
  page: Document,
  question: Question,
  onFormPage: ReadonlySet<string>,
): Selection {
  // A search that narrows down a list of everyone drops some of the form page's people. A box of contacts stays whole.
  const names = new Set(people.map(({ name }) => name));
  const isBoxOfContacts = [...onFormPage].every((name) => names.has(name));
  const isFresh = ({ name }: FoundPerson) => !isBoxOfContacts || !onFormPage.has(name);
  const fits = (person: FoundPerson) => question.typed && person.fits;
  if ((question.isAsked || people.length <= CONTACTS_BESIDE_A_NOTICE) && question.isDeniedBy(page)) {
    const reason = 'it says that nothing was found';
    const isDoubtful =
      !question.isAsked || (!question.typed && people.filter(isFresh).length > CONTACTS_BESIDE_A_NOTICE);
    return { keeps: (person) => isFresh(person) && fits(person), reason, isDoubtful };
  }
  const reason = "the form's page showed them too, and they do not fit what was asked";
  if (people.some(isFresh)) return { keeps: (person) => isFresh(person) || fits(person), reason };
  if (!question.typed) return { keeps: () => true, reason };
  return { keeps: fits, reason, isDoubtful: true, ignoresQuestion: !people.every(fits) };
}

/** The people of a page, less those who stand on every page of the site and do not answer the question. */
function answeringPeople(
  page: Document,
  companions: Document[],
  question: Question,
  onFormPage: ReadonlySet<string>,
): PeopleRows {
  const hasHits = question.typed && !question.isDeniedBy(page);
  const reading = readPeopleAmong(page, companions, (name) => hasHits && question.beginsWordOf(name));
  const { table, entries } = reading;
  const people = table.rows.map((row, at) => ({
    row,
    entry: entries[at] ?? 0,
    name: String(row[0]),
    fits: question.isIn(row.join(' ')),
  }));
  const { keeps, reason, isDoubtful, ignoresQuestion = false } = selectionAmong(people, page, question, onFormPage);
  const kept = people.filter(keeps);
  const left = people.length - kept.length;
  const { warnings } = reading;
  return {
    rows: new Table(
      table.columns,
      kept.map(({ row }) => row),
    ),
    entries: kept.map(({ entry }) => entry),
    ignoresQuestion,
    warnings:
      left > 0 && isDoubtful ? [...warnings, `left out ${peopleCount(left)} of ${page.name}: ${reason}`] : warnings,
    explain: () => (left > 0 ? [...reading.explanation, `Left ${peopleCount(left)}: ${reason}.`] : reading.explanation),
  };
}

/** The people of an answer, whatever its layout. */
export function peopleResults(answer: Document, question: Question): PeopleResults {
  const onFormPage = new Set(question.formPage && readPeople(question.formPage).table.column('Name').map(String));
  const first = answeringPeople(answer, [], question, onFormPage);
  const { rows } = first;
  const showsWords = () => rows.rows.some((row) => question.isIn(row.join(' ')));
  const isGuess = rows.length > 0 && question.typed && !showsWords() && !question.isCountedBy(answer, rows.length);
  const guess = `it is a guess that the people of ${answer.name} are the results, as none of them shows what was asked for`;
  const next = (page: Document, companions = [answer]) => {
    const people = answeringPeople(page, companions, question, onFormPage);
    return people.rows.length > 0 ? people : undefined;
  };
  const warnings = isGuess ? [...first.warnings, guess] : first.warnings;
  return { ...first, kind: 'people', warnings, sure: rows.length > 0 && !isGuess && !first.ignoresQuestion, next };
}
