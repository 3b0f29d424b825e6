import type { Node, Tree } from '../html/tree.js';
import { lineOf } from '../text.js';
import type { HtmlTable } from './html-table.js';

const SAMPLE_ROWS = 20;
const MARGIN_ELEMENT = /^(nav|aside|header|footer)$/;
const MARGIN_ROLE = /^(navigation|menu|menubar|banner|contentinfo|complementary)$/;
const MARGIN_NAME =
  /(^|(?<!has|with|no)[\s_-])((top|side|main|site)?(nav|navbar|navigation|menu)|sidebar|footer|pager|pagination|breadcrumbs?|toolbar)($|[\s_-])/i;
const RESULTS_NAME = /result|matches|hits/i;

const namesOf = (tree: Tree, node: Node) =>
  `${tree.attribute(node, 'id') ?? ''} ${tree.attribute(node, 'class') ?? ''}`;

/** Whether a table stands in the page's margins. A class on a far ancestor, such as `has-sidebar`, says nothing. */
function isInMargin({ tree, node }: HtmlTable): boolean {
  const marked = (at: Node) => MARGIN_ELEMENT.test(tree.name(at)) || MARGIN_ROLE.test(tree.attribute(at, 'role') ?? '');
  return Boolean(tree.closest(node, marked));
}

function isNamedAsMargin({ tree, node }: HtmlTable): boolean {
  const parent = tree.parent(node);
  return [node, ...(tree.name(parent) === 'body' ? [] : [parent])].some((at) => MARGIN_NAME.test(namesOf(tree, at)));
}

/** Whether a table stands in the margins, or is named as if it did. */
export const isAside = (table: HtmlTable) => isInMargin(table) || isNamedAsMargin(table);

/** What a cell is for: holding more of the page, asking for input, leading elsewhere, or showing a value. */
function purposeOf(tree: Tree, cell: Node): 'layout' | 'input' | 'link' | 'value' | 'empty' {
  const inside = tree.find(['table', 'h1', 'h2', 'input', 'select', 'textarea', 'a'], cell);
  if (inside.some((node) => /^(table|h1|h2)$/.test(tree.name(node)))) return 'layout';
  const isTypedInto = (node: Node) =>
    tree.name(node) !== 'a' && !/^(hidden|checkbox|radio)$/i.test(tree.attribute(node, 'type') ?? '');
  if (inside.some(isTypedInto)) return 'input';
  const letters = (node: Node) => lineOf(tree, node).replace(/[^\p{L}\p{N}]/gu, '').length;
  const linked = inside.reduce((sum, node) => sum + (tree.has(node, 'href') ? letters(node) : 0), 0);
  if (letters(cell) > linked) return 'value';
  return inside.some((node) => tree.has(node, 'href')) ? 'link' : 'empty';
}

/** Whether a table only arranges the page: a menu, a frame around the content, or the labels and fields of a form. */
function isFurniture(table: HtmlTable): boolean {
  const { tree, grid, header, node } = table;
  if (grid.width === 0 || isInMargin(table)) return true;
  if (/^(presentation|none)$/.test(tree.attribute(node, 'role') ?? '')) return true;
  const rows = grid.rowNodes.slice(header.end, header.end + SAMPLE_ROWS).map((_, at) => header.end + at);
  const purposes = rows
    .filter((row) => !table.hasHeader || !grid.isBanner(row))
    .flatMap((row) => grid.ownCells(row))
    .map((cell) => purposeOf(tree, cell))
    .filter((purpose) => purpose !== 'empty');
  const share = (wanted: string) => purposes.filter((purpose) => purpose === wanted).length / (purposes.length || 1);
  if (table.hasHeader && grid.width > 1 && !grid.isBanner(header.start)) return share('layout') > 0.5;
  if (purposes.length === 0 || isNamedAsMargin(table) || grid.width * grid.height === 1) return true;
  return share('layout') >= 0.2 || share('input') >= 0.3 || share('link') > 0.7;
}

/** Whether the id or class of a table or of what holds it, or its caption, calls it results. */
export function isNamedAsResults(table: HtmlTable): boolean {
  const { tree, node } = table;
  return RESULTS_NAME.test(`${namesOf(tree, node)} ${namesOf(tree, tree.parent(node))} ${table.caption()}`);
}

function weight(table: HtmlTable): number {
  const { grid, header } = table;
  const size = (grid.height - header.end + 1) * Math.min(grid.width, 8);
  const named = isNamedAsResults(table) ? 2 : 1;
  return (size * (table.hasHeader ? 4 : 1) * named) / (isNamedAsMargin(table) ? 20 : 1);
}

/** The likeliest to be what the page is about, first. Equals keep their order. */
export function byWeight(tables: HtmlTable[]): HtmlTable[] {
  const weighed = tables.map((table) => ({ table, weight: weight(table) }));
  return weighed.sort((a, b) => b.weight - a.weight).map(({ table }) => table);
}

/** The tables that hold data, likeliest first. */
export function dataTables(tables: HtmlTable[]): HtmlTable[] {
  return byWeight(tables.filter((table) => !isFurniture(table)));
}

/** The elements around a table, and for each cell of a layout among them, whether it is first or last in its row. */
export function placeOf({ tree, node }: HtmlTable): string {
  const hasCell = (step: (from: Node) => Node, from: Node) => {
    let at = step(from);
    while (at && tree.name(at) !== 'td') at = step(at);
    return Boolean(at);
  };
  const before = (from: Node) => tree.childBefore(tree.parent(from), from);
  const place: unknown[] = [];
  for (let at = tree.parent(node); at; at = tree.parent(at)) {
    place.push(tree.name(at) === 'td' ? [hasCell(before, at), hasCell((from) => tree.next(from), at)] : tree.name(at));
  }
  return place.join(' ');
}
