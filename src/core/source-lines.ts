// Node.js follows source maps only under --enable-source-maps, which reads them all at start-up. Here the map of one of
// Legwork's built files is read when a stack that passes through it is first looked at.
import type { SourceMap } from 'node:module';

/** Where this module stands in a build. In the sources, in a user's bundle or under that flag it stands elsewhere. */
const OWN_FRAME = /^\s+at .*?\((.+[/\\]dist[/\\])src[/\\](?:core[/\\]index\.js|cli[/\\][\w-]+\.cjs):\d+:\d+\)$/m;

const maps = new Map<string, SourceMap | undefined>();

const toPath = (place: string) =>
  place.startsWith('file:') ? process.getBuiltinModule('node:url').fileURLToPath(place) : place;

/** Matches a place in one of Legwork's built files, by URL or by path. */
function builtPlaces(): RegExp | undefined {
  const dist = OWN_FRAME.exec(String(new Error().stack))?.[1];
  if (!dist) return undefined;
  const forms = [process.getBuiltinModule('node:url').pathToFileURL(toPath(dist)).href, toPath(dist)];
  const folder = forms.map((form) => form.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|');
  return new RegExp(String.raw`((?:${folder})[\w/\\-]+\.c?js):(\d+):(\d+)`, 'g');
}

function readMap(file: string): SourceMap | undefined {
  try {
    const text = process.getBuiltinModule('node:fs').readFileSync(`${file}.map`, 'utf8');
    return new (process.getBuiltinModule('node:module').SourceMap)(JSON.parse(text));
  } catch {
    // Some deployments strip maps. The built place is then the best that there is.
    return undefined;
  }
}

function sourcePlace(file: string, line: number, column: number): string | undefined {
  if (!maps.has(file)) maps.set(file, readMap(file));
  const entry = maps.get(file)?.findEntry(line - 1, column - 1);
  if (!entry || !('originalSource' in entry)) return undefined;
  const source = process.getBuiltinModule('node:path').resolve(file, '..', entry.originalSource);
  return `${source}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
}

/** A text that holds stacks, with each place in Legwork's built files changed to its TypeScript file and line. */
export function withSourceLines(text: string): string {
  const places = builtPlaces();
  if (!places) return text;
  return text.replace(places, (built, file, line, column) => sourcePlace(toPath(file), +line, +column) ?? built);
}

const builtStacks = new WeakMap<Error, string | undefined>();

/** Has an error's `stack` name the TypeScript lines, at no cost until it is read. It can still be assigned. */
export function mapStackOnReading(error: Error): void {
  builtStacks.set(error, error.stack);
  Object.defineProperty(error, 'stack', {
    configurable: true,
    get() {
      const stack = builtStacks.get(error);
      return typeof stack === 'string' ? withSourceLines(stack) : stack;
    },
    set: (stack) => builtStacks.set(error, stack),
  });
}

/** An error's stack as V8 made it, which takes no source map to read. */
export function builtStack(error: Error): string {
  return builtStacks.get(error) ?? error.stack ?? '';
}
