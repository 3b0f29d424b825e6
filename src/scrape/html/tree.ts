import { LIMITS, pastLimit } from '../limits.js';

/** A node of a `Tree`; 0 stands for none. A text that `setOnlyText` gave to element N has no record, and is -N. */
export type Node = number;

const HTML = 'http://www.w3.org/1999/xhtml';

// A node is one record of these whole numbers.
const KIND = 0;
const PARENT = 1;
/** The first and last child. For an only text, less than 0 by where it starts in the source, and where it ends. */
const FIRST = 2;
const LAST = 3;
const NEXT = 4;
const PREVIOUS = 5;
/** Where in `#strings` the node's text is, or its attributes start, as name, value, name, value. */
const DATA = 6;
const ATTRIBUTES = 7;
const FIELDS = 8;

/**
 * A document in one array of numbers, at a tenth of the memory of a tree of objects and with nothing for the garbage
 * collector to trace. Nodes other than elements are named `#document`, `#doctype`, `#text` and `#comment`.
 */
export class Tree {
  readonly source: string;
  #records: Int32Array;
  #count = 0;
  readonly #strings: string[] = [];
  readonly #kinds: { name: string; namespace: string; count: number }[] = [];
  readonly #kindByKey = new Map<string, number>();
  readonly #attributeNames = new Map<string, string>();
  readonly root: Node;
  /** The form that was open when each control was parsed, which a misnested form does not contain. */
  readonly openForm = new Map<Node, Node>();

  constructor(source: string) {
    this.source = source;
    // Memory that is never written costs nothing, so a generous guess wastes less than growing does.
    this.#records = new Int32Array(FIELDS * (64 + (source.length >> 3)));
    this.root = this.create('#document');
  }

