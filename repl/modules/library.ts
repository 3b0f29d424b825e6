// Reading the whole library takes several times as long as starting Node.js, so a folder is read when it is named.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { builtFile } from './built-files.js';

const require = createRequire(builtFile('index.js'));

/** The folder of each public name, as scripts/build/repl-help.mjs found it. */
const FOLDERS = new Map<string, string>(JSON.parse(readFileSync(builtFile('names.json'), 'utf8')));

const pathOf = (name: string) => `../src/${FOLDERS.get(name)}/index.js`;

export const LIBRARY_NAMES = [...FOLDERS.keys()];

export function libraryValue(name: string): unknown {
  return require(pathOf(name))[name];
}

/** Reads the folders that code names before it runs: `require` fails on a module that an `import()` is still reading. */
export async function loadNamedIn(code: string): Promise<void> {
  const words = code.match(/(?<![\w$.])[a-z]\w*/gi) ?? [];
  const paths = new Set(words.filter((word) => FOLDERS.has(word)).map(pathOf));
  await Promise.all([...paths].map((path) => import(builtFile(path).href)));
}
