// People are found by the repetition of their entries, and a rare letter or a last page may hold only one. Read
// together with other pages of its directory, that entry repeats too.
import { Table } from '../../../tables/index.js';
import { Document } from '../../document.js';
import { type Node, Tree } from '../../html/tree.js';
import { type IsSearched, type PeopleReading, readPeople } from '../../people/index.js';

/** So many entries on one page need no others beside them. */
export const ENOUGH_ENTRIES = 5;

function append(tree: Tree, parent: Node, name: string): Node {
  const node = tree.create(name);
  tree.insert(parent, node);
  return node;
}

/** Copies the elements and texts below `top` into `parent`, but for those that are left out. */
function copyInto(tree: Tree, parent: Node, from: Tree, top: Node, leftOut: Node[] = []): void {
  const open = [parent];
  const enter = (node: Node) => {
    const name = from.name(node);
    if (name === '#text') tree.insert(open.at(-1) ?? parent, tree.createWithData(name, from.data(node)));
    if (name.startsWith('#') || leftOut.includes(node)) return false;
    const copy = tree.create(name, from.namespace(node));
    tree.setAttributes(copy, from.attributes(node));
    tree.insert(open.at(-1) ?? parent, copy);
    open.push(copy);
    return true;
  };
  from.walk(top, enter, () => open.pop());
}

/** One document that holds a page's body and then those of its companions. The page's own nodes come before `end`. */
function together(page: Document, companions: Document[]): { document: Document; end: Node } {
  const tree = new Tree('');
  const html = append(tree, tree.root, 'html');
  const head = append(tree, html, 'head');
  const body = append(tree, html, 'body');
  for (const own of page.tree.find(['head'])) copyInto(tree, head, page.tree, own);
  const starts = [page, ...companions].map((one) => {
    const wrapper = append(tree, body, 'div');
    // A page's only main heading is its subject, and several would be taken for departments.
    const mains = one === page ? [] : one.tree.find(['h1']);
    for (const own of one.tree.find(['body'])) copyInto(tree, wrapper, one.tree, own, mains.length === 1 ? mains : []);
    return wrapper;
  });
  return { document: new Document(tree, page), end: starts[1] ?? Infinity };
}

/** The people of a page, which is read together with other pages of its directory if it has only a few. */
export function readPeopleAmong(page: Document, companions: Document[], isSearched?: IsSearched): PeopleReading {
  const alone = readPeople(page, isSearched);
  const isSure = alone.table.length > 0 && alone.warnings.length === 0;
  if (alone.table.length >= ENOUGH_ENTRIES || isSure || companions.length === 0) return alone;
  const { document, end } = together(page, companions);
  const all = readPeople(document, isSearched);
  const isOwn = (entry: Node = 0) => entry > 0 && entry < end;
  const rows = all.table.rows.filter((_, at) => isOwn(all.entries[at]));
  if (rows.length === 0 || rows.length < alone.table.length) return alone;
  const kept = all.table.columns.filter((column, at) => alone.table.has(column) || rows.some((row) => row[at]));
  return {
    table: new Table(all.table.columns, rows).select(kept),
    entries: rows.map(() => 0),
    warnings: all.warnings,
    explanation: ['It has few entries, so it was read together with other pages of the directory.', ...all.explanation],
  };
}
