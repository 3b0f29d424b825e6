import { emailsOfLink, emailsOfScript, phoneOfLink } from '../../contacts/index.js';
import type { Node, Tree } from '../../html/tree.js';
import { isHidden, rawText } from '../../text.js';
import { NAME_KEY } from '../../words/labels.js';
import { listedNames } from '../names/find.js';
import { announcesPeople } from '../words/vocabulary.js';
import { labelCells } from './cells.js';
import { LineWriter } from './line-writer.js';
import { markMargins } from './margins.js';
import { MarkReader } from './marks.js';
import { Box, type Line, type Outline } from './model.js';

const tags = (list: string) => new Set(list.split(' '));

const UNREAD = tags(
  '#comment #doctype head title style template datalist noembed iframe rp rt svg audio video select textarea input',
);
const INLINE = tags(
  'a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd label mark meta nobr o:p q ruby s samp small span strike strong sub sup time tt u var wbr joomla-hidden-mail',
);
const RANKS = new Map([1, 2, 3, 4, 5, 6].map((rank) => [`h${rank}`, rank]));
const BOLD = tags('b strong th dt');
const SETS_APART = tags('a b strong em i small big cite label sup font');
const PREFORMATTED = tags('pre listing xmp plaintext');
const CONTACT_FIELDS = tags('Email Phone Fax Room');

