import { warn, withCallerStack } from '../../core/index.js';
import { UserAgent } from '../../http/index.js';
import type { Table } from '../../tables/index.js';
import type { Visit } from '../fetcher.js';
import type { FormValues } from '../forms/fill.js';
import { Page, visitOf } from '../page.js';
import { letterIndexOf } from '../paging/letter-index.js';
import { ask } from './ask.js';
import { allPages } from './directory/all-pages.js';
import { withDetails } from './directory/details.js';
import { allLetters, spansIndex } from './directory/letters.js';
import { doubtAbout } from './doubts.js';
import { LookupRun } from './lookup-run.js';
import { checkOptions, type LookupOptions } from './options.js';
import { Question } from './question.js';
import { findResults } from './results/find-results.js';

/** The rows of an answer: of all its pages, and if so asked of all its letters. */
async function rowsFrom(visit: Visit, run: LookupRun): Promise<Table> {
  const { document } = visit;
  const { question, options } = run;
  const results = findResults(document, question, options);
  // Beside the answer to a search, an index is only another way in.
  const index = options.letters || !question.typed ? letterIndexOf(document) : undefined;
  if (index && options.letters) return allLetters(visit, results, index, run);

  run.report(document, results);
  const doubt = index ? undefined : doubtAbout(document, question, results);
  if (doubt) run.warn(doubt);
  const rows = results.rows.length > 0 ? await allPages(visit, results, run) : results.rows;
  if (options.letters) run.warn(`letters found no A to Z index that leads to other pages in ${document.name}`);
  if (index && spansIndex(rows, index))
    run.explain('Left the A to Z index: the rows come from all its letters already.');
  else if (index)
    run.warn(
      `${document.name} has an A to Z index, and its other letters were not read; letters (--letters) reads them all`,
    );
  return rows;
}

async function collect(
  source: string | URL | Page,
  query: string | FormValues,
  options: LookupOptions,
): Promise<Table> {
  const { answer, formPage } = await ask(source, query, options);
  const visit = visitOf(answer);
  const run = new LookupRun(new Question(query, formPage), options, visit.fetcher.warnerFor(options));
  const rows = await rowsFrom(visit, run);
  return options.details ? withDetails(rows, visit, run) : rows;
}

/**
 * Opens a page, fills in the form that has these fields, and returns the results of all their pages; none is an empty
 * table. A table of data keeps its columns, and cards or lists give those of `page.people`. Words in place of fields
 * are added to the address, as old directories want.
 * @example await lookup('https://intranet.example/staff', { name: 'Firefly' })
 * @example await lookup('https://intranet.example/people', {}, { people: true, letters: true, details: true })
 */
export async function lookup(
  url: string | URL | Page,
  fields: FormValues | string = {},
  options: LookupOptions = {},
): Promise<Table> {
  checkOptions(options, url instanceof Page ? visitOf(url).fetcher.warnerFor(options) : (options.onWarning ?? warn));
  if (options.agent || url instanceof Page) return withCallerStack(collect(url, fields, options));
  const agent = new UserAgent({ cookies: options.cookies });
  return withCallerStack(collect(url, fields, { ...options, agent, cookies: undefined })).finally(() => agent.close());
}
