// A PDF is laid out as one long column of strips, such as lines and rows, which is then cut into pages between them.
import type { SKRSContext2D } from '@napi-rs/canvas';

export type Page = SKRSContext2D;

export const COLORS = {
  ink: '#1b1f24',
  quiet: '#5f6873',
  link: '#0067a3',
  shade: '#f4f5f7',
  faintRule: '#e0e3e7',
  rule: '#868e98',
};

/** Where strips may stand, in points. `height` is that of a whole page between its margins. */
export interface Frame {
  left: number;
  width: number;
  height: number;
}

/** Something that is never cut by the end of a page. */
export interface Strip {
  height: number;
  /** The gap above it, which the top of a page swallows. */
  spaceAbove?: number | undefined;
  /** It does not end a page, as a heading must not. */
  keepsWithNext?: boolean | undefined;
  /** What stands above it if it begins a page, as a table's headings do. */
  heading?: Strip | undefined;
  draw(page: Page, top: number): void | Promise<void>;
}

export interface PlacedStrip {
  strip: Strip;
  top: number;
}

export function fill(page: Page, color: string, left: number, top: number, width: number, height: number): void {
  page.fillStyle = color;
  page.fillRect(left, top, width, height);
}

/** The strips with at least this gap above the first. */
export function spaced(strips: Strip[], space: number): Strip[] {
  return strips.map((strip, at) =>
    at === 0 ? { ...strip, spaceAbove: Math.max(space, strip.spaceAbove ?? 0) } : strip,
  );
}

/** A strip that draws something more, under what it drew before. */
export function decorated(strip: Strip, more: (page: Page, top: number) => void): Strip {
  return {
    ...strip,
    draw(page, top) {
      more(page, top);
      return strip.draw(page, top);
    },
  };
}

/** The height of a strip and of those that it keeps with, or of itself alone if no page could hold them all. */
function heightKept(strips: Strip[], first: number, pageHeight: number): number {
  const own = strips[first]?.height ?? 0;
  let height = own;
  for (let at = first; strips[at]?.keepsWithNext && height <= pageHeight; at++) {
    height += (strips[at + 1]?.spaceAbove ?? 0) + (strips[at + 1]?.height ?? 0);
  }
  return height <= pageHeight ? height : own;
}

/** Cuts the column into pages. Each `top` counts from the upper margin. */
export function paginate(strips: Strip[], pageHeight: number): PlacedStrip[][] {
  let page: PlacedStrip[] = [];
  const pages = [page];
  let used = 0;
  const place = (strip: Strip) => {
    const top = page.length === 0 ? 0 : used + (strip.spaceAbove ?? 0);
    page.push({ strip, top });
    used = top + strip.height;
  };
  for (const [at, strip] of strips.entries()) {
    if (page.length > 0 && used + (strip.spaceAbove ?? 0) + heightKept(strips, at, pageHeight) > pageHeight) {
      page = [];
      pages.push(page);
      if (strip.heading) place(strip.heading);
    }
    place(strip);
  }
  return pages;
}
