import type { AnyNode } from 'acorn';
import type { Span } from './edits.js';
import type { Entry } from './entry.js';
import { identifiersIn, type LocatedNode } from './parse.js';

/** The patterns to which a node gives values. Where their variables are local, also the span in which they live. */
function targetsOf(
  { node, parent }: LocatedNode,
  entry: Entry,
): [patterns: (AnyNode | null | undefined)[], scope?: Span] {
  if (node.type === 'VariableDeclaration') {
    const isLocal = !entry.declarations.some((declaration) => declaration.node === node);
    const patterns = node.declarations.map(({ id }) => id);
    return isLocal && parent ? [patterns, parent] : [patterns];
  }
  if (node.type === 'CatchClause') return [[node.param], node];
  if ('params' in node) return [node.params, node];
  if (node.type === 'Identifier' && parent && 'id' in parent && parent.id === node) return [[node]];
  if (node.type === 'AssignmentExpression' && node.operator === '=') return [[node.left]];
  return [node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local) : []];
}

/** The session's variables whose values an entry reads. A parameter or a block's variable of the same name is not one. */
export function variablesRead(entry: Entry): Entry['mentions'] {
  const written = new Set<number>();
  const localScopes = new Map<string, Span[]>();
  for (const located of entry.nodes) {
    const [patterns, scope] = targetsOf(located, entry);
    for (const { name, start } of patterns.flatMap(identifiersIn)) {
      written.add(start);
      if (scope) localScopes.set(name, [...(localScopes.get(name) ?? []), scope]);
    }
  }
  return entry.mentions.filter(({ name, start }) => {
    const isLocal = localScopes.get(name)?.some((scope) => scope.start <= start && start < scope.end);
    return !isLocal && !written.has(start);
  });
}
