import type { Node, Tree } from './html/tree.js';

const words = (list: string) => new Set(list.split(' '));

const NEVER_SHOWN = words(
  '#comment #doctype head title script style template datalist noembed iframe rp desc audio video select textarea',
);
const PARAGRAPHS = words('p h1 h2 h3 h4 h5 h6 table blockquote pre listing xmp plaintext hr figure');
const BLOCKS = words(
  'address article aside caption center dd details dialog dir div dl dt fieldset figcaption footer form header hgroup legend li main menu nav ol section summary tr ul',
);
const PREFORMATTED = words('pre listing xmp plaintext');
const FRAMING = words('table pre listing xmp plaintext h1 h2');
const SET_APART = words('td th button input select textarea');

/** Whether an element takes no room on the screen, by its own attributes. Style sheets are not read. */
export function isUndisplayed(tree: Tree, node: Node): boolean {
  return tree.has(node, 'hidden') || hasStyle(tree, node, /(?:^|[;\s])display\s*:\s*none/i);
}

function hasStyle(tree: Tree, node: Node, pattern: RegExp): boolean {
  const style = tree.attribute(node, 'style');
  return style !== undefined && pattern.test(style);
}

/** Whether a reader would not see an element. A body is hidden only until a script has run, so it counts as shown. */
export function isHidden(tree: Tree, node: Node): boolean {
  const name = tree.name(node);
  if (name === 'body' || name === 'html') return false;
  if ((name === 'td' || name === 'tr' || name === 'a') && !tree.hasAttributes(node)) return false;
  if (NEVER_SHOWN.has(name) || (name === 'dialog' && !tree.has(node, 'open'))) return true;
  if (!tree.hasAttributes(node)) return false;
  return isUndisplayed(tree, node) || hasStyle(tree, node, /(?:^|[;\s])visibility\s*:\s*(?:hidden|collapse)/i);
}

const INVISIBLE = /[\u00ad\u200b\ufeff]/g;
const UNTIDY = /^ | $| {2}|[^\S ]|[\u00ad\u200b]/;

/** Text on one line: any white space, no-break spaces too, becomes one space, and invisible break hints go. */
export function tidy(text: string): string {
  return UNTIDY.test(text) ? text.replace(INVISIBLE, '').replace(/\s+/g, ' ').trim() : text;
}

/** Text as it is compared with what a caller typed. */
export function folded(text: string): string {
  return tidy(text).normalize().toLowerCase();
}

/** What an element shows, on one line, with `lineBreak` in place of each <br> and between blocks. */
export function lineOf(tree: Tree, top: Node, lineBreak = ' '): string {
  // Most cells hold one text, perhaps within a link.
  let only = tree.first(top);
  while (only && !tree.next(only) && tree.first(only) && !isHidden(tree, only)) only = tree.first(only);
  if (only && !tree.next(only) && tree.name(only) === '#text') return tidy(tree.data(only));
  return partsOf(tree, top).join(lineBreak);
}

/** The lines that an element shows. `standIn` may give the text that takes the place of an element within it. */
export function partsOf(tree: Tree, top: Node, standIn?: (node: Node) => string | undefined): string[] {
  const lines: string[] = [];
  let line = '';
  const edge = (name: string) => {
    if (SET_APART.has(name)) line += ' ';
    else if (name === 'br' || BLOCKS.has(name) || PARAGRAPHS.has(name)) {
      lines.push(tidy(line));
      line = '';
    }
  };
  const enter = (node: Node) => {
    const name = tree.name(node);
    const text = name === '#text' ? tree.data(node) : standIn?.(node);
    if (text !== undefined) line += text;
    if (text !== undefined || isHidden(tree, node)) return false;
    edge(name);
    return true;
  };
  tree.walk(top, enter, (node) => edge(tree.name(node)));
  edge('br');
  return lines.filter(Boolean);
}

/** Every character below an element, shown or not. */
export function rawText(tree: Tree, top: Node): string {
  let text = '';
  tree.walk(top, (node) => {
    if (tree.name(node) === '#text') text += tree.data(node);
    return tree.name(node) !== 'script' && tree.name(node) !== 'template';
  });
  return text;
}

/** Collects lines. Breaks are only owed until more text comes, so that empty blocks leave no gaps. */
class LineCollector {
  readonly #done: string[] = [];
  #line = '';
  #verbatim = false;
  #gapOwed = false;

  add(text: string): void {
    this.#line += text;
  }