  name(node: Node): string {
    return node < 0 ? '#text' : (this.#kinds[this.#get(node, KIND)]?.name ?? '');
  }

  namespace(node: Node): string {
    return this.#kinds[this.#get(node, KIND)]?.namespace ?? HTML;
  }

  parent(node: Node): Node {
    return node < 0 ? -node : this.#get(node, PARENT);
  }

  first(node: Node): Node {
    const first = this.#get(node, FIRST);
    return first < 0 ? -node : first;
  }

  next(node: Node): Node {
    return this.#get(node, NEXT);
  }

  /** The child before `sibling`, or the last one. */
  childBefore(parent: Node, sibling: Node): Node {
    return sibling ? this.#get(sibling, PREVIOUS) : this.#get(parent, LAST);
  }

  children(node: Node): Node[] {
    const children: Node[] = [];
    for (let child = this.first(node); child; child = this.next(child)) children.push(child);
    return children;
  }

  /** The characters of a text, comment or doctype. */
  data(node: Node): string {
    if (node < 0) return this.source.slice(-this.#get(-node, FIRST), this.#get(-node, LAST));
    return this.#strings[this.#get(node, DATA)] ?? '';
  }

  attribute(node: Node, name: string): string | undefined {
    const start = this.#get(node, DATA);
    const end = start + 2 * this.#get(node, ATTRIBUTES);
    for (let at = start; at < end; at += 2) if (this.#strings[at] === name) return this.#strings[at + 1];
    return undefined;
  }

  hasAttributes(node: Node): boolean {
    return this.#get(node, ATTRIBUTES) > 0;
  }

  has(node: Node, attribute: string): boolean {
    return this.attribute(node, attribute) !== undefined;
  }

  /** Whether the name of any attribute fits the pattern. */
  hasAttributeLike(node: Node, pattern: RegExp): boolean {
    const start = this.#get(node, DATA);
    const end = start + 2 * this.#get(node, ATTRIBUTES);
    for (let at = start; at < end; at += 2) if (pattern.test(this.#strings[at] ?? '')) return true;
    return false;
  }

  attributes(node: Node): { name: string; value: string }[] {
    const start = this.#get(node, DATA);
    return Array.from({ length: this.#get(node, ATTRIBUTES) }, (_, index) => ({
      name: this.#strings[start + 2 * index] ?? '',
      value: this.#strings[start + 2 * index + 1] ?? '',
    }));
  }

  /** Visits all below `top` in document order. Where `enter` returns false, the node is neither opened nor left. */
  walk(top: Node, enter: (node: Node) => boolean, leave?: (node: Node) => void): void {
    for (let node = this.first(top); node; ) {
      if (enter(node)) {
        if (this.first(node)) {
          node = this.first(node);
          continue;
        }
        leave?.(node);
      }
      while (!this.next(node)) {
        node = this.parent(node);
        if (node === top) return;
        leave?.(node);
      }
      node = this.next(node);
    }
  }

  /** The HTML elements of these names below `top`, in document order. What a template holds is not on the page. */
  find(names: readonly string[], top = this.root): Node[] {
    const found: Node[] = [];
    const wanted = new Set(names.flatMap((name) => this.#kindByKey.get(name) ?? []));
    // Once all are found, nothing more is opened: a page's one table is found without a walk through its rows.
    const total = [...wanted].reduce((sum, kind) => sum + (this.#kinds[kind]?.count ?? 0), 0);
    if (total === 0) return found;
    this.walk(top, (node) => {
      if (wanted.has(this.#get(node, KIND))) found.push(node);
      return found.length < total && this.name(node) !== 'template';
    });
    return found;
  }

  /** The nearest node that passes `test`, from `node` itself upwards. */
  closest(node: Node, test: (node: Node) => boolean): Node {
    let at = node;
    while (at && !test(at)) at = this.parent(at);
    return at;
  }

  create(name: string, namespace = HTML): Node {
    const node = ++this.#count;
    if (node > LIMITS.nodes) throw pastLimit(LIMITS.nodes, 'elements and texts');
    if (node * FIELDS === this.#records.length) {
      const larger = new Int32Array(this.#records.length * 2);
      larger.set(this.#records);
      this.#records = larger;
    }
    const key = namespace === HTML ? name : `${namespace} ${name}`;
    let kind = this.#kindByKey.get(key);
    if (kind === undefined) {
      kind = this.#kinds.push({ name, namespace, count: 0 }) - 1;
      this.#kindByKey.set(key, kind);
    }
    const made = this.#kinds[kind];
    if (made) made.count++;
    this.#set(node, KIND, kind);
    return node;
  }

  createWithData(name: string, data: string): Node {
    const node = this.create(name);
    this.#set(node, DATA, this.#strings.push(data) - 1);
    return node;
  }

  /** Makes a part of the source the one child of a finished element. Most cells need no more. */
  setOnlyText(element: Node, start: number, end: number): void {
    this.#set(element, FIRST, -start);
    this.#set(element, LAST, end);
  }

  appendData(node: Node, more: string): void {
    this.#strings[this.#get(node, DATA)] += more;
  }

  setAttributes(node: Node, attributes: readonly { name: string; value: string; prefix?: string }[]): void {
    this.#set(node, DATA, this.#strings.length);
    this.#set(node, ATTRIBUTES, attributes.length);
    for (const { name, value, prefix } of attributes) {
      const full = prefix ? `${prefix}:${name}` : name;
      const shared = this.#attributeNames.get(full);
      if (shared === undefined) this.#attributeNames.set(full, full);
      this.#strings.push(shared ?? full, value);
    }
  }

  /** Puts a detached node into `parent`, before `sibling` or at the end. */
  insert(parent: Node, node: Node, sibling: Node = 0): void {
    this.#set(node, PARENT, parent);
    this.#join(parent, this.childBefore(parent, sibling), node);
    this.#join(parent, node, sibling);
  }

  detach(node: Node): void {
    const parent = this.parent(node);
    if (parent) this.#join(parent, this.#get(node, PREVIOUS), this.next(node));
    this.#set(node, PARENT, 0);
  }

  #join(parent: Node, left: Node, right: Node): void {
    this.#set(left || parent, left ? NEXT : FIRST, right);
    this.#set(right || parent, right ? PREVIOUS : LAST, left);
  }

  #get(node: Node, field: number): number {
    return node < 0 ? 0 : (this.#records[node * FIELDS + field] ?? 0);
  }

  #set(node: Node, field: number, value: number): void {
    this.#records[node * FIELDS + field] = value;
  }
}
