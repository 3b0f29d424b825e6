// The build replaces this module with one that holds the fonts themselves, so that a bundler carries them along.
// Import it with `await import()`, and keep its name.
import { readFileSync } from 'node:fs';

/** The bytes of one of the .ttf files in assets/. */
export function fontFile(name: string): Buffer {
  return readFileSync(new URL(`../../assets/${name}`, import.meta.url));
}
