// The text within a paragraph, a heading or a cell of Markdown.
import type { Token } from 'markdown-it';
import { printableLine, type Warn } from '../../core/index.js';
import { type Span, shownText } from './blocks.js';

/** A picture that Markdown names, not yet read. */
export interface PictureMention {
  address: string;
  description: string;
}

const STYLES: Record<string, 'bold' | 'italic' | 'struck'> = { strong: 'bold', em: 'italic', s: 'struck' };
const LINK = /^(?:https?:\/\/|mailto:|tel:)/i;
/** The only way to break a line within a cell. */
const LINE_BREAK = /<br ?\/?>/gi;
const TAG = /<\/[a-z][\w-]*>|<(?:img|hr|!--)[\s/>]/i;

/** An address as a message quotes it. */
export const quoted = (address: string) =>
  `"${printableLine(address.length > 60 ? `${address.slice(0, 60)}…` : address)}"`;

/** The address, if it leads somewhere for whoever is sent the report. */
export function followable(address: string, warn: Warn): string | undefined {
  if (LINK.test(address)) return address;
  warn(`The link to ${quoted(address)} is shown as plain text, since a report links only to the web, mail and phones`);
  return undefined;
}

const descriptionOf = (image: Token) => (image.children ?? []).map(({ content }) => content || '').join('');

/** The spans and pictures of one of markdown-it's inline tokens. */
export function inlinePieces(inline: Token | undefined, warn: Warn): (Span | PictureMention)[] {
  const depths = { bold: 0, italic: 0, struck: 0 };
  let link: string | undefined;
  const span = (text: string): Span => ({
    text: shownText(text),
    bold: depths.bold > 0,
    italic: depths.italic > 0,
    struck: depths.struck > 0,
    link,
  });
  return (inline?.children ?? []).flatMap((token): (Span | PictureMention)[] => {
    const { type, tag, nesting, content } = token;
    const style = STYLES[tag];
    if (style) depths[style] += nesting;
    else if (tag === 'a') link = nesting > 0 ? followable(String(token.attrGet('href')), warn) : undefined;
    else if (type === 'image') return [{ address: String(token.attrGet('src')), description: descriptionOf(token) }];
    else if (type === 'code_inline') return [{ ...span(content), code: true }];
    else if (type === 'softbreak' || type === 'hardbreak') return [span(type === 'softbreak' ? ' ' : '\n')];
    else if (content) {
      if (TAG.test(content)) warn('HTML within Markdown is shown as text');
      return [span(content.replace(LINE_BREAK, '\n'))];
    }
    return [];
  });
}

/** As `inlinePieces`, where no picture can stand. */
export function inlineSpans(inline: Token | undefined, warn: Warn): Span[] {
  return inlinePieces(inline, warn).map((piece) => {
    if ('text' in piece) return piece;
    warn(`The picture ${quoted(piece.address)} stands in a heading or a cell, so only its description is shown`);
    return { text: shownText(piece.description) };
  });
}
