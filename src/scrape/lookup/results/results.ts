import { plural } from '../../../core/index.js';
import { Table } from '../../../tables/index.js';
import type { Document } from '../../document.js';
import { quoted } from '../../errors.js';
import { type ExtractOptions, extract } from '../../extract.js';
import { matchingLines } from '../../text.js';
import { isNotice } from '../phrases.js';
import type { Question } from '../question.js';

/** The results on one page, with what the caller should know of them and how they were found. */
export interface PageRows {
  rows: Table;
  warnings: string[];
  explain(): string[];
}

/** What the first page of an answer holds, and how to read the later ones. */
export interface Results extends PageRows {
  kind: 'table' | 'people' | 'lines' | 'cards' | 'nothing';
  /** Whether the rows are known to answer the question, and are not only the likeliest. */
  sure: boolean;
  /** `companions` are pages that show what an entry looks like; by default the first. */
  next(page: Document, companions?: Document[]): PageRows | undefined;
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
  const why = grep ? `they match ${grep}` : 'the page is plain text';
  const read = (lines: string[]) => ({
    rows: lineTable(lines, grep),
    warnings: [],
    explain: () => [`Took ${plural(lines.length, 'line')}: ${why}.`],
  });
  const lines = linesOf(answer);
  const sure = lines.some((line) => question.isIn(line));
  return { ...read(lines), kind: 'lines', sure, next: (page) => read(linesOf(page)) };
}

/** The cards or list items that the caller's selectors name. */
export function cardResults(answer: Document, cards: ExtractOptions): Results {
  const read = (page: Document) => {
    const { rows, warnings } = extract(page, cards);
    return {
      rows,
      warnings,
      explain: () => [`Took ${plural(rows.length, 'element')}: ${quoted(cards.each)} finds them.`],
    };
  };
  const first = read(answer);
  return { ...first, kind: 'cards', sure: first.rows.length > 0, next: read };
}
