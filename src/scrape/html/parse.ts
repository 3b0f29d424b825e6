import type * as Parse5 from 'parse5';
import { LIMITS, pastLimit } from '../limits.js';
import packages from '../packages.cjs';
import { PlainCells } from './plain-cells.js';
import { runTokenizer } from './tokenizer.js';
import { Tree } from './tree.js';
import { type Nodes, treeAdapter } from './tree-adapter.js';

export const CONTROLS = ['input', 'select', 'textarea', 'button'];

// The parser may search all open elements for each token, so a page may go deep or be long, but not both.
const FREE_DEPTH = 200;
const DEEP_STEPS = 50_000_000;

function defineParser(parse5: typeof Parse5) {
  const Tokenizer = runTokenizer(parse5);
  const { TR, TBODY } = parse5.html.TAG_ID;
  return class extends parse5.Parser<Nodes> {
    readonly #cells: PlainCells;
    #steps = 0;

    constructor(tree: Tree) {
      const adapter = treeAdapter(tree);
      // Scripts never run here, so what stands in <noscript> is part of the page.
      super({ treeAdapter: adapter, scriptingEnabled: false });
      this.tokenizer = new Tokenizer(this.options, this);
      this.#cells = new PlainCells(tree);
      const { createElement } = adapter;
      adapter.createElement = (name, namespace, attributes) => {
        const element = createElement(name, namespace, attributes);
        if (this.formElement && CONTROLS.includes(name)) tree.openForm.set(element, this.formElement);
        this.#charge();
        return element;
      };
    }

    override onStartTag(token: Parse5.Token.TagToken): void {
      super.onStartTag(token);
      const { current, currentTagId } = this.openElements;
      if (token.tagID !== TR || currentTagId !== TR || this.currentNotInHTML || !current) return;
      const input = this.tokenizer.preprocessor;
      const start = input.offset + 1;
      input.pos += this.#cells.readCells(current, start) - start;
    }

    override onEndTag(token: Parse5.Token.TagToken): void {
      this.#charge();
      const inRow = token.tagID === TR && this.openElements.currentTagId === TR && !this.currentNotInHTML;
      super.onEndTag(token);
      const { current, currentTagId } = this.openElements;
      if (!inRow || currentTagId !== TBODY || !current) return;
      const input = this.tokenizer.preprocessor;
      const start = input.offset + 1;
      input.pos += this.#cells.readRows(current, start) - start;
    }

    override onCharacter(token: Parse5.Token.CharacterToken): void {
      this.#charge();
      super.onCharacter(token);
    }

    #charge(): void {
      const depth = Math.max(this.openElements.stackTop, this.activeFormattingElements.entries.length);
      if (depth <= FREE_DEPTH) return;
      if (depth > LIMITS.depth) throw pastLimit(LIMITS.depth, 'levels of nesting');
      this.#steps += depth;
      if (this.#steps > DEEP_STEPS) throw pastLimit(FREE_DEPTH, 'levels of nesting around a great many elements');
    }
  };
}

let Parser: ReturnType<typeof defineParser> | undefined;

/** Counting takes a fraction of the time and none of the memory that parsing up to the limit would. */
function checkTags(html: string): void {
  if (html.length < 3 * LIMITS.tags) return;
  let count = 0;
  for (let at = html.indexOf('<'); at >= 0; at = html.indexOf('<', at + 1)) {
    if (html[at + 1] !== '/' && ++count > LIMITS.tags) throw pastLimit(LIMITS.tags, 'opening tags');
  }
}

/** Parses a page by the HTML standard's rules, as a browser with scripts turned off does. */
export function parseHtml(html: string): Tree {
  checkTags(html);
  Parser ??= defineParser(packages.parse5());
  const tree = new Tree(withLineFeeds(html));
  new Parser(tree).tokenizer.write(tree.source, true);
  return tree;
}

/** A plain text as the tree that a browser shows for it. */
export function parsePlain(text: string): Tree {
  const tree = parseHtml('<pre>');
  for (const pre of tree.find(['pre'])) tree.insert(pre, tree.createWithData('#text', withLineFeeds(text)));
  return tree;
}

function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
