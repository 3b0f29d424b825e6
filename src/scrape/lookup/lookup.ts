import { messageOf, plural, type Warn } from '../../core/index.js';
import { UserAgent } from '../../http/index.js';
import { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import { badInput, quoted } from '../errors.js';
import { type ExtractOptions, extract } from '../extract.js';
import type { Visit } from '../fetcher.js';
import type { FormValues } from '../forms/fill.js';
import { formsOf, isLoginForm } from '../forms/form.js';
import { hasLoginForm, hasScripts, loginError, needsScript, scriptError } from '../obstacles.js';
import { Page, visitOf } from '../page.js';
import { type PagingOptions, pagesFrom, pagingLimits } from '../paging/pages.js';
import { shownTables } from '../tables/html-table.js';
import { dataTables } from '../tables/rank.js';
import { readableLines } from '../text.js';
import { type AskOptions, ask } from './ask.js';
import { isComplaint, saysCutShort } from './phrases.js';
import { Question } from './question.js';
import { joined } from './records.js';
import { lineResults, type Results, type ResultsOptions, tableResults } from './results.js';

export interface LookupOptions extends AskOptions, PagingOptions, ResultsOptions {
  /** Takes the lines that match in place of a table. Named groups become columns. */
  grep?: RegExp | string | undefined;
  /** Takes cards or list items in place of a table, as `page.extract` does. */
  extract?: ExtractOptions | undefined;
}

function patternOf(grep: LookupOptions['grep']): RegExp | undefined {
  try {
    return grep === undefined ? undefined : new RegExp(grep);
  } catch (error) {
    throw badInput(`grep takes a regular expression: ${messageOf(error)}`);
  }
}

function resultsOf(answer: Document, question: Question, options: LookupOptions): Results | undefined {
  const cards = options.extract;
  if (cards) {
    const { rows } = extract(answer, cards);
    return { rows, sure: rows.length > 0, next: (page) => extract(page, cards).rows };
  }
  const grep = patternOf(options.grep);
  return grep || answer.plain ? lineResults(answer, question, grep) : tableResults(answer, question, options);
}

/** Whether a login page came in place of results. A login box beside the search form is on every page of a site. */
function asksForLogin(answer: Document, formPage: Document | undefined): boolean {
  if (!hasLoginForm(answer)) return false;
  return !(formPage && hasLoginForm(formPage) && formsOf(answer).some((form) => !isLoginForm(answer, form)));
}

/** Whether the results are left to a script. A notice that the form's page had too counts only if nothing changed. */
function leavesItToScript(answer: Document, formPage: Document | undefined): boolean {
  if (!formPage) return needsScript(answer);
  const textOf = ({ tree }: Document) => readableLines(tree).join('\n');
  if (textOf(formPage) !== textOf(answer)) return needsScript(answer) && !needsScript(formPage);
  const handled = formsOf(formPage).some(({ node }) => formPage.tree.has(node, 'onsubmit'));
  return needsScript(answer) || (handled && hasScripts(answer));
}

/** Looks into an answer that neither shows what was asked for nor says that there is none. */
function explainDoubt(answer: Document, question: Question, results: Results | undefined, onWarning: Warn): void {
  const found = Boolean(results?.rows.length);
  const asked = question.hasWords || question.formPage !== undefined;
  if ((asked || !found) && asksForLogin(answer, question.formPage)) throw loginError(answer);
  if (!found && leavesItToScript(answer, question.formPage)) throw scriptError(answer);
  if (results?.guessed) {
    onWarning(`it is a guess that this table of ${answer.name} holds the results; if it does, name it (--table)`);
  }
  if (results) return;
  const complaint = question.linesOf(answer).find(isComplaint);
  if (complaint) {
    onWarning(`${answer.name} shows no table of results, and says ${quoted(complaint)}`);
    return;
  }
  const hasTable = dataTables(shownTables(answer, {})).length > 0;
  const advice = hasTable
    ? 'if one of its tables holds them, name it (--table)'
    : 'to read its lines, give a pattern (--grep)';
  onWarning(`${answer.name} neither shows a table of results nor says that there are none; ${advice}`);
}

/** The rows of the first page and of those after it, until one adds nothing new. */
async function allPages(
  first: Visit,
  results: Results,
  question: Question,
  options: PagingOptions & { onWarning: Warn },
): Promise<Table> {
  const tables = [results.rows];
  const seen = new Set<string>();
  for await (const { document } of pagesFrom(first, options)) {
    if (document === first.document) continue;
    const table = results.next(document);
    if (!table?.length) {
      if (question.isDeniedBy(document)) break;
      if (asksForLogin(document, question.formPage)) throw loginError(document);
      if (!table)
        options.onWarning(
          `stopped after ${plural(tables.length, 'page')}: the next has no table with the same columns`,
        );
      break;
    }
    seen.add(JSON.stringify(tables.at(-1)?.rows));
    if (seen.has(JSON.stringify(table.rows))) break;
    tables.push(table);
  }
  return joined(tables);
}

async function collect(
  source: string | URL | Page,
  query: string | FormValues,
  options: LookupOptions,
): Promise<Table> {
  // A wrong option is refused before anything is sent.
  patternOf(options.grep);
  const paging = { ...pagingLimits(options), next: options.next, signal: options.signal };
  const { answer, formPage } = await ask(source, query, options);
  const visit = visitOf(answer);
  const { document } = visit;
  const onWarning = visit.fetcher.warnerFor(options);
  const question = new Question(query, formPage);
  const results = resultsOf(document, question, options);
  if (!results?.sure && !question.isDeniedBy(document)) explainDoubt(document, question, results, onWarning);
  if (!results?.rows.length) return results?.rows ?? new Table([]);
  const rows = await allPages(visit, results, question, { ...paging, onWarning });
  const cut = rows.length === results.rows.length && question.linesOf(document).find(saysCutShort);
  if (cut) onWarning(`there may be more results: ${document.name} says ${quoted(cut)}`);
  return rows;
}

/**
 * Opens a page, fills in the form that has these fields, and returns the results of all their pages; none is an empty
 * table. Words in place of fields are added to the address, as old directories want.
 * @example await lookup('https://intranet.example/staff', { name: 'Firefly' })
 */
export async function lookup(
  url: string | URL | Page,
  fields: FormValues | string = {},
  options: LookupOptions = {},
): Promise<Table> {
  if (options.agent || url instanceof Page) return collect(url, fields, options);
  const agent = new UserAgent({ cookies: options.cookies });
  return collect(url, fields, { ...options, agent, cookies: undefined }).finally(() => agent.close());
}
