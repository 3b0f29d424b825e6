// Writes the module that stands in for src/drawing/font-files.ts, with the fonts in it, so that a bundler carries them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

export function writeFonts() {
  const files = readdirSync('assets').filter((file) => file.endsWith('.ttf'));
  const fonts = Object.fromEntries(files.map((file) => [file, readFileSync(`assets/${file}`, 'base64')]));
  const code = [
    '/*! Includes the Roboto font, under the Apache License 2.0. */',
    `const FONTS = ${JSON.stringify(fonts)};`,
    "export const fontFile = (name) => Buffer.from(FONTS[name], 'base64');",
  ];
  writeFileSync('dist/src/drawing/font-files.js', `${code.join('\n')}\n`);
}
