import type * as Cheerio from 'cheerio';
import type * as Htmlparser2 from 'htmlparser2';
import { LegworkError, messageOf } from '../../core/index.js';
import packages from '../packages.cjs';
import { type Node, Tree } from './tree.js';

type DomNode = Htmlparser2.DomHandler['root']['children'][number];
type DomParent = NonNullable<DomNode['parent']>;

const DATA_NODES = { text: '#text', comment: '#comment', directive: '#doctype' };

/** A `Tree` copied for cheerio, with the way back from each of cheerio's elements. */
export class Selectors {
  readonly $: Cheerio.CheerioAPI;
  readonly #tree: Tree;
  readonly #nodes = new Map<object, Node>();
  readonly #elements = new Map<Node, DomNode>();

  constructor(tree: Tree) {
    this.#tree = tree;
    const { DomHandler } = packages.htmlparser2();
    const builder = new DomHandler();
    let current: DomParent = builder.root;
    const enter = (node: Node) => {
      const name = tree.name(node);
      if (name === '#text') builder.ontext(tree.data(node));
      else if (name === '#comment') {
        builder.oncomment(tree.data(node));
        builder.oncommentend();
      } else if (name === '#doctype') {
        builder.onprocessinginstruction('!doctype', `!DOCTYPE ${tree.data(node)}`);
        Object.assign(builder.root.lastChild ?? {}, { 'x-name': tree.data(node) });
      } else {
        const pairs = tree.attributes(node).map((attribute) => [attribute.name, attribute.value]);
        builder.onopentag(name, Object.fromEntries(pairs));
        current = current.lastChild as DomParent;
        // Cheerio keeps a template's content in a root of its own, which selectors do not enter.
        Object.assign(current, name === '#document' ? { type: 'root' } : { namespace: tree.namespace(node) });
        this.#nodes.set(current, node);
        this.#elements.set(node, current);
        return true;
      }
      return false;
    };
    const leave = () => {
      builder.onclosetag();
      current = current.parent ?? builder.root;
    };
    tree.walk(tree.root, enter, leave);
    this.$ = packages.cheerio().load(builder.root, { scriptingEnabled: false });
  }

  /** What `$` holds now, as a new tree. Writing it out and parsing that would part misnested forms from their fields. */
  toTree(): Tree {
    const tree = new Tree('');
    const copies = new Map<Node | undefined, Node>();
    const copyOf = (from: DomNode): Node => {
      if ('data' in from) return tree.createWithData(DATA_NODES[from.type], from.data);
      if (!('attribs' in from)) return tree.create('#document');
      const node = tree.create(from.name, from.namespace);
      tree.setAttributes(
        node,
        Object.entries(from.attribs).map(([name, value]) => ({ name, value })),
      );
      return node;
    };
    const copyChildren = (from: DomNode, parent: Node) => {
      for (const child of 'children' in from ? from.children : []) {
        const node = copyOf(child);
        tree.insert(parent, node);
        copies.set(this.#nodes.get(child), node);
        copyChildren(child, node);
      }
    };
    for (const root of this.$.root()) copyChildren(root, tree.root);
    for (const pair of this.#tree.openForm) {
      const [control, form] = pair.map((node) => copies.get(node));
      if (control && form) tree.openForm.set(control, form);
    }
    return tree;
  }

  /** The elements that a CSS selector finds, on the page or below one element. */
  select(selector: string, within?: Node): Node[] {
    try {
      const top = within ? this.#elements.get(within) : undefined;
      const found = top ? this.$(top).find(selector) : this.$.root().find(selector);
      return found.toArray().flatMap((element) => this.#nodes.get(element) ?? []);
    } catch (cause) {
      throw new LegworkError('BAD_INPUT', `"${selector}" is not a CSS selector: ${messageOf(cause)}`, { cause });
    }
  }

  /** As `select`, for a word that may as well be a name or a caption: what is no selector finds nothing. */
  trySelect(selector: string): Node[] {
    try {
      return this.select(selector);
    } catch {
      return [];
    }
  }
}
