import { absolute } from './address.js';
import { Selectors } from './html/selectors.js';
import type { Node, Tree } from './html/tree.js';

/** A parsed page with its address and encoding: what the readers of links, forms and tables share. */
export class Document {
  readonly tree: Tree;
  readonly url: string | undefined;
  readonly encoding: string;
  /** Whether it is plain text, not HTML. */
  readonly plain: boolean;
  /** How a message names the page. */
  readonly name: string;
  readonly #base: string | undefined;
  #selectors: Selectors | undefined;
  #ids: Map<string, Node> | undefined;

  constructor(tree: Tree, { url, encoding, plain }: Pick<Document, 'url' | 'encoding' | 'plain'>) {
    this.tree = tree;
    this.url = url;
    this.encoding = encoding;
    this.plain = plain;
    // A query may hold what was typed into a password field.
    this.name = url?.split(/[?#]/, 1)[0] ?? 'the page';
    const [href] = tree.find(['base']).flatMap((base) => tree.attribute(base, 'href') ?? []);
    const base = href === undefined ? null : URL.parse(href, url);
    this.#base = base && !/^(javascript|data):/.test(base.protocol) ? base.href : url;
  }

  get selectors(): Selectors {
    this.#selectors ??= new Selectors(this.tree);
    return this.#selectors;
  }

  absolute(href: string): string {
    return absolute(href, this.#base, this.encoding);
  }

  /** The first element with this id, or 0. */
  byId(id: string): Node {
    const { tree } = this;
    if (!this.#ids) {
      const ids = new Map<string, Node>();
      tree.walk(tree.root, (node) => {
        const own = tree.attribute(node, 'id');
        if (own && !ids.has(own)) ids.set(own, node);
        return tree.name(node) !== 'template';
      });
      this.#ids = ids;
    }
    return this.#ids.get(id) ?? 0;
  }
}
