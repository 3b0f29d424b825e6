import { Table } from '../../../tables/index.js';
import { CONTROLS } from '../../html/parse.js';
import { isColumnName, isNameColumn } from '../../tables/column-names.js';
import type { HtmlTable } from '../../tables/html-table.js';
import { lineOf } from '../../text.js';
import { countsIn, isNotice } from '../phrases.js';
import type { Question } from '../question.js';
import { unstacked } from './stacked-rows.js';

/** Headings in plain cells are looked for in so many rows, as a form or a title may stand above them. */
const TOP_ROWS = 5;

/** Makes a row of plain cells such as "Name" and "Phone" the header of a table that has none. */
export function findPlainHeader(table: HtmlTable): void {
  const { grid, tree } = table;
  if (table.hasHeader && !grid.isBanner(table.header.start)) return;
  for (let row = 0; row < Math.min(grid.height, TOP_ROWS); row++) {
    const cells = grid.ownCells(row);
    if (cells.length < 2 || tree.find(CONTROLS, grid.rowNodes[row]).length > 0) continue;
    if (holdsHeadings(table, row)) table.header = { start: row, end: row + 1 };
    return;
  }
}

export function holdsHeadings({ grid, tree }: HtmlTable, row: number): boolean {
  const textsOf = (at: number) => grid.ownCells(at).map((cell) => lineOf(tree, cell));
  const texts = textsOf(row).filter(Boolean);
  if (/[\d@]/.test(texts.join())) return false;
  const below = row + 1 < grid.height ? textsOf(row + 1) : [];
  // Links that say "Email" and "Phone" say so in every row.
  const known = textsOf(row).filter((text, at) => isColumnName(text) && text !== below[at]).length;
  if (known >= 2 && known > texts.length / 2) return true;
  // "Name" among words that are not known heads a column too, unless it is the first of the labels down a card's side.
  const isCard =
    below.some((text) => text.endsWith(':') || isColumnName(text)) || (texts.length === 2 && grid.height < 3);
  return (
    texts.length > 1 &&
    texts.some(isNameColumn) &&
    texts.every((text) => text.length <= 40) &&
    below.length > 0 &&
    !isCard
  );
}

/** Whether a row speaks of the results, as "No matches", "3 records" and a total do. */
function isRemark(row: readonly unknown[]): boolean {
  const first = String(row.find(Boolean));
  if (/^totals?:?$/i.test(first) && (first.endsWith(':') || row[0] === row[1])) return true;
  if (row.some((cell) => cell && cell !== first)) return false;
  return isNotice(first) || (row.length > 1 && countsIn(first).length > 0);
}

/** The rows of a table that are records: not section headings, pagers or remarks. */
export function records(table: HtmlTable): Table {
  const read = unstacked(table, table.read({ records: true }));
  const last = read.rows.at(-1);
  return last && isRemark(last) ? new Table(read.columns, read.rows.slice(0, -1)) : read;
}

/** A table that shows one person, with labels down its left side, as one record. */
export function cardOf(table: HtmlTable, rows: Table, question: Question): Table | undefined {
  if (table.hasHeader || rows.columns.length !== 2 || rows.length < 2) return undefined;
  const labels = rows.rows.map(([label]) => String(label));
  const values = rows.rows.map(([, value]) => String(value));
  const names = labels.map((label) => label.replace(/ ?:$/, ''));
  const labelled = names.filter(isColumnName).length >= 2 && new Set(names).size === names.length;
  return labelled && !question.isIn(names.join(' ')) ? new Table(names, [values]) : undefined;
}

/** Tables as one, by column name: one may lack a column, such as that of links, which another has. */
export function joined(tables: Table[], firstColumns: string[] = []): Table {
  if (tables[0] && tables.length === 1) return tables[0];
  const widest = tables.reduce((a, b) => (b.columns.length > a.columns.length ? b : a));
  const columns = [...new Set([...firstColumns, ...[widest, ...tables].flatMap((table) => table.columns)])];
  const rows = tables.flatMap((table) => {
    const places = columns.map((name) => table.columns.indexOf(name));
    return table.rows.map((row) => places.map((place) => row[place] ?? ''));
  });
  return new Table(columns, rows);
}

/** The tables without the rows that an earlier one has too. Twins within one table are two people, and stay. */
export function withoutRepeats(tables: Table[]): Table[] {
  if (tables.length < 2) return tables;
  const seen = new Set<string>();
  return tables.map(({ columns, rows }) => {
    const keys = rows.map((row) =>
      JSON.stringify(row.flatMap((cell, at) => (cell ? `${columns[at]}=${cell}` : [])).sort()),
    );
    const fresh = rows.filter((_, at) => !seen.has(keys[at] ?? ''));
    for (const key of keys) seen.add(key);
    return new Table(columns, fresh);
  });
}
