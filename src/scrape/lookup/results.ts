import { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import { findTable, isAlike, isChoice, type TableChoice } from '../tables/choose.js';
import type { PageTableOptions } from '../tables/html-table.js';
import { matchingLines } from '../text.js';
import { candidatesIn, freshAmong, rowsLike, withHeadings } from './candidates.js';
import { isNotice } from './phrases.js';
import { pick } from './pick.js';
import type { Question } from './question.js';
import { records } from './records.js';

export interface ResultsOptions extends PageTableOptions {
  /** Which table holds the results, as for `page.table`. By default it is found. */
  table?: TableChoice | undefined;
}

/** What the first page of an answer holds, and how to read the later ones. */
export interface Results {
  rows: Table;
  /** Whether the rows are known to answer the question, and are not only the likeliest. */
  sure: boolean;
  /** Whether they are so doubtful that the caller should be told. */
  guessed?: boolean | undefined;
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

function chosenResults(answer: Document, choice: TableChoice, options: ResultsOptions): Results | undefined {
  const first = findTable(answer, choice, options);
  if (!first) return undefined;
  const next = (page: Document) => {
    const table = findTable(page, choice, options);
    return table && isAlike(table, first) ? records(table) : undefined;
  };
  return { rows: records(first), sure: true, next };
}

/** The table of results, if the answer has one. Another table on the page is not taken for it. */
export function tableResults(answer: Document, question: Question, options: ResultsOptions): Results | undefined {
  if (isChoice(options.table)) return chosenResults(answer, options.table, options);
  const all = candidatesIn(answer, question, options);
  const fresh = freshAmong(all, question, options);
  const found = pick(all, fresh, answer, question);
  if (!found) return undefined;
  const rowsIn = (among: typeof all) => {
    const rows = rowsLike(found, among, question);
    return rows && withHeadings(rows, found, all);
  };
  return {
    rows: (found.rows.length > 0 && fresh.some(({ source }) => source === found.source) && rowsIn(fresh)) || found.rows,
    sure: found.share > 0 && !found.guessed,
    guessed: found.guessed,
    next: (page) => rowsIn(freshAmong(candidatesIn(page, question, options), question, options)),
  };
}