const WRITES = /document\.write|\beval\(|fromCharCode|\batob\(/;
const LONGEST_WRITER = 4000;

/** A line may list several people. Commas also list the authors of a paper, so they count only under a heading about people. */
function piecesOfList({ text }: Line, above: Line | undefined): string[] | undefined {
  if (text.length < 30) return undefined;
  const isAnnounced =
    above !== undefined && text.includes(',') && above.text.length < 60 && announcesPeople(above.text);
  return (
    listedNames(text, / ?[|•·] /) ??
    (isAnnounced ? listedNames(text, /(?:[,;] (?:and |und |et )?| and | und | et )(?![^(]*\))/) : undefined)
  );
}

/** Walks a page once, making a box of each element and lines of its text. */
class OutlineReader {
  readonly #tree: Tree;
  readonly #marks: MarkReader;
  readonly #writer = new LineWriter(piecesOfList);
  readonly #boxes: Box[] = [];
  readonly #paths: Map<string, number>[] = [new Map()];
  #box: Box;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#marks = new MarkReader(tree);
    this.#box = new Box(tree.root, '#document', this.#marks.of(0, '#document'), undefined);
  }

  read(): Outline {
    const root = this.#box;
    this.#tree.walk(
      this.#tree.root,
      (node) => this.#enter(node),
      () => this.#leave(),
    );
    this.#writer.end();
    root.end = this.#writer.count;
    return { lines: this.#writer.lines, boxes: this.#boxes };
  }

  #enter(node: Node): boolean {
    const tree = this.#tree;
    const tag = tree.name(node);
    if (tag === '#text') this.#text(tree.data(node));
    else if (tag === 'br') this.#writer.open ? this.#writer.end() : this.#lineBreak();
    else if (tag === 'hr') this.#writer.gap();
    else if (tag === 'img') this.#picture(node);
    else if (tag === 'script') this.#script(node);
    else if (!UNREAD.has(tag)) return this.#open(node, tag);
    return false;
  }

  #lineBreak(): void {
    if (this.#writer.lines.at(-1)?.picture === undefined) this.#writer.gap();
  }

  #text(text: string): void {
    if (!PREFORMATTED.has(this.#box.block.tag)) {
      this.#writer.text(text, this.#box);
      return;
    }
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) this.#writer.open ? this.#writer.end() : this.#writer.gap();
      this.#writer.text(part.trim().replace(/\t+| {2,}/g, ' | '), this.#box);
    }
  }

  #picture(node: Node): void {
    const description = this.#tree.attribute(node, 'alt') ?? '';
    const standsForAt =
      this.#writer.open &&
      (/^\W?(?:@|at)\W?$/i.test(description) ||
        /\bat(?:mark|sign)?\.\w+$/i.test(this.#tree.attribute(node, 'src') ?? ''));
    if (standsForAt) this.#writer.text('@', this.#box);
    else this.#writer.picture(description, this.#box);
  }

  #script(node: Node): void {
    if (/json/i.test(this.#tree.attribute(node, 'type') ?? '')) return;
    const source = rawText(this.#tree, node);
    // A script that holds records is data, whose addresses are not those of the place where it stands.
    const emails = NAME_KEY.test(source) ? [] : emailsOfScript(source);
    if (emails.length > 0) this.#writer.contacts(this.#box, emails);
    else if (source.length < LONGEST_WRITER && WRITES.test(source)) this.#writer.script(this.#box);
  }

  #open(node: Node, tag: string): boolean {
    const tree = this.#tree;
    const writer = this.#writer;
    const marks = this.#marks.of(node, tag);
    const parent = this.#box;
    const inline = INLINE.has(tag);
    const hidden = tree.hasAttributes(node) && isHidden(tree, node);
    // Text hidden in the middle of a line is a decoy for harvesters or a sorting key; a hidden block is folded away.
    const isFootnote = tag === 'sup' && /^[\d*†,) ]+$/.test(rawText(tree, node));
    if (marks.filler || isFootnote || (hidden && inline && writer.open && tag !== 'a')) return false;

    const box = new Box(node, tag, marks, parent);
    box.hidden = parent.hidden || hidden;
    box.rank = RANKS.get(tag) ?? parent.rank;
    box.bold = BOLD.has(tag) || (parent.bold && tag !== 'table');
    box.href = tag === 'a' ? tree.attribute(node, 'href') : parent.href;
    if (inline) {
      box.block = parent.block;
      box.path = parent.path;
      // Word processors cut a sentence into spans at random, but give each a style.
      const isBareSpan = tag === 'span' && !tree.hasAttributes(node);
      if (!SETS_APART.has(tag) && !marks.classed && !isBareSpan) box.phrase = parent.phrase;
      if (this.#repeatsOpening(box)) writer.end();
    } else {
      box.path = this.#pathOf(parent.path, tag);
      writer.end();
    }
    box.start = writer.open ? writer.count - 1 : writer.count;
    this.#boxes.push(box);
    this.#box = box;
    return true;
  }

  /** Whether an inline element is like the one that began the line, as each of a run of links or inline cards is. */
  #repeatsOpening(box: Box): boolean {
    const line = this.#writer.open;
    if (!line || !(box.tag === 'a' || box.marks.person)) return false;
    const first = line.box.within(4, (above) => above.parent === box.parent);
    if (first?.marks.kind !== box.marks.kind) return false;
    return first.href === undefined || first.href !== box.href;
  }

  #pathOf(above: number, tag: string): number {
    const below = this.#paths[above];
    let path = below?.get(tag);
    if (path === undefined) {
      path = this.#paths.push(new Map()) - 1;
      below?.set(tag, path);
    }
    return path;
  }

  #leave(): void {
    const box = this.#box;
    const writer = this.#writer;
    const tree = this.#tree;
    if (tree.hasAttributes(box.node)) {
      const { field } = box.marks;
      const content = box.tag === 'meta' ? tree.attribute(box.node, 'content') : undefined;
      if (content && field) {
        writer.end();
        writer.text(content, box);
        writer.end();
      }
      const emails = emailsOfLink(tree, box.node);
      const phone = box.tag === 'a' ? phoneOfLink(box.href ?? '') : undefined;
      if (emails.length > 0 || phone) writer.contacts(box, emails, phone);
      else if (field && CONTACT_FIELDS.has(field) && box.block !== box && !tree.first(box.node)) writer.icon(field);
    }
    if (box.block === box) {
      writer.end();
      if (box.tag === 'p' && box.start === writer.count) writer.gap();
    }
    box.end = writer.count;
    this.#box = box.parent ?? box;
    writer.rise(this.#box.depth);
  }
}

/** Reads a page as lines, with its margins and the headings of its tables. */
export function outlineOf(tree: Tree): Outline {
  const outline = new OutlineReader(tree).read();
  markMargins(outline);
  labelCells(tree, outline);
  return outline;
}
