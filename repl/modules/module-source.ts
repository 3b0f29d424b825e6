import { Script } from 'node:vm';
import { Edits } from '../syntax/edits.js';
import { lowerUsing } from '../syntax/lower-using.js';
import { notePlaces } from '../syntax/note-places.js';
import { CodeError, nodesIn, parseModule, stripTypes } from '../syntax/parse.js';

function hasUsing(): boolean {
  try {
    return Boolean(new Script('{ using nothing = null; }'));
  } catch {
    return false;
  }
}

/** A script as the module that Node.js runs, with every line where it was. */
export function moduleSource(source: string, url: string): string {
  try {
    const code = url.endsWith('js') ? source : stripTypes(source, { keepUnusedImports: false });
    const nodes = nodesIn(parseModule(code));
    const edits = new Edits(code);
    if (!hasUsing()) lowerUsing(nodes, edits);
    notePlaces(nodes, edits, url);
    return edits.render();
  } catch (error) {
    // The stack is all that survives the way out of the loader's thread.
    if (error instanceof CodeError) error.stack = `SyntaxError: ${error.message}\n    at ${url}:${error.line}`;
    throw error;
  }
}
