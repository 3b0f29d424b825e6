// A page may hold both a table and people: in it, laid out by it, or beside it. This decides which is the answer.
import type { Table } from '../../../tables/index.js';
import type { Node, Tree } from '../../html/tree.js';
import { isColumnName } from '../../tables/column-names.js';
import { folded, lineOf, partsOf } from '../../text.js';
import { type PeopleResults, peopleCount } from './people-results.js';
import type { Results } from './results.js';
import type { TableResults } from './table-results.js';

/** No page is laid out with so many rows under headings, or with so many rows of one line each. */
const MANY_ROWS = { headed: 100, bare: 500 };
const SAMPLE_ROWS = 20;

const lengthOf = ({ rows }: Table) => rows.reduce((sum, row) => sum + row.join(' ').length, 0);

/** Whether the tables are so clearly the answer that the page need not be searched for people. */
export function isPlainlyData({ rows, model, hasHeadings }: TableResults): boolean {
  const { tree, grid } = model.source;
  if (!hasHeadings) {
    const cells = grid.rowNodes.slice(0, SAMPLE_ROWS).flatMap((_, row) => grid.ownCells(row));
    return rows.length >= MANY_ROWS.bare && grid.width > 1 && cells.every((cell) => partsOf(tree, cell).length < 2);
  }
  if (rows.length >= MANY_ROWS.headed) return true;
  if (!rows.columns.some(isColumnName)) return false;
  return model.share >= 0.5 || lengthOf(rows) > 0.9 * lineOf(tree, tree.root).length;
}

const wordsOf = (text: string) => folded(text).match(/\p{sc=Han}|(?:(?!\p{sc=Han})[\p{L}\p{N}])+/gu) ?? [];

function holds(text: string, value: string): boolean {
  const [words, wanted] = [new Set(wordsOf(text)), wordsOf(value)];
  return wanted.length > 0 && wanted.every((word) => words.has(word));
}

interface PersonInTable {
  name: string;
  fields: string[];
  /** The row that shows their name. */
  row: Node;
}

/** The people whom the tables show. An entry may be wider than a row, or be embedded data that repeats one. */
function peopleWithin(tables: TableResults, people: PeopleResults): PersonInTable[] {
  const { tree } = tables.model.source;
  const rowNodes = new Set(tables.sources.flatMap(({ grid }) => grid.rowNodes));
  const rowsByWord = new Map<string, Set<Node>>();
  for (const row of rowNodes) {
    for (const word of wordsOf(lineOf(tree, row))) rowsByWord.set(word, (rowsByWord.get(word) ?? new Set()).add(row));
  }
  const rowShowing = (name: string) => {
    const [fewest, ...others] = wordsOf(name)
      .map((word) => rowsByWord.get(word) ?? new Set<Node>())
      .sort((a, b) => a.size - b.size);
    return [...(fewest ?? [])].find((row) => others.every((rows) => rows.has(row)));
  };
  return people.rows.rows.flatMap((values, at) => {
    const [name = '', ...fields] = values.map(String);
    const row = tree.closest(people.entries[at] ?? 0, (node) => rowNodes.has(node)) || rowShowing(name);
    return row ? { name, fields, row } : [];
  });
}

/** Whether a person's name shares its cell with another of their fields. */
function isFused(tree: Tree, { name, fields, row }: PersonInTable): boolean {
  const cells = tree.children(row).map((node) => lineOf(tree, node));
  const cell = cells.find((text) => holds(text, name));
  return cell !== undefined && fields.some((field) => !holds(name, field) && holds(cell, field));
}

function rowAfter(tree: Tree, row: Node): Node {
  let next = tree.next(row);
  while (next && (tree.name(next) !== 'tr' || lineOf(tree, next) === '')) next = tree.next(next);
  return next;
}

/** How tables merely arrange these people, or undefined if they give each one row with a column for each field. */
function layoutSign(
  { rows, model, hasHeadings }: TableResults,
  people: PersonInTable[],
  everyone: number,
): string | undefined {
  const { tree } = model.source;
  const headsColumn = ({ name }: PersonInTable) => rows.columns.some((column) => holds(column, name));
  if (hasHeadings) return people.some(headsColumn) ? 'a name stands among the headings' : undefined;
  const rowNodes = new Set(people.map(({ row }) => row));
  if (rows.columns.length === 1) return 'there is only one column';
  if (people.length - rowNodes.size > people.length / 10) return 'people share a row';
  if (2 * people.filter((person) => isFused(tree, person)).length > people.length) return 'fields share a cell';
  const areNeighbours = [...rowNodes].some((row) => rowNodes.has(rowAfter(tree, row)));
  return everyone > 1 && rows.length >= 2 * people.length && !areNeighbours ? 'each takes several rows' : undefined;
}

function withVerdict(results: Results, verdict: string, warning?: string): Results {
  return {
    ...results,
    explain: () => [...results.explain(), verdict],
    warnings: warning ? [...results.warnings, warning] : results.warnings,
  };
}

/** Of a page's table and its people, the one that is the answer. `pageName` is for the warning about the other. */
export function tableOrPeople(tables: TableResults, people: PeopleResults, pageName: string): Results {
  const within = peopleWithin(tables, people);
  const sign = within.length > 0 ? layoutSign(tables, within, people.rows.length) : undefined;
  if (sign) return withVerdict(people, `Gave the people columns, as the tables only lay the people out: ${sign}.`);

  const outside = people.rows.length - within.length;
  const [tableLength, peopleLength] = [lengthOf(tables.rows), lengthOf(people.rows)];
  const outweighsOther = peopleLength > tableLength || (!tables.hasHeadings && outside >= tables.rows.length);
  if (within.length > 0 ? outside > 2 * tables.rows.length : !tables.sure && outweighsOther) {
    const isClose = within.length === 0 && tables.hasHeadings && tableLength > 0.75 * peopleLength;
    const warning = `took the people of ${pageName} and left out its table; to take that, name it (--table)`;
    return withVerdict(
      people,
      "Gave the people columns, as the page's people outweigh its table.",
      isClose ? warning : undefined,
    );
  }
  const verdict = "Kept the table's own columns, as it holds data.";
  if (outside > 0) {
    return withVerdict(
      tables,
      verdict,
      `left out ${peopleCount(outside)} outside the table of ${pageName}; people (--people) takes them all`,
    );
  }
  const sharesRows = within.length > Math.max(tables.rows.length, 1.5 * new Set(within.map(({ row }) => row)).size);
  const warning = `the table of ${pageName} has several people in a row; people (--people) gives a row for each`;
  return withVerdict(tables, verdict, sharesRows ? warning : undefined);
}
