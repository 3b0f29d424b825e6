import { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import { isAlike } from '../tables/choose.js';
import { type HtmlTable, type PageTableOptions, shownTables } from '../tables/html-table.js';
import { dataTables, isAside, placeOf } from '../tables/rank.js';
import { isEcho, isSearchHeading } from './phrases.js';
import type { Question } from './question.js';
import { cardOf, findPlainHeader, joined, records } from './records.js';

/** A table that may hold results. The shapes are in the order of their likelihood. */
export interface Candidate {
  source: HtmlTable;
  rows: Table;
  shape: 'headed' | 'bare' | 'card' | 'menu';
  /** The share of its rows that show what was asked for. */
  share: number;
  /** Where it stands: the same on each page of results, and for each table of results that come in several. */
  place: string;
}

function candidateOf(source: HtmlTable, question: Question, isData: boolean): Candidate {
  const read = records(source);
  const card = cardOf(source, read, question);
  const rows = card ?? read;
  const shows = (cell: unknown) => question.isIn(String(cell)) && !isEcho(String(cell));
  const hits = isSearchHeading(source.headings()[0] ?? '') ? [] : rows.rows.filter((row) => row.some(shows));
  const headed = source.hasHeader && source.grid.width > 1;
  const shape = card ? 'card' : !isData ? 'menu' : headed ? 'headed' : 'bare';
  return { source, rows, shape, share: hits.length / (rows.length || 1), place: placeOf(source) };
}

/** A page's tables of data, and those that look like menus but show the words in every row, as linked names do. */
export function candidatesIn(page: Document, question: Question, options: PageTableOptions): Candidate[] {
  const shown = shownTables(page, options);
  if (options.headerRows === undefined) shown.forEach(findPlainHeader);
  const data = new Set(dataTables(shown));
  const isPlain = (table: HtmlTable) =>
    table.grid.width * table.grid.height > 1 && !isAside(table) && page.tree.find(['table'], table.node).length === 0;
  const menus = question.typed ? shown.filter((table) => !data.has(table) && isPlain(table)) : [];
  return [
    ...[...data].map((table) => candidateOf(table, question, true)),
    ...menus
      .map((table) => candidateOf(table, question, false))
      .filter(({ share, rows }) => share === 1 && !rows.rows.some((row) => question.isOnly(row.join(' ')))),
  ];
}

/** The candidates that the form's page did not show too. */
export function freshAmong(all: Candidate[], question: Question, options: PageTableOptions): Candidate[] {
  const contentOf = ({ rows }: Candidate) => JSON.stringify([rows.columns, rows.rows]);
  const before = new Set(question.formPage && candidatesIn(question.formPage, question, options).map(contentOf));
  return before.size === 0 ? all : all.filter((candidate) => !before.has(contentOf(candidate)));
}

/** The rows of the tables that are like `model`: results may come in a table for each department or person. */
export function rowsLike(model: Candidate, among: Candidate[], question: Question): Table | undefined {
  const isCard = ({ shape }: Candidate) => shape === 'card';
  const alike = among.filter((other) => isCard(other) === isCard(model) && isAlike(other.source, model.source));
  const placed = alike.filter(({ place }) => place === model.place);
  const near =
    placed.length > 0 ? placed : alike.filter(({ share, shape }) => share > 0 || (shape === 'headed' && !model.share));
  const matching = question.typed ? near.filter(({ share }) => share > 0) : [];
  // With neither headings nor words to go by, tables of one width have nothing in common.
  const isUnknown = !model.source.hasHeader && !isCard(model);
  const kept = matching.length > 0 ? matching : isUnknown ? near.slice(0, 1) : near;
  if (kept.length === 0) return undefined;
  return joined(kept.sort((a, b) => a.source.node - b.source.node).map(({ rows }) => rows));
}

/** Names the columns of bare rows from a table of headings only, which stands still while they scroll. */
export function withHeadings(rows: Table, model: Candidate, all: Candidate[]): Table {
  const head = all.find(
    (other) => other.shape === 'headed' && other.rows.length === 0 && other.rows.columns.length === rows.columns.length,
  );
  return head && !model.source.hasHeader && model.shape !== 'card' ? new Table(head.rows.columns, rows.rows) : rows;
}
