import { Table } from '../tables/index.js';
import type { Document } from './document.js';
import { badInput } from './errors.js';
import type { Node } from './html/tree.js';
import { isHidden, lineOf } from './text.js';

export interface ExtractOptions {
  /** A CSS selector for the element that makes one row. */
  each: string;
  /** For each column, `selector` for its text or `selector@attribute`. With no selector, the element itself. */
  fields: Readonly<Record<string, string>>;
}

const ADDRESSES = new Set(['href', 'src', 'action', 'cite', 'poster']);

/** A row for each card or list item that a reader can see. What a card lacks is ''. */
export function extract(document: Document, options: ExtractOptions): Table {
  const { each, fields } = options ?? {};
  const specs = Object.values(fields ?? {});
  if (typeof each !== 'string' || specs.length === 0 || specs.some((spec) => typeof spec !== 'string')) {
    throw badInput("extract takes { each: '.person', fields: { name: 'h3', mail: 'a@href' } }");
  }
  const { tree, selectors } = document;
  const isShown = (node: Node) => !tree.closest(node, (at) => isHidden(tree, at));
  const readers = specs.map((spec) => {
    const [, before = spec, attribute] = /^(.*)@([\w:.-]+)$/s.exec(spec.trim()) ?? [];
    const selector = before.trim();
    return (item: Node) => {
      const found = selector ? selectors.select(selector, item) : [item];
      if (!attribute)
        return (
          found
            .filter(isShown)
            .slice(0, 1)
            .map((node) => lineOf(tree, node))[0] ?? ''
        );
      const name = attribute.toLowerCase();
      const [value] = found.flatMap((node) => tree.attribute(node, name) ?? []);
      return value !== undefined && ADDRESSES.has(name) ? document.absolute(value) : (value ?? '');
    };
  });
  const items = selectors.select(each).filter(isShown);
  return new Table(
    Object.keys(fields),
    items.map((item) => readers.map((read) => read(item))),
  );
}
