import { type OptionNames, plural } from '../../core/index.js';
import type { Document } from '../document.js';
import { badInput, listed, quoted } from '../errors.js';
import { folded } from '../text.js';
import { HtmlTable, type PageTableOptions, shownTables } from './html-table.js';
import { byWeight, dataTables, placeOf } from './rank.js';

/** What a table must have; all that is given must hold. */
interface TableCriteria {
  /** Its place in `page.tables()`, from 0. */
  index?: number | undefined;
  /** A CSS selector for the table, or for an element around it. */
  selector?: string | undefined;
  /** Part of its caption. */
  caption?: string | RegExp | undefined;
  /** Some of its column names. */
  columns?: readonly string[] | undefined;
}

export const TABLE_CRITERIA_NAMES: OptionNames<TableCriteria> = {
  index: true,
  selector: true,
  caption: true,
  columns: true,
};

/** An index, column names, a caption's pattern, or a string tried as caption, column name and CSS selector. */
export type TableChoice = number | string | RegExp | readonly string[] | TableCriteria;

function criteriaOf(choice: Exclude<TableChoice, string>): TableCriteria {
  if (typeof choice === 'number') return { index: choice };
  if (choice instanceof RegExp) return { caption: choice };
  return Array.isArray(choice) ? { columns: choice } : (choice as TableCriteria);
}

/** The tables that a selector finds, hidden ones too, or else those within what it finds. */
function selected(document: Document, nodes: number[], options: PageTableOptions): HtmlTable[] {
  const { tree } = document;
  const direct = nodes.filter((node) => tree.name(node) === 'table');
  const found = direct.length > 0 ? direct : nodes.flatMap((node) => tree.find(['table'], node));
  return [...new Set(found)].map((node) => new HtmlTable(document, node, options));
}

const hasCaption = (table: HtmlTable, caption: string | RegExp) =>
  typeof caption === 'string'
    ? folded(table.caption()).includes(folded(caption))
    : table.caption().search(caption) >= 0;

function byWord(document: Document, all: HtmlTable[], word: string, options: PageTableOptions): HtmlTable[] {
  const ways = [
    () => all.filter((table) => folded(table.caption()) === folded(word)),
    () => all.filter((table) => table.hasHeader && table.claim([word])),
    () => selected(document, [document.byId(word)].filter(Boolean), options),
    () => selected(document, document.selectors.trySelect(word), options),
    () => all.filter((table) => hasCaption(table, word)),
  ];
  return ways.reduce<HtmlTable[]>((found, way) => (found.length > 0 ? found : way()), []);
}

/** Whether a choice narrows the tables down at all. */
export function isChoice(choice: TableChoice | undefined): choice is TableChoice {
  if (choice === undefined || typeof choice === 'string') return choice !== undefined;
  const { index, selector, caption, columns } = criteriaOf(choice);
  return [index, selector, caption, columns].some((value) => value !== undefined);
}

/** The likeliest data table among those that fit the choice, or undefined if none fits. */
export function findTable(document: Document, choice: TableChoice, options: PageTableOptions): HtmlTable | undefined {
  const all = shownTables(document, options);
  let found: HtmlTable[];
  if (typeof choice === 'string') found = byWord(document, all, choice, options);
  else {
    const { index, selector, caption, columns } = criteriaOf(choice);
    found = selector === undefined ? all : selected(document, document.selectors.select(selector), options);
    if (index !== undefined) found = found.filter((table) => table.node === all.at(index)?.node);
    if (caption !== undefined) found = found.filter((table) => hasCaption(table, caption));
    if (columns !== undefined) found = found.filter((table) => table.claim(columns));
  }
  return found.length > 1 ? (dataTables(found)[0] ?? byWeight(found)[0]) : found[0];
}

/** Whether two tables have the same headings, or with none the same width. */
export const isAlike = (a: HtmlTable, b: HtmlTable) => JSON.stringify(a.headings()) === JSON.stringify(b.headings());

/** Whether a choice goes by what a table holds, so that it may fit each part of a list that comes in several tables. */
function goesByContent(table: HtmlTable, choice: TableChoice | undefined): boolean {
  if (!isChoice(choice)) return true;
  if (typeof choice === 'string') return table.hasHeader && table.claim([choice]) && !hasCaption(table, choice);
  const { index, selector, caption } = criteriaOf(choice);
  return [index, selector, caption].every((value) => value === undefined);
}

/** The warnings that go with taking one table of a page: of its own rows that are left out, and of tables like it. */
export function omissionsWith(document: Document, table: HtmlTable, choice?: TableChoice): string[] {
  const own = table.headings().filter(Boolean).map(folded);
  const isLike = (other: HtmlTable) => {
    if (other.node === table.node || other.grid.height === other.header.end) return false;
    const headings = other.headings().filter(Boolean).map(folded);
    if (own.length === 0) return isAlike(table, other) && placeOf(table) === placeOf(other);
    const shared = headings.filter((heading) => own.includes(heading)).length;
    return shared >= Math.min(2, own.length) && shared * 2 > Math.min(own.length, headings.length);
  };
  const hasOthers = goesByContent(table, choice) && document.tree.find(['table']).length > 1;
  const count = hasOthers ? dataTables(shownTables(document, {})).filter(isLike).length : 0;
  const advice = 'lookup joins them where no table is named, and an index (--table N) takes one';
  return [
    ...table.omissions(),
    ...(count > 0 ? [`left out ${plural(count, 'table')} like this one in ${document.name}; ${advice}`] : []),
  ];
}

/** The error for a choice that no table fits. It lists those that there are. */
export function noSuchTable(document: Document, choice: TableChoice) {
  const tables = shownTables(document, {}).map((table, index) => {
    const caption = table.caption() && `${quoted(table.caption())} `;
    const columns = table.hasHeader ? listed(table.headings().map(quoted)) : plural(table.grid.width, 'column');
    return `${index}: ${caption}(${columns})`;
  });
  if (tables.length === 0) return badInput(`There is no table in ${document.name}; try its text or lines`);
  const wanted = JSON.stringify(choice, (_, value) => (value instanceof RegExp ? String(value) : value));
  return badInput(`No table in ${document.name} fits ${wanted}; its tables are ${listed(tables, '; ')}`);
}
