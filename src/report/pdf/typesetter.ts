// Breaks styled text into lines, and draws them.
import { breakablePieces, type Measure } from '../../core/index.js';
import { type Alignment, plainText, type Span } from '../content/blocks.js';
import { COLORS, fill, type Page } from './strips.js';

export interface TextStyle {
  size: number;
  bold?: boolean | undefined;
  color?: string | undefined;
}

/** The part of a span that stands on one line. */
interface Run {
  span: Span;
  text: string;
  width: number;
}

export interface Line {
  runs: Run[];
  isRightToLeft: boolean;
}

/** The box that a line is drawn in. By default it starts at the side from which its script is read. */
export interface LineBox {
  left: number;
  top: number;
  width: number;
  alignment?: Alignment | undefined;
}

const LEADING = 1.4;
const MONOSPACE = '"DejaVu Sans Mono", Menlo, Consolas, "Liberation Mono"';
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}]/u;
/** Widths that were summed in another order differ by this much. */
const SLACK = 0.01;

export const lineHeight = ({ size }: TextStyle) => size * LEADING;

/** Ligatures would be copied and searched for as characters of their own, so that "office" could not be found. */
export function withoutLigatures(page: Page): Page {
  page.fontVariantLigatures = 'no-common-ligatures';
  return page;
}

export class Typesetter {
  readonly #measurer: Page;
  readonly #family: string;
  readonly #widths = new Map<string, Map<string, number>>();
  /** Every character beyond Latin-1 that has been set, for the check that some font has it. */
  readonly unusualCharacters = new Set<string>();

  constructor(measurer: Page, family: string) {
    this.#measurer = withoutLigatures(measurer);
    this.#family = family;
  }

  /** The width of the text if no line is broken, and that of its longest word. */
  extent(spans: readonly Span[], style: TextStyle): { whole: number; word: number } {
    let [whole, word] = [0, 0];
    for (const { runs } of this.lines(spans, style, Infinity)) {
      whole = Math.max(whole, widthOf(runs));
      for (const { span, text } of runs) {
        const measure = this.#measure(span, style);
        for (const piece of breakablePieces(text, Infinity, () => 0)) word = Math.max(word, measure(piece.trimEnd()));
      }
    }
    return { whole, word };
  }

  /** At least one line. Each is as wide as fits. */
  lines(spans: readonly Span[], style: TextStyle, width: number): Line[] {
    const plain = plainText(spans);
    for (const character of plain.match(/[^\0-\xff]/gu) ?? []) this.unusualCharacters.add(character);
    const isRightToLeft = RIGHT_TO_LEFT.test(plain);
    const lines: Run[][] = [[]];
    let used = 0;
    const breakLine = () => {
      lines.push([]);
      used = 0;
    };
    for (const span of spans) {
      const measure = this.#measure(span, style);
      for (const [at, text] of span.text.replaceAll('\t', '    ').split('\n').entries()) {
        if (at > 0) breakLine();
        for (const piece of text ? breakablePieces(text, width + SLACK, measure) : []) {
          const needed = measure(piece.trimEnd());
          if (used > 0 && needed > 0 && used + needed > width + SLACK) breakLine();
          const runs = lines.at(-1) ?? [];
          if (runs.at(-1)?.span !== span) runs.push({ span, text: '', width: 0 });
          const run = runs.at(-1) as Run;
          run.text += piece;
          run.width += measure(piece);
          used += measure(piece);
        }
      }
    }
    return lines.map((runs) => ({ runs: this.#withoutFinalSpace(runs, style), isRightToLeft }));
  }

  draw(page: Page, { runs, isRightToLeft }: Line, style: TextStyle, box: LineBox): void {
    const { top, alignment = isRightToLeft ? 'right' : 'left' } = box;
    const baseline = top + style.size * (LEADING / 2 + 0.34);
    let x = box.left + (box.width - widthOf(runs)) * { left: 0, center: 0.5, right: 1 }[alignment];
    Object.assign(page, { textAlign: 'left', textBaseline: 'alphabetic', direction: isRightToLeft ? 'rtl' : 'ltr' });
    for (const { span, text, width } of isRightToLeft ? runs.toReversed() : runs) {
      const color = span.link ? COLORS.link : (style.color ?? COLORS.ink);
      Object.assign(page, { font: this.#font(span, style), fillStyle: color });
      page.fillText(text, x, baseline);
      if (span.struck) fill(page, color, x, baseline - style.size * 0.3, width, 0.5);
      if (span.link) {
        fill(page, color, x, baseline + style.size * 0.12, width, 0.4);
        page.annotateLinkUrl(x, top, x + width, top + lineHeight(style), span.link);
      }
      x += width;
    }
    page.direction = 'ltr';
  }

  #withoutFinalSpace(runs: Run[], style: TextStyle): Run[] {
    const last = runs.at(-1);
    if (!last?.text.endsWith(' ')) return runs;
    const text = last.text.trimEnd();
    const space = this.#measure(last.span, style)(' ') * (last.text.length - text.length);
    return runs.with(-1, { ...last, text, width: last.width - space });
  }

  /** The bundled font has a medium weight and no bold. */
  #font({ bold, italic, code }: Span, style: TextStyle): string {
    const face = `${italic ? 'italic ' : ''}${bold || style.bold ? 500 : 400}`;
    return code
      ? `${face} ${style.size * 0.9}px ${MONOSPACE}, ${this.#family}`
      : `${face} ${style.size}px ${this.#family}`;
  }

  #measure(span: Span, style: TextStyle): Measure {
    const font = this.#font(span, style);
    const widths = this.#widths.get(font) ?? new Map<string, number>();
    this.#widths.set(font, widths);
    return (text) => {
      if (!widths.has(text)) {
        this.#measurer.font = font;
        widths.set(text, this.#measurer.measureText(text).width);
      }
      return widths.get(text) ?? 0;
    };
  }
}

const widthOf = (runs: readonly Run[]) => runs.reduce((sum, { width }) => sum + width, 0);
