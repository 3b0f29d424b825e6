import type { Context } from './skia.js';

/** No font has this code point, so it is drawn as the box that stands for any missing character. */
const NEVER_DRAWN = '\u{10fffd}';
const LISTED = 5;

/** The characters of a text that neither the fonts of this family nor any installed one can draw. */
export function missingGlyphs(context: Context, family: string, text: string): string[] {
  const unusual = new Set(text.match(/[^\0-\xff\p{Default_Ignorable_Code_Point}\s]/gu));
  if (unusual.size === 0) return [];
  // At a large size, no two glyphs have the same box by rounding.
  context.font = `200px ${family}`;
  const outline = (character: string) => {
    const box = context.measureText(character);
    return `${box.width} ${box.actualBoundingBoxAscent} ${box.actualBoundingBoxDescent} ${box.actualBoundingBoxRight}`;
  };
  const box = outline(NEVER_DRAWN);
  return [...unusual].filter((character) => outline(character) === box);
}

/** What to warn of, where a picture or a document, as `what` says, lacks these characters. */
export function missingGlyphsNote(missing: readonly string[], what: string): string {
  const more = missing.length > LISTED ? ` and ${missing.length - LISTED} more` : '';
  return (
    `No font on this machine has ${missing.slice(0, LISTED).join(' ')}${more}, so the ${what} shows boxes instead; ` +
    "install one that does, such as Debian's fonts-noto-core, fonts-noto-cjk or fonts-noto-color-emoji"
  );
}
