// Turns Markdown into blocks. markdown-it parses it, with HTML switched off.
import { resolve } from 'node:path';
import type { Token } from 'markdown-it';
import { readBytes, type Warn } from '../../core/index.js';
import { type Alignment, type Block, type Grid, plainText, type Span, shownText } from './blocks.js';
import { followable, inlinePieces, inlineSpans, type PictureMention, quoted } from './markdown-inline.js';
import { pictureOf } from './pictures.js';

/** A token with those that stand between it and its closing one. */
interface Branch {
  token: Token;
  children: Branch[];
}

/** Where Markdown came from, and who hears of its faults. */
interface Source {
  folder: string;
  warn: Warn;
}

const DEEPEST = 100;
const EMBEDDED = /^data:[^,]*;base64,/i;
/** Two letters at least, or a Windows drive would be a scheme. */
const ELSEWHERE = /^(?:[a-z][a-z\d+.-]+:|\/\/)/i;

function treeOf(tokens: Token[]): Branch[] {
  const top: Branch[] = [];
  const open = [top];
  for (const token of tokens) {
    const branch = { token, children: [] };
    if (token.nesting < 0) open.pop();
    else open.at(-1)?.push(branch);
    if (token.nesting > 0) open.push(branch.children);
  }
  return top;
}

function fileNameOf(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

async function pictureBlock({ address, description }: PictureMention, { folder, warn }: Source): Promise<Block> {
  const isEmbedded = EMBEDDED.test(address);
  if (!isEmbedded && ELSEWHERE.test(address)) {
    warn(`The picture ${quoted(address)} is not fetched, and becomes a link; save it first, and name its file`);
    return { kind: 'paragraph', spans: [{ text: shownText(description || address), link: followable(address, warn) }] };
  }
  const name = fileNameOf(address);
  const bytes = isEmbedded ? Buffer.from(name.replace(EMBEDDED, ''), 'base64') : await readBytes(resolve(folder, name));
  return { kind: 'picture', picture: await pictureOf(bytes, quoted(name), description) };
}

/** A picture stands on a line of its own, so it parts its paragraph in two. */
async function paragraphBlocks(inline: Token | undefined, source: Source): Promise<Block[]> {
  const blocks: Block[] = [];
  let spans: Span[] = [];
  const endParagraph = () => {
    if (plainText(spans).trim() !== '') blocks.push({ kind: 'paragraph', spans });
    spans = [];
  };
  for (const piece of inlinePieces(inline, source.warn)) {
    if ('text' in piece) spans.push(piece);
    else {
      endParagraph();
      blocks.push(await pictureBlock(piece, source));
    }
  }
  endParagraph();
  return blocks;
}

function gridOf(sections: Branch[], warn: Warn): Grid {
  const [head = [], ...rows] = sections.flatMap(({ children }) => children).map(({ children }) => children);
  const cells = (row: Branch[]) => row.map(({ children }) => inlineSpans(children[0]?.token, warn));
  const alignmentOf = ({ token }: Branch) => /center|right/.exec(String(token.attrGet('style')))?.[0] ?? 'left';
  return { alignments: head.map(alignmentOf) as Alignment[], head: cells(head), rows: rows.map(cells) };
}

async function blocksOfBranch({ token, children }: Branch, source: Source): Promise<Block[]> {
  const inline = children[0]?.token;
  switch (token.type) {
    case 'heading_open':
      return [{ kind: 'heading', level: Number(token.tag.slice(1)), spans: inlineSpans(inline, source.warn) }];
    case 'bullet_list_open':
    case 'ordered_list_open': {
      const items: Block[][] = [];
      for (const item of children) items.push(await blocksOfBranches(item.children, source));
      return [
        { kind: 'list', firstNumber: token.tag === 'ol' ? Number(token.attrGet('start') ?? 1) : undefined, items },
      ];
    }
    case 'blockquote_open':
      return [{ kind: 'quote', blocks: await blocksOfBranches(children, source) }];
    case 'fence':
    case 'code_block':
      return [{ kind: 'code', text: shownText(token.content.replace(/\n$/, '')) }];
    case 'hr':
      return [{ kind: 'rule' }];
    case 'table_open':
      return [{ kind: 'grid', grid: gridOf(children, source.warn) }];
    default:
      return paragraphBlocks(inline, source);
  }
}

async function blocksOfBranches(branches: Branch[], source: Source): Promise<Block[]> {
  const blocks: Block[][] = [];
  for (const branch of branches) blocks.push(await blocksOfBranch(branch, source));
  return blocks.flat();
}

const cellCount = (line = '') => line.replace(/^[\s>]*\|?|(?<!\\)\|\s*$/g, '').split(/(?<!\\)\|/).length;

/** Markdown drops the cells of a row that has more than its table has headings. */
function warnOfExtraCells(tokens: Token[], lines: string[], warn: Warn): void {
  let headings = 0;
  for (const { type, map } of tokens) {
    if (type === 'table_open') headings = 0;
    if (type === 'th_open') headings++;
    const line = type === 'tr_open' && map && headings > 0 ? (lines[map[0]] ?? '') : '';
    if (line && cellCount(line) > headings) {
      warn(
        `The row ${quoted(line.trim())} has more cells than headings, and the rest are left out; write a | in a cell as \\|`,
      );
    }
  }
}

/** A line such as `[Note]: urgent` only defines a link's address, and is shown nowhere. */
function warnOfUnusedDefinitions(tokens: Token[], definitions: Record<string, { href: string }>, warn: Warn): void {
  const inline = tokens.flatMap(({ children }) => children ?? []);
  const used = new Set(inline.map((token) => token.attrGet('href') ?? token.attrGet('src')));
  for (const { href } of Object.values(definitions)) {
    if (!used.has(href)) warn(`The line that ends in ${quoted(href)} defines a link that is not used, and is left out`);
  }
}

/** The blocks of some Markdown, with the pictures that it names read from `folder`. */
export async function markdownBlocks(text: string, folder: string, warn: Warn): Promise<Block[]> {
  const { default: markdownIt } = await import('markdown-it');
  const parser = markdownIt({ html: false, linkify: true, maxNesting: DEEPEST });
  // A name such as notes.md is no address, though .md is a country's domain.
  parser.linkify.set({ fuzzyLink: false });
  // Escaped characters stay apart from the text around them, so that `\<br>` is not taken for a line break.
  parser.disable('text_join');
  const found = { references: {} };
  const tokens = parser.parse(text.replace(/^\ufeff/, ''), found);
  warnOfExtraCells(tokens, text.split(/\r\n?|\n/), warn);
  warnOfUnusedDefinitions(tokens, found.references, warn);
  if (tokens.some(({ level }) => level >= DEEPEST - 1)) warn('Markdown that is nested too deeply is left out');
  return blocksOfBranches(treeOf(tokens), { folder, warn });
}
