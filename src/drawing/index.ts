// The canvas and the font that charts and reports share. The package does not export this folder.
export { missingGlyphs, missingGlyphsNote } from './glyphs.js';
export { type Context, fontFamily, loadSkia } from './skia.js';
