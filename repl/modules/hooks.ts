// Module hooks: `legwork` is this installation wherever the script stands, and TypeScript loads.
// Node.js 20 runs them in a thread of their own, where `next` returns a promise; newer versions call them in line.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { builtFile } from './built-files.js';

const require = createRequire(import.meta.url);
/** A module of this name, in any folder, imports from that folder. */
export const IMPORTER = '.legwork-importer.mjs';

/** Modules whose source is already made, by URL. */
let ready: Record<string, string> = {};

export function initialize(sources: Record<string, string>): void {
  ready = sources;
}

function readySource(url: string): string | undefined {
  if (url.startsWith('file:') && url.endsWith(`/${IMPORTER}`)) {
    return 'export const load = (name, options) => import(name, options);';
  }
  return Object.hasOwn(ready, url) ? ready[url] : undefined;
}

/** TypeScript has `./util.js` and `./util` stand for `./util.ts`. */
function typeScriptTwin(specifier: string, parent: string | undefined): string | undefined {
  if (!/^\.\.?\//.test(specifier) || !parent?.startsWith('file:') || existsSync(new URL(specifier, parent))) return;
  const twin = new URL(specifier.replace(/(?:\.(m?)js)?$/, '.$1ts'), parent);
  return existsSync(twin) ? twin.href : undefined;
}

interface Context {
  parentURL?: string | undefined;
}

export function resolve(specifier: string, context: Context, next: (specifier: string, context: Context) => unknown) {
  if (readySource(specifier) !== undefined) return { url: specifier, shortCircuit: true };
  const own = /^legwork(\/\w+)?$/.exec(specifier);
  const index = own && builtFile(`../src${own[1] ?? ''}/index.js`);
  if (index && existsSync(index)) return { url: index.href, shortCircuit: true };
  return next(typeScriptTwin(specifier, context.parentURL) ?? specifier, context);
}

export function load(url: string, context: Context, next: (url: string, context: Context) => unknown) {
  let source = readySource(url);
  if (source === undefined && /^file:[^?#]*\.m?ts([?#]|$)/.test(url)) {
    const { moduleSource } = require('./module-source.js') as typeof import('./module-source.js');
    source = moduleSource(readFileSync(new URL(url), 'utf8'), url);
  }
  return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
}
