import type { Table } from '../../../tables/index.js';
import type { Document } from '../../document.js';
import { isAlike } from '../../tables/choose.js';
import { isNameColumn } from '../../tables/column-names.js';
import { type HtmlTable, type PageTableOptions, shownTables } from '../../tables/html-table.js';
import { dataTables, isAside, placeOf } from '../../tables/rank.js';
import { lineOf } from '../../text.js';
import { isEcho, isSearchHeading } from '../phrases.js';
import type { Question } from '../question.js';
import { cardOf, findPlainHeader, holdsHeadings, records } from './records.js';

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

/** The headings that two tables share, if they are at least two and most of the narrower one's. */
export function sharedHeadings(a: HtmlTable, b: HtmlTable): string[] {
  const [fewer = [], more = []] = [a.headings(), b.headings()].sort((one, other) => one.length - other.length);
  const shared = fewer.filter((heading) => heading && more.includes(heading));
  return shared.length > 1 && 2 * shared.length > fewer.length ? shared : [];
}

/** The tables that are like `model`, in their order: results may come in a table for each department or person. */
export function groupsLike(model: Candidate, among: Candidate[], question: Question): Candidate[] {
  const isCard = ({ shape }: Candidate) => shape === 'card';
  // Only the managers' table may have a column for the role.
  const isGroup = ({ source, place }: Candidate) =>
    isAlike(source, model.source) || (place === model.place && sharedHeadings(source, model.source).some(isNameColumn));
  const alike = among.filter((other) => isCard(other) === isCard(model) && isGroup(other));
  const placed = alike.filter(({ place }) => place === model.place);
  const near =
    placed.length > 0 ? placed : alike.filter(({ share, shape }) => share > 0 || (shape === 'headed' && !model.share));
  const matching = question.typed ? near.filter(({ share }) => share > 0) : [];
  // With neither headings nor words to go by, tables of one width have nothing in common.
  const isUnknown = !model.source.hasHeader && !isCard(model);
  const kept = matching.length > 0 ? matching : isUnknown ? near.slice(0, 1) : near;
  return kept.sort((a, b) => a.source.node - b.source.node);
}

/** The headings of a table that has them and nothing else, but perhaps a row of boxes to filter by. */
function headingsAlone(table: HtmlTable): string[] | undefined {
  const { grid, tree, header } = table;
  const filled = grid.rowNodes.flatMap((node, row) => (lineOf(tree, node) && !grid.isBanner(row) ? row : []));
  const [row] = filled;
  if (row === undefined) return undefined;
  if (table.hasHeader && filled.every((at) => at < header.end)) return table.headings();
  return filled.length === 1 && holdsHeadings(table, row) ? table.headings({ start: row, end: row + 1 }) : undefined;
}

/** Names for the columns of bare rows, from a table of headings above them, which stands still while they scroll. */
export function headingsAbove(page: Document, { source, shape }: Candidate): string[] | undefined {
  if (source.hasHeader || shape === 'card' || source.grid.width < 2 || page.tree.find(['table']).length < 2)
    return undefined;
  const above = shownTables(page, {}).filter(
    ({ node, grid }) => node < source.node && grid.width === source.grid.width && grid.height < 5,
  );
  return above.map(headingsAlone).findLast(Boolean);
}
