import { sleep } from '../../../core/index.js';
import { Table } from '../../../tables/index.js';
import { withoutFragment } from '../../address.js';
import type { Document } from '../../document.js';
import { listed } from '../../errors.js';
import type { Visit } from '../../fetcher.js';
import { loginError } from '../../obstacles.js';
import { type IndexLetter, letterIndexOf } from '../../paging/letter-index.js';
import { pagingLimits } from '../../paging/pages.js';
import { isChoice } from '../../tables/choose.js';
import { isNameColumn } from '../../tables/column-names.js';
import { asksForLogin } from '../doubts.js';
import type { LookupRun } from '../lookup-run.js';
import { findResults } from '../results/find-results.js';
import { peopleResults } from '../results/people-results.js';
import { joined, withoutRepeats } from '../results/records.js';
import type { PageRows, Results } from '../results/results.js';
import { ENOUGH_ENTRIES } from '../results/short-pages.js';
import { allPages } from './all-pages.js';

/** Fewer rows than this may begin with many letters by chance. */
const ENOUGH_TO_TELL = 8;

const initialsOf = (text: string) =>
  new Set(
    text
      .normalize('NFD')
      .toUpperCase()
      .match(/(?<![\p{L}\p{M}])\p{L}/gu),
  );

/** Whether rows come from all over an index, as they do where it only filters a page that lists everyone. */
export function spansIndex(rows: Table, index: IndexLetter[]): boolean {
  if (rows.length < ENOUGH_TO_TELL) return false;
  const named = rows.columns.flatMap((column, at) => (isNameColumn(column) ? at : []));
  const names = rows.rows.map((row) => initialsOf((named.length > 0 ? named : [0, 1]).map((at) => row[at]).join(' ')));
  const shareUnder = ({ from, to }: IndexLetter) =>
    names.filter((initials) => [...initials].some((initial) => initial >= from && initial <= to)).length / rows.length;
  const linked = index.filter(({ request }) => request);
  // Under one letter, the given names still begin with all the others.
  const isOneLetter = index.some((letter) => shareUnder(letter) > 0.85);
  return !isOneLetter && linked.filter(shareUnder).length > 0.6 * linked.length;
}

/** One letter's first page with its results, and the rows of all its pages. */
interface LetterRows {
  label: string;
  document: Document;
  results: Results;
  rows: Table;
}

const isLike = (one: Results, other: Results) =>
  one.kind === other.kind &&
  2 * one.rows.columns.filter((column) => other.rows.columns.includes(column)).length >=
    Math.min(one.rows.columns.length, other.rows.columns.length);

/** The results that are the directory. Under an empty letter, a side box may have been taken, but it never changes. */
function directoryAmong(letters: LetterRows[]): Results | undefined {
  const filled = letters.flatMap(({ results }) => (results.rows.length ? results : []));
  const variety = (model: Results) =>
    new Set(filled.filter((other) => isLike(model, other)).map(({ rows }) => JSON.stringify(rows.rows))).size;
  return filled.map((results) => ({ results, variety: variety(results) })).sort((a, b) => b.variety - a.variety)[0]
    ?.results;
}

const addressOf = ({ request }: IndexLetter) =>
  typeof request === 'object' && request.method !== 'POST' ? String(request.url) : undefined;

async function rowsUnder(
  letter: Omit<LetterRows, 'document' | 'rows'>,
  visit: Visit,
  index: IndexLetter[],
  run: LookupRun,
): Promise<LetterRows> {
  const { results } = letter;
  const otherLetters = index.flatMap((other) => addressOf(other) ?? []);
  const rows = results.rows.length
    ? await allPages(visit, results, run, { otherLetters, letter: letter.label })
    : new Table([]);
  return { ...letter, document: visit.document, rows };
}

async function readLetter(
  from: Visit,
  { label, request }: IndexLetter,
  index: IndexLetter[],
  run: LookupRun,
): Promise<LetterRows | undefined> {
  if (typeof request !== 'object') return undefined;
  const { question, options } = run;
  await sleep(pagingLimits(options).delay, { signal: options.signal });
  const visit = await from.fetcher.visit(request, from.document.url, { ...options, anyStatus: true });
  const { document, response } = visit;
  // Sites made of files often have none for a letter with nobody under it.
  if (response?.status === 404 && !options.anyStatus) {
    run.warn(`left out the letter ${label}: ${document.name} was not found`);
    return undefined;
  }
  if (!options.anyStatus) response?.assertOk();
  const results = findResults(document, question, options);
  const isEmpty = !results.rows.length && !question.isDeniedBy(document);
  if (isEmpty && asksForLogin(document, from.document) && !letterIndexOf(document)) throw loginError(document);
  return rowsUnder({ label, results }, visit, index, run);
}

