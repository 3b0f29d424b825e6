// Where in the user's own code an error came from.
import { fileURLToPath } from 'node:url';
import { builtFile } from '../modules/built-files.js';

export interface ErrorPlace {
  /** A path, or the name of an entry. */
  file: string;
  line: number;
  /** It is from the stack, and so a line of the code as it was compiled. */
  isFrame: boolean;
}

/** With its number, the name that an entry has in a stack. */
export const ENTRY_FILE = 'repl-entry-';

const FRAME = new RegExp(
  String.raw`(?:^|\(|\bat (?:async )?)((?:file://|/|[A-Z]:\\|${ENTRY_FILE})[^<\n]*?):(\d+)(?::\d+)?\)?$`,
  'gm',
);
/** Legwork as it is built, and as source maps name it. */
const OWN_FOLDERS = ['../', '../../src/', '../../repl/'].map((folder) => fileURLToPath(builtFile(folder)));

const notedPlaces = new WeakMap<object, string>();
/** A string or number that is thrown cannot be a key above. */
let lastPrimitive: { value: unknown; place: string } | undefined;

/** Remembers the `file:line` at which an error or a promise was first seen. */
export function notePlace(thing: unknown, place: string | undefined): void {
  if (!place || placeNoted(thing)) return;
  if (thing instanceof Object) notedPlaces.set(thing, place);
  else lastPrimitive = { value: thing, place };
}

/** The `file:line` of the innermost `await` or `throw` that an error passed through, or of the call that began a promise. */
export function placeNoted(thing: unknown): string | undefined {
  if (thing instanceof Object) return notedPlaces.get(thing);
  return lastPrimitive?.value === thing ? lastPrimitive?.place : undefined;
}

/** Notes a `throw`. Two equal strings are two failures, so the later one's place counts. */
export function noteThrow(thing: unknown, place: string): unknown {
  lastPrimitive = undefined;
  notePlace(thing, place);
  return thing;
}

function firstPlaceIn(text: string, isFrame: boolean): ErrorPlace | undefined {
  for (const [, name = '', line] of text.matchAll(FRAME)) {
    const file = name.startsWith('file:') && URL.canParse(name) ? fileURLToPath(name) : name;
    const isUsers = !OWN_FOLDERS.some((folder) => file.startsWith(folder)) && !/[\\/]node_modules[\\/]/.test(file);
    if (isUsers) return { file, line: Number(line), isFrame };
  }
  return undefined;
}

/** The innermost place in the user's own files or entries that an error came through. */
export function userPlaceOf(error: unknown): ErrorPlace | undefined {
  const stack = error instanceof Error ? String(error.stack).replace(error.message, '') : '';
  return firstPlaceIn(stack, true) ?? firstPlaceIn(placeNoted(error) ?? '', false);
}
