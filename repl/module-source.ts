import { Script } from 'node:vm';
import { Edits } from './edits.js';
import { CodeError, parseModule, placesIn, stripTypes } from './syntax.js';
import { lowerUsing } from './using.js';

function hasUsing(): boolean {
  try {
    return Boolean(new Script('{ using nothing = null; }'));
  } catch {
    return false;
  }
}

/**
 * A script as the module that Node.js runs, with every line where it was. An error made in a socket's callback has no
 * frame of the script in its stack, so each `await` tells the runtime where it stands.
 */
export function moduleSource(source: string, url: string): string {
  try {
    const code = url.endsWith('js') ? source : stripTypes(source, { keepUnusedImports: false });
    const places = placesIn(parseModule(code));
    const edits = new Edits(code);
    if (!hasUsing()) lowerUsing(places, edits);
    for (const { node } of places) {
      const [hook, awaited] =
        node.type === 'ForOfStatement' && node.await
          ? ['each', node.right]
          : ['at', node.type === 'AwaitExpression' ? node.argument : undefined];
      // A function may be sent as text to a browser or a worker, where there is no runtime.
      const call = ` (globalThis.__legwork?.${hook} ?? ((value) => value))((`;
      if (awaited) edits.wrap(awaited, call, `), ${JSON.stringify(`${url}:${node.loc?.start.line}`)})`);
    }
    return edits.render();
  } catch (error) {
    // The stack is all that survives the way out of the loader's thread.
    if (error instanceof CodeError) error.stack = `SyntaxError: ${error.message}\n    at ${url}:${error.line}`;
    throw error;
  }
}
