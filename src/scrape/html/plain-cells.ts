import type { Node, Tree } from './tree.js';

/** Elements that, within a cell and closed in order, the HTML parser does nothing with but nest. */
const NESTING = 'a b i u s em strong span font small big sub sup tt code abbr time div center'.split(' ');
const EMPTY = ['br', 'img', 'wbr'];
const DEEPEST = 8;
const MOST_ATTRIBUTES = 30;

const ATTRIBUTE = /[ \t\n]+([a-z][\w:-]*)(?:=(?:"([^"\0]*)"|'([^'\0]*)'|([^\s"'>\0]+)))?/iy;
const REFERENCE = /&(?:(amp|lt|gt|quot|nbsp)|#(\d{2,4}));|&(?! )/g;
const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\u00a0' };

const [AMPERSAND, SLASH, LESS, GREATER] = [38, 47, 60, 62];
const isSpace = (code: number) => code === 32 || code === 10 || code === 9;

/** A name of up to six letters as one number, by which it is known without making a string of it. */
const withLetter = (key: number, code: number) => (key << 5) | (code & 31);
const NAMES = new Map(
  [...NESTING, ...EMPTY, 'td', 'th', 'tr'].map((name) => [Buffer.from(name).reduce(withLetter, 0), name]),
);

/** Text with its commonest character references decoded, or undefined if it may have others. */
function decoded(text: string): string | undefined {
  let known = true;
  const result = text.replace(REFERENCE, (_, name?: string, digits?: string) => {
    const code = Number(digits);
    known &&= name !== undefined || (code >= 32 && code < 127) || code >= 160;
    return name ? (NAMED[name] ?? '') : String.fromCharCode(code);
  });
  return known ? result : undefined;
}

/**
 * A short cut through the bulk of a large table: it builds rows and cells directly, for as long as they are so plain
 * that the HTML parser could only build the same and would keep no trace of them. It leaves all else to the parser.
 */
export class PlainCells {
  readonly #tree: Tree;
  readonly #html: string;
  #at = 0;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#html = tree.source;
  }

  /** Adds to a row that has just opened the plain cells from `start` on, and returns where the parser goes on. */
  readCells(row: Node, start: number): number {
    for (let done = start; ; done = this.#at) {
      const begin = this.#skipSpace(done);
      const cell = this.#cell();
      if (!cell) return done;
      this.#addSpace(row, done, begin);
      this.#tree.insert(row, cell);
    }
  }

  /** As `readCells`, for the whole plain rows that follow a row that has just closed. */
  readRows(group: Node, start: number): number {
    for (let done = start; ; done = this.#at) {
      const begin = this.#skipSpace(done);
      const row = this.#row();
      if (!row) return done;
      this.#addSpace(group, done, begin);
      this.#tree.insert(group, row);
    }
  }

  #skipSpace(from: number): number {
    this.#at = from;
    while (isSpace(this.#html.charCodeAt(this.#at))) this.#at++;
    return this.#at;
  }

  #addSpace(parent: Node, start: number, end: number): void {
    if (end > start) this.#tree.insert(parent, this.#tree.createWithData('#text', this.#html.slice(start, end)));
  }

  #row(): Node {
    const html = this.#html;
    const row = html.charCodeAt(this.#at++) === LESS && this.#name() === 'tr' ? this.#element('tr') : 0;
    if (!row) return 0;
    const done = this.readCells(row, this.#at);
    this.#addSpace(row, done, this.#skipSpace(done));
    const closes = html.charCodeAt(this.#at++) === LESS && html.charCodeAt(this.#at++) === SLASH;
    return closes && this.#name() === 'tr' && html.charCodeAt(this.#at++) === GREATER ? row : 0;
  }

  #cell(): Node {
    const tree = this.#tree;
    const html = this.#html;
    if (html.charCodeAt(this.#at++) !== LESS) return 0;
    const kind = this.#name();
    const cell = kind === 'td' || kind === 'th' ? this.#element(kind) : 0;
    let inLink = false;
    for (let open = cell, depth = 0; open && depth < DEEPEST && this.#text(open); ) {
      const tag = this.#at++;
      const closing = html.charCodeAt(this.#at) === SLASH;
      if (closing) this.#at++;
      const name = this.#name();
      if (name === 'tr' || (!closing && (name === 'td' || name === 'th'))) {
        this.#at = tag;
        return cell;
      }
      if (closing) {
        if (html.charCodeAt(this.#at++) !== GREATER) return 0;
        if (name === kind) return cell;
        if (name !== tree.name(open)) return 0;
        inLink &&= name !== 'a';
        open = tree.parent(open);
        depth--;
        continue;
      }
      const element = name === undefined || (inLink && name === 'a') ? 0 : this.#element(name);
      if (!name || !element) return 0;
      tree.insert(open, element);
      if (EMPTY.includes(name)) continue;
      inLink ||= name === 'a';
      open = element;
      depth++;
    }
    return 0;
  }

  /** Adds the text up to the next tag, and says whether that could be done. */
  #text(parent: Node): boolean {
    const tree = this.#tree;
    const html = this.#html;
    const start = this.#at;
    let end = start;
    let escaped = false;
    for (let code = html.charCodeAt(end); code !== LESS; code = html.charCodeAt(++end)) {
      if (!code) return false;
      escaped ||= code === AMPERSAND;
    }
    this.#at = end;
    if (end === start) return true;
    // An end tag after it either closes `parent`, or has the whole cell left to the parser.
    if (!escaped && !tree.first(parent) && html.charCodeAt(end + 1) === SLASH) {
      tree.setOnlyText(parent, start, end);
      return true;
    }
    const text = escaped ? decoded(html.slice(start, end)) : html.slice(start, end);
    if (text !== undefined) tree.insert(parent, tree.createWithData('#text', text));
    return text !== undefined;
  }

  #name(): string | undefined {
    const html = this.#html;
    const start = this.#at;
    let key = 0;
    let code = html.charCodeAt(start);
    for (; (code | 32) >= 97 && (code | 32) <= 122; code = html.charCodeAt(++this.#at)) key = withLetter(key, code);
    return this.#at - start <= 6 && (code === GREATER || code === SLASH || isSpace(code)) ? NAMES.get(key) : undefined;
  }

  /** Reads the rest of a start tag. */
  #element(name: string): Node {
    if (this.#html.charCodeAt(this.#at) === GREATER) {
      this.#at++;
      return this.#tree.create(name);
    }
    const attributes: { name: string; value: string }[] = [];
    while (!this.#endsTag()) {
      ATTRIBUTE.lastIndex = this.#at;
      const match = ATTRIBUTE.exec(this.#html);
      if (!match || attributes.length === MOST_ATTRIBUTES) return 0;
      this.#at = ATTRIBUTE.lastIndex;
      const key = (match[1] ?? '').toLowerCase();
      const written = match[2] ?? match[3] ?? match[4] ?? '';
      const value = written.includes('&') ? decoded(written) : written;
      if (value === undefined || attributes.some((other) => other.name === key)) return 0;
      attributes.push({ name: key, value });
    }
    const element = this.#tree.create(name);
    this.#tree.setAttributes(element, attributes);
    return element;
  }

  #endsTag(): boolean {
    const start = this.#at;
    if (this.#html.charCodeAt(this.#skipSpace(start)) === SLASH) this.#at++;
    const ends = this.#html.charCodeAt(this.#at) === GREATER;
    this.#at = ends ? this.#at + 1 : start;
    return ends;
  }
}
