import type { Warn } from '../../core/index.js';
import type { Context } from '../libraries.js';

/** No font has this code point, so it is drawn as the box that stands for any missing character. */
const NEVER_DRAWN = '\u{10fffd}';
const LISTED = 5;

/** Warns of the characters that neither the chart's font nor any installed one can draw. */
export function checkGlyphs(context: Context, font: string, texts: readonly string[], warn: Warn): void {
  const unusual = new Set(texts.join('').match(/[^\0-\xff\p{Default_Ignorable_Code_Point}\s]/gu));
  if (unusual.size === 0) return;
  context.font = font;
  const outline = (character: string) => {
    const box = context.measureText(character);
    return `${box.width} ${box.actualBoundingBoxAscent} ${box.actualBoundingBoxDescent} ${box.actualBoundingBoxRight}`;
  };
  const box = outline(NEVER_DRAWN);
  const missing = [...unusual].filter((character) => outline(character) === box);
  if (missing.length === 0) return;
  const more = missing.length > LISTED ? ` and ${missing.length - LISTED} more` : '';
  warn(
    `No font on this machine has ${missing.slice(0, LISTED).join(' ')}${more}, so the chart shows boxes instead; ` +
      "install one that does, such as Debian's fonts-noto-core, fonts-noto-cjk or fonts-noto-color-emoji",
  );
}
