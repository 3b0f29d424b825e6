import type { Edits } from './edits.js';
import type { LocatedNode } from './parse.js';

/**
 * Rewrites `using` and `await using`, which Node.js 20 lacks, without moving a line. In a block, the rest of the block
 * goes into a `try`. At the top, where imports may follow, the value is handed to the runtime to dispose of at the end.
 */
export function lowerUsing(nodes: LocatedNode[], edits: Edits): void {
  for (const { node, parent } of nodes) {
    if (node.type !== 'VariableDeclaration' || !node.kind.endsWith('using')) continue;
    if (parent?.type !== 'Program' && parent?.type !== 'BlockStatement') continue;
    edits.replace({ start: node.start, end: node.start + node.kind.length }, 'const');
    for (const [index, { id, init, end }] of node.declarations.entries()) {
      if (id.type !== 'Identifier' || !init) continue;
      if (parent.type === 'Program') {
        edits.wrap(init, '__legwork.use((', '))');
        continue;
      }
      const dispose =
        node.kind === 'using'
          ? `${id.name}?.[Symbol.dispose]()`
          : `await (${id.name}?.[Symbol.asyncDispose] ?? ${id.name}?.[Symbol.dispose])?.call(${id.name})`;
      const next = node.declarations[index + 1];
      if (next) edits.replace({ start: end, end: next.start }, '; ');
      const rest = { start: next?.start ?? node.end, end: parent.end - 1 };
      if (rest.start === rest.end) edits.replace({ start: rest.end, end: parent.end }, `; ${dispose}; }`);
      else edits.wrap(rest, next ? 'try { const ' : '; try {', `} finally { ${dispose}; }`);
    }
  }
}
