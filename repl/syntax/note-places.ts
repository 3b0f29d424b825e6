import type { Edits, Span } from './edits.js';
import type { LocatedNode } from './parse.js';

type Hook = 'each' | 'at' | 'atTop' | 'begun' | 'held' | 'thrown';

/** The runtime's hook for what may fail here with no frame in its stack, and the expression to hand to it. */
function hookFor({ node, topLevel }: LocatedNode): [hook: Hook, value: Span] | undefined {
  if (node.type === 'ForOfStatement' && node.await) return ['each', node.right];
  if (node.type === 'AwaitExpression') return [topLevel ? 'atTop' : 'at', node.argument];
  if (node.type === 'ThrowStatement' && node.argument.type !== 'NewExpression') return ['thrown', node.argument];
  if (node.type === 'VariableDeclarator' && topLevel && node.init?.type === 'CallExpression')
    return ['held', node.init];
  if (node.type !== 'ExpressionStatement' || !topLevel) return undefined;
  const { expression } = node;
  const call =
    expression.type === 'UnaryExpression' && expression.operator === 'void' ? expression.argument : expression;
  return call.type === 'CallExpression' ? ['begun', call] : undefined;
}

/**
 * An error made in a callback of Node.js has no frame of the user's code in its stack, and a thrown string has no stack.
 * So each `await` and `throw`, and each call at the top that lacks an `await`, tells the runtime where it stands.
 */
export function notePlaces(nodes: LocatedNode[], edits: Edits, file: string): void {
  for (const located of nodes) {
    const [hook, value] = hookFor(located) ?? [];
    if (!value) continue;
    // A function may be sent as text to a browser or a worker, where there is no runtime.
    const call = `${hook === 'begun' ? ' void' : ''} (globalThis.__legwork?.${hook} ?? ((value) => value))((`;
    edits.wrap(value, call, `), ${JSON.stringify(`${file}:${located.node.loc?.start.line}`)})`);
  }
}
