// What a document needs to set its text as charts do. src/report uses it; `legwork` itself does not export it.
import { fontFamily, loadSkia } from './libraries.js';
import { missingGlyphs, missingGlyphsNote } from './render/glyphs.js';

/** The canvas package with the bundled font registered, that font's CSS family, and the check for missing characters. */
export async function loadTypesetting() {
  return { skia: await loadSkia(), fontFamily, missingGlyphs, missingGlyphsNote };
}
