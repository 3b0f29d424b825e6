import { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import { findTable, isChoice, type TableChoice } from '../tables/choose.js';
import { type HtmlTable, type PageTableOptions, shownTables } from '../tables/html-table.js';
import { dataTables, isNamedAsResults } from '../tables/rank.js';
import { folded, matchingLines } from '../text.js';
import { isNotice, type Question } from './question.js';

export interface ResultsOptions extends PageTableOptions {
  /** Which table holds the results, as for `page.table`. By default it is found. */
  table?: TableChoice | undefined;
}

/** What the first page of an answer holds, and how to read the later ones. */
export interface Results {
  rows: Table;
  /** Whether the rows are known to answer the question, and are not only the likeliest. */
  sure: boolean;
  next(page: Document): Table | undefined;
}

/** Lines as a table: a column for each named group of the pattern, or else the one column `line`. */
function lineTable(lines: string[], grep: RegExp | undefined): Table {
  const names = Object.keys((grep && new RegExp(`${grep.source}|`, grep.flags).exec('')?.groups) ?? {});
  if (!grep || names.length === 0)
    return new Table(
      ['line'],
      lines.map((line) => [line.trim()]),
    );
  const once = new RegExp(grep.source, grep.flags.replace(/[gy]/g, ''));
  const groups = lines.map((line) => once.exec(line)?.groups);
  return new Table(
    names,
    groups.map((found) => names.map((name) => found?.[name]?.trim() ?? '')),
  );
}

/** The lines of an answer that match. With no pattern, a title over "No matches" is not taken for a result. */
export function lineResults(answer: Document, question: Question, grep: RegExp | undefined): Results {
  const linesOf = (page: Document) => {
    const lines = matchingLines(question.linesOf(page), grep);
    return (grep ? lines.every(isNotice) : lines.some(isNotice)) ? [] : lines;
  };
  const lines = linesOf(answer);
  return {
    rows: lineTable(lines, grep),
    sure: lines.some((line) => question.isIn(line)),
    next: (page) => lineTable(linesOf(page), grep),
  };
}

/** The rows of a table that are records: not section headings, pagers or "No matches". */
function records(table: HtmlTable): Table {
  const read = table.read({ banners: false });
  const cells = read.length === 1 ? read.rows.flat().filter(Boolean) : [];
  return cells.length === 1 && isNotice(String(cells[0])) ? new Table(read.columns) : read;
}

const isAlike = (a: HtmlTable, b: HtmlTable) => JSON.stringify(a.headings()) === JSON.stringify(b.headings());

/** Whether a table that does not show what was typed is still marked as the answer to it. */
function isMarkedAsAnswer(table: HtmlTable, question: Question): boolean {
  const headings = folded(table.headings().join(' '));
  return (
    isNamedAsResults(table) ||
    ['name', ...question.keys].some((key) => key.length > 2 && headings.includes(folded(key)))
  );
}

function findResults(answer: Document, question: Question, options: ResultsOptions) {
  const before = question.formPage ? shownTables(question.formPage, options) : [];
  const all = dataTables(shownTables(answer, options)).map((source) => {
    const rows = records(source);
    const isSame = (old: Table) => old.length === rows.length && JSON.stringify(old.rows) === JSON.stringify(rows.rows);
    return {
      source,
      rows,
      sure: rows.rows.some((row) => question.isIn(row.join(' '))),
      headed: source.hasHeader && source.grid.width > 1,
      unchanged: before.some((old) => isAlike(old, source) && isSame(records(old))),
    };
  });
  const fresh = all.filter(({ unchanged }) => !unchanged);
  const certain = fresh.find(({ sure, headed }) => sure && headed);
  if (certain) return certain;
  const empty = (among: typeof all) => among.find(({ headed, rows }) => headed && rows.length === 0);
  if (question.isDeniedBy(answer)) return empty(fresh) ?? empty(all);
  const counted = question.isCountedBy(answer);
  const plausible = ({ source, rows }: (typeof all)[number]) =>
    rows.length > 0 && (!question.typed || counted || isMarkedAsAnswer(source, question));
  return (
    fresh.find(({ sure }) => sure) ??
    (question.typed ? (empty(fresh) ?? fresh.find(plausible)) : (fresh.find(plausible) ?? empty(fresh))) ??
    // A page may list everyone until it is asked, and everyone may match.
    all.find(
      ({ headed, rows }) => headed && rows.rows.every((row) => !question.hasWords || question.isIn(row.join(' '))),
    )
  );
}

/** The table of results, if the answer has one. Another table on the page is not taken for it. */
export function tableResults(answer: Document, question: Question, options: ResultsOptions): Results | undefined {
  const { table: choice } = options;
  const chosen = isChoice(choice) ? findTable(answer, choice, options) : undefined;
  const found = isChoice(choice)
    ? chosen && { source: chosen, rows: records(chosen), sure: true }
    : findResults(answer, question, options);
  if (!found) return undefined;
  const next = (page: Document) => {
    const tables = isChoice(choice) ? [findTable(page, choice, options)] : dataTables(shownTables(page, options));
    const sequel = tables.find((table) => table && isAlike(table, found.source));
    return sequel && records(sequel);
  };
  return { rows: found.rows, sure: found.sure, next };
}
