import { type OptionNames, plural, type Warn } from '../core/index.js';
import { Table } from '../tables/index.js';
import { emailsInText } from './contacts/index.js';
import type { Document } from './document.js';
import { badInput, quoted } from './errors.js';
import type { Node, Tree } from './html/tree.js';
import { elementsIn, emailsOfNode, joinedValues } from './tables/cell-address.js';
import { isHidden, lineOf, partsOf } from './text.js';

export interface ExtractOptions {
  /** A CSS selector for the element that makes one row. */
  each: string;
  /**
   * For each column, `selector` for its text, `selector@attribute`, `selector::line(2)` for one line of the text, or
   * `selector::email` for the addresses in it. With no selector, the element itself.
   */
  fields: Readonly<Record<string, string>>;
  /** Keeps the elements that the page hides, as behind "Show more". */
  allRows?: boolean | undefined;
  onWarning?: Warn | undefined;
}

export const EXTRACT_OPTION_NAMES: OptionNames<ExtractOptions> = {
  each: true,
  fields: true,
  allRows: true,
  onWarning: true,
};

const ADDRESSES = new Set(['href', 'src', 'action', 'cite', 'poster']);

function emailsBelow(tree: Tree, node: Node): string[] {
  const linked = [node, ...elementsIn(tree, node)].flatMap((element) => emailsOfNode(tree, element));
  return [...linked, ...partsOf(tree, node).flatMap(emailsInText)];
}

/** An attribute's value. An address is made absolute, and a `mailto:` link loses the escapes that hide it from spammers. */
function attributeOf(document: Document, node: Node, name: string): string {
  const value = document.tree.attribute(node, name) ?? '';
  const isEscaped = name === 'href' && /^\s*mailto:[^?]*[% ][^?]*$/i.test(value);
  const emails = isEscaped ? emailsOfNode(document.tree, node) : [];
  if (emails.length > 0) return `mailto:${emails.join()}`;
  return ADDRESSES.has(name) ? document.absolute(value) : value;
}

/** A field's value in one item, or undefined where the item lacks what the field names. */
function readerOf(document: Document, spec: string): (item: Node) => string | undefined {
  const { tree, selectors } = document;
  const [, before = spec, attribute, line, email] =
    /^(.*?)(?:@([\w:.-]+)|::line\((-?[1-9]\d*)\)|::(email))$/s.exec(spec.trim()) ?? [];
  const selector = before.trim();
  return (item) => {
    const found = selector ? selectors.select(selector, item) : [item];
    if (attribute) {
      const name = attribute.toLowerCase();
      const holder = found.find((node) => tree.has(node, name));
      return holder === undefined ? undefined : attributeOf(document, holder, name);
    }
    const shown = found.filter(
      (node) => tree.closest(node, (at) => at === item || isHidden(tree, at)) === item || isShown(tree, node),
    );
    if (email) return joinedValues(shown.flatMap((node) => emailsBelow(tree, node))) || undefined;
    const [first] = shown;
    if (!first) return undefined;
    return line ? partsOf(tree, first).at(Number(line) > 0 ? Number(line) - 1 : Number(line)) : lineOf(tree, first);
  };
}

const isShown = (tree: Tree, node: Node) => !tree.closest(node, (at) => isHidden(tree, at));

/** A row for each card or list item that a reader can see. What a card lacks is ''. */
export function extract(document: Document, options: ExtractOptions): { rows: Table; warnings: string[] } {
  const { each, fields, allRows } = options ?? {};
  const specs = Object.values(fields ?? {});
  if (typeof each !== 'string' || specs.length === 0 || specs.some((spec) => typeof spec !== 'string')) {
    throw badInput("extract takes { each: '.person', fields: { name: 'h3', mail: 'a@href' } }");
  }
  const matches = document.selectors.select(each);
  const items = allRows ? matches : matches.filter((node) => isShown(document.tree, node));
  const readers = specs.map((spec) => readerOf(document, spec));
  const values = items.map((item) => readers.map((read) => read(item)));

  const warnings = specs
    .filter((_, column) => items.length > 0 && values.every((row) => row[column] === undefined))
    .map((spec) => `${quoted(spec)} finds nothing in any ${quoted(each)} of ${document.name}, so its column is empty`);
  const hidden = matches.length - items.length;
  if (hidden > 0) {
    warnings.push(
      `left out ${plural(hidden, 'element')} that ${quoted(each)} finds but ${document.name} hides; allRows (--all-rows) keeps them`,
    );
  }
  const rows = values.map((row) => row.map((value) => value ?? ''));
  return { rows: new Table(Object.keys(fields), rows), warnings };
}