  addVerbatim(text: string): void {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) this.#push(this.#take());
      this.#line += part;
      this.#verbatim = true;
    }
  }

  end(gap: boolean): void {
    const line = this.#take();
    if (line) this.#push(line);
    this.#gapOwed ||= gap;
  }

  /** A <br>: a second one in a row leaves a gap. */
  break(): void {
    this.end(this.#line.trim() === '');
  }

  finish(): string[] {
    this.end(false);
    return this.#done.slice(this.#done.findIndex(Boolean), this.#done.findLastIndex(Boolean) + 1);
  }

  #take(): string {
    const line = this.#verbatim
      ? this.#line.replaceAll('\u00a0', ' ').trimEnd()
      : this.#line.split(NEXT_CELL).map(tidy).filter(Boolean).join('\t');
    this.#line = '';
    this.#verbatim = false;
    return line.includes(NEXT_CELL) ? line.replace(/\0+/g, '\t').trim() : line;
  }

  #push(line: string): void {
    if (this.#gapOwed && line && this.#done.at(-1)) this.#done.push('');
    this.#gapOwed = false;
    this.#done.push(line);
  }
}

/** The parser lets no NUL into a text, so it can stand for the edge of a cell. */
const NEXT_CELL = '\0';

/** The text of a cell that holds one line. A paragraph around it, as word processors write, does not break its row. */
function shortCell(tree: Tree, cell: Node): string | undefined {
  let framing = false;
  tree.walk(cell, (node) => {
    framing ||= FRAMING.has(tree.name(node));
    return !framing;
  });
  const parts = framing ? undefined : partsOf(tree, cell);
  return parts && parts.length < 2 ? (parts[0] ?? '') : undefined;
}

/** Whether a row is several cells that each hold one text, perhaps within a link. */
function isPlainRow(tree: Tree, row: Node): boolean {
  let filled = 0;
  for (let cell = tree.first(row); cell; cell = tree.next(cell)) {
    const child = tree.first(cell);
    const text = tree.name(child) === 'a' ? tree.first(child) : child;
    if (child && (tree.next(child) || tree.next(text) || tree.name(text) !== '#text')) return false;
    if (child && /\S/.test(tree.data(text))) filled++;
  }
  return filled > 1;
}

/**
 * The page as a text browser shows it: a line for each block or row, tabs between cells, <pre> as it is.
 * `bareLines` also keeps the lines that an old program prints straight into a body with no <br>. Without
 * `plainRows`, the rows of a table of data are left out, which is most of the work on a large page.
 */
export function readableLines(tree: Tree, { bareLines = false, plainRows = true } = {}): string[] {
  const [bare] = bareLines && tree.find(['br']).length === 0 ? tree.find(['body']) : [];
  const lines = new LineCollector();
  let preformatted = 0;
  const edge = (name: string, step: 1 | -1) => {
    if (name === 'td' || name === 'th') lines.add(NEXT_CELL);
    else if (SET_APART.has(name)) lines.add(' ');
    else if (BLOCKS.has(name) || PARAGRAPHS.has(name)) lines.end(PARAGRAPHS.has(name));
    if (PREFORMATTED.has(name)) preformatted += step;
  };
  const enter = (node: Node) => {
    const name = tree.name(node);
    if (name === '#text') {
      if (preformatted > 0 || tree.parent(node) === bare) lines.addVerbatim(tree.data(node));
      else lines.add(tree.data(node));
      return false;
    }
    if (isHidden(tree, node) || (!plainRows && name === 'tr' && isPlainRow(tree, node))) return false;
    const short = name === 'td' || name === 'th' ? shortCell(tree, node) : undefined;
    if (short !== undefined) {
      lines.add(NEXT_CELL + short + NEXT_CELL);
      return false;
    }
    if (name === 'br') lines.break();
    edge(name, 1);
    return true;
  };
  tree.walk(tree.root, enter, (node) => edge(tree.name(node), -1));
  return lines.finish();
}

/** The lines that match a pattern or hold a string, or all that are not empty. */
export function matchingLines(lines: string[], pattern?: RegExp | string): string[] {
  if (pattern === undefined) return lines.filter(Boolean);
  // Unlike `test`, `search` keeps no place from line to line when the pattern is global.
  return lines.filter(
    (line) => line && (pattern instanceof RegExp ? line.search(pattern) >= 0 : line.includes(pattern)),
  );
}