function warnOfHindrances(index: IndexLetter[], run: LookupRun): void {
  for (const hindrance of new Set(index.flatMap(({ request }) => (typeof request === 'string' ? request : [])))) {
    const labels = index.filter(({ request }) => request === hindrance).map(({ label }) => label);
    run.warn(`did not open the letters ${listed(labels)}: the link to each ${hindrance}`);
  }
}

/** A letter's rows as the directory's other pages teach to read them. They stay its own where it needs no such help. */
function reread(letter: LetterRows, model: Results, all: LetterRows[]): PageRows {
  const { document, results, rows } = letter;
  const isDirectory = rows.length > 0 && isLike(model, results);
  if (isDirectory && (model.kind !== 'people' || rows.length >= ENOUGH_ENTRIES || rows.length > results.rows.length)) {
    return { ...results, rows };
  }
  const others = all.filter((other) => other !== letter).sort((a, b) => b.results.rows.length - a.results.rows.length);
  const companions = others.slice(0, (others[0]?.results.rows.length ?? 0) >= ENOUGH_ENTRIES ? 1 : ENOUGH_ENTRIES);
  const found = model.next(
    document,
    companions.map((other) => other.document),
  );
  return found ?? { ...results, rows: isDirectory ? rows : new Table([]) };
}

/** The letters' rows as one table. The opening page mostly repeats a letter or shows everyone; what only it has comes first. */
function merged(opening: LetterRows, letters: LetterRows[], run: LookupRun): Table {
  const pages = letters.includes(opening) ? letters : [...letters, opening];
  // If no letter showed results, each may hold too few people to be sure of.
  const model =
    directoryAmong(pages) ??
    (opening.results.kind === 'nothing' && !isChoice(run.options.table)
      ? peopleResults(opening.document, run.question)
      : opening.results);
  const readings = pages.map((page) => ({ page, found: reread(page, model, pages) }));
  for (const { page, found } of readings)
    run.report(page.document, found, page.label ? `letter ${page.label}` : undefined);

  const saysNone = ({ document, results, rows }: LetterRows) =>
    run.question.isDeniedBy(document) || (results.kind === 'table' && rows.length === 0);
  const silent = readings.filter(({ page, found }) => page !== opening && found.rows.length === 0 && !saysNone(page));
  if (silent.length > 0) {
    const labels = listed(silent.map(({ page }) => page.label));
    run.warn(`the pages of the letters ${labels} neither show results nor say that there are none`);
  }

  const tables = withoutRepeats(readings.map(({ found }) => found.rows));
  const [own = new Table([])] = pages === letters ? [] : tables.splice(-1);
  // People whom the opening page features may have other fields there.
  const names = new Set(model.kind === 'people' ? tables.flatMap(({ rows }) => rows.map(([name]) => name)) : []);
  const featured = new Table(
    own.columns,
    own.rows.filter(([name]) => !names.has(name)),
  );
  const filled = [featured, ...tables].filter((table) => table.length > 0);
  return filled.length > 0 ? joined(filled) : opening.results.rows;
}

/** The rows under every letter of an index, in its order. `results` are those of the page that shows the index. */
export async function allLetters(first: Visit, results: Results, index: IndexLetter[], run: LookupRun): Promise<Table> {
  const opening = await rowsUnder({ label: '', results }, first, index, run);
  const unlinked = index.filter(({ request }) => !request);
  const shown =
    unlinked.length === 1
      ? unlinked[0]
      : index.find((letter) => addressOf(letter) === withoutFragment(first.document.url ?? ''));
  const sharesPage = (letter: IndexLetter, at: number) =>
    addressOf(letter) !== undefined && index.slice(0, at).some((earlier) => addressOf(earlier) === addressOf(letter));

  const letters: LetterRows[] = [];
  for (const letter of index.filter((one, at) => !sharesPage(one, at))) {
    const rows = letter === shown ? opening : await readLetter(first, letter, index, run);
    if (rows) letters.push(rows);
  }
  if (!spansIndex(opening.rows, index)) warnOfHindrances(index, run);
  return merged(opening, letters, run);
}
