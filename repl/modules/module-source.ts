import { Script } from 'node:vm';
import { Edits, type Span } from '../syntax/edits.js';
import { lowerUsing } from '../syntax/lower-using.js';
import { CodeError, type LocatedNode, nodesIn, parseModule, stripTypes } from '../syntax/parse.js';

function hasUsing(): boolean {
  try {
    return Boolean(new Script('{ using nothing = null; }'));
  } catch {
    return false;
  }
}

/** The runtime's hook for what may fail here later, and the expression to hand to it. */
function watched({ node, topLevel }: LocatedNode): [hook: string, value: Span] | undefined {
  if (node.type === 'ForOfStatement' && node.await) return ['each', node.right];
  if (node.type === 'AwaitExpression') return ['at', node.argument];
  const isCall = node.type === 'ExpressionStatement' && node.expression.type === 'CallExpression';
  return isCall && topLevel ? ['begun', node.expression] : undefined;
}

/**
 * A script as the module that Node.js runs, with every line where it was. An error made in a socket's callback has no
 * frame of the script in its stack, so each `await`, and each call at the top that lacks one,
 * tells the runtime where it stands.
 */
export function moduleSource(source: string, url: string): string {
  try {
    const code = url.endsWith('js') ? source : stripTypes(source, { keepUnusedImports: false });
    const nodes = nodesIn(parseModule(code));
    const edits = new Edits(code);
    if (!hasUsing()) lowerUsing(nodes, edits);
    for (const place of nodes) {
      const [hook, value] = watched(place) ?? [];
      if (!value) continue;
      // A function may be sent as text to a browser or a worker, where there is no runtime.
      const call = `${hook === 'begun' ? ' void' : ''} (globalThis.__legwork?.${hook} ?? ((value) => value))((`;
      edits.wrap(value, call, `), ${JSON.stringify(`${url}:${place.node.loc?.start.line}`)})`);
    }
    return edits.render();
  } catch (error) {
    // The stack is all that survives the way out of the loader's thread.
    if (error instanceof CodeError) error.stack = `SyntaxError: ${error.message}\n    at ${url}:${error.line}`;
    throw error;
  }
}
