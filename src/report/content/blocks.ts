// What a report holds, whichever form it is written in. All text here is plain: each writer escapes it for itself.
import type { Chart } from '../../charts/index.js';
import { printable } from '../../core/index.js';
import type { Table } from '../../tables/index.js';

/** Text in one style. A line end in it breaks the line. */
export interface Span {
  text: string;
  bold?: boolean | undefined;
  italic?: boolean | undefined;
  struck?: boolean | undefined;
  code?: boolean | undefined;
  link?: string | undefined;
}

export type Alignment = 'left' | 'center' | 'right';

/** A table whose cells are styled text, as Markdown's are. */
export interface Grid {
  alignments: Alignment[];
  head: Span[][];
  rows: Span[][][];
}

export interface Picture {
  bytes: Buffer;
  /** Such as `image/png`. */
  type: string;
  /** What messages call it. */
  name: string;
  /** What it shows, for a reader who cannot see it. */
  description: string;
  /** In the pixels of a screen. A PNG that was drawn at twice the scale has twice as many. */
  width: number;
  height: number;
}

export type Block =
  | { kind: 'heading'; level: number; spans: Span[] }
  | { kind: 'paragraph'; spans: Span[] }
  | { kind: 'list'; firstNumber: number | undefined; items: Block[][] }
  | { kind: 'quote'; blocks: Block[] }
  | { kind: 'code'; text: string }
  | { kind: 'rule' }
  | { kind: 'grid'; grid: Grid }
  | { kind: 'table'; table: Table }
  | { kind: 'chart'; chart: Chart }
  | { kind: 'picture'; picture: Picture };

export interface Content {
  title: string | undefined;
  subtitle: string | undefined;
  blocks: Block[];
}

/** What stands under the headings of a table that has no rows. */
export const NO_ROWS = 'No rows.';

export const plainText = (spans: readonly Span[]) => spans.map(({ text }) => text).join('');

/** Text with one kind of line end, and with its control characters spelt out. */
export const shownText = (text: string) => printable(text.replace(/\r\n?/g, '\n')).replace(/\p{Cs}/gu, '\ufffd');

/** The title, or else the first heading. */
export function nameOf({ title, blocks }: Content): string {
  const heading = blocks.find((block) => block.kind === 'heading');
  return shownText(title || plainText(heading?.spans ?? []))
    .replace(/\s+/g, ' ')
    .trim();
}
