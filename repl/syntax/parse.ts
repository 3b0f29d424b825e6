import { createRequire } from 'node:module';
import { type AnyNode, type Identifier, type Program, parse, tokenizer } from 'acorn';

const require = createRequire(import.meta.url);

/** Code that does not parse. It is `unfinished` where more lines could mend it. */
export class CodeError extends SyntaxError {
  constructor(
    message: string,
    readonly line: number,
    readonly unfinished: boolean,
  ) {
    super(message);
  }
}

/** Whether code stops inside a bracket or a template, or after an operator. */
function stopsShort(code: string): boolean {
  let depth = 0;
  let last = '';
  try {
    for (const { type } of tokenizer(code, { ecmaVersion: 'latest' })) {
      last = type.label;
      depth += Number(/^(\$?\{|[[(])$/.test(last)) - Number(/^[}\])]$/.test(last));
      if (depth < 0) return false;
    }
  } catch (error) {
    return /^Unterminated (template|comment)/.test((error as Error).message);
  }
  return depth > 0 || /^(=>|=|[?:,]|&&|\|\||\?\?|\+\/-)$/.test(last);
}

function codeError(error: unknown, code: string, mayBacktrack = false): CodeError {
  const { message, pos = 0 } = error as { message: string; pos?: number };
  const end = code.trimEnd().length;
  const unfinished =
    pos >= end ||
    (mayBacktrack && stopsShort(code)) ||
    /^Unterminated (template|comment)/.test(message) ||
    (message.startsWith('Unterminated string') && code[end - 1] === '\\') ||
    (message.startsWith('Missing catch') && code[end - 1] === '}');
  const line = code.slice(0, Math.min(pos, end)).split('\n').length;
  return new CodeError(pos >= end ? 'Unexpected end of input' : message.replace(/ \(\d+:\d+\)$/, ''), line, unfinished);
}

/** The tree of a module. Throws a `CodeError`. */
export function parseModule(code: string): Program {
  try {
    return parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  } catch (error) {
    throw codeError(error, code);
  }
}

/** sucrase takes every namespace for types and blanks it, with whatever code it holds. */
function refuseNamespaces(code: string, stripped: string): void {
  const left = stripped.split('\n');
  let start: number | undefined;
  for (const [index, line] of code.split('\n').entries()) {
    const opens = /^\s*(export +)?namespace +[\w$.]+ *\{/.test(line) && !left[index]?.includes('namespace');
    if (opens) start ??= index + 1;
    else if (left[index]?.trim() || /^\s*(export +)?declare\b/.test(line)) start = undefined;
    if (start && /(^|[{;])\s*(export +)?(const|let|var|async|function|class|enum) /.test(line)) {
      throw new CodeError('A namespace that holds code is not supported; use an object or a module', start, false);
    }
  }
}

/** TypeScript as JavaScript, with every statement on the line where it was. Throws a `CodeError`. */
export function stripTypes(code: string, options: { keepUnusedImports: boolean }): string {
  const { transform } = require('sucrase') as typeof import('sucrase');
  let stripped: string;
  try {
    stripped = transform(code, {
      transforms: ['typescript'],
      disableESTransforms: true,
      injectCreateRequireForImportRequire: true,
      ...options,
    }).code;
  } catch (error) {
    // Where an arrow function is unfinished, sucrase goes back and blames its parameters.
    throw codeError(error, code, code.includes('=>'));
  }
  if (code.includes('namespace')) refuseNamespaces(code, stripped);
  return stripped;
}

export interface LocatedNode {
  node: AnyNode;
  parent: AnyNode | undefined;
  /** Outside every function. */
  topLevel: boolean;
}

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string';

/** Every node under `root`, each before its children. */
export function nodesIn(root: AnyNode): LocatedNode[] {
  const nodes: LocatedNode[] = [];
  const visit = (node: AnyNode, parent: AnyNode | undefined, topLevel: boolean) => {
    nodes.push({ node, parent, topLevel });
    const inside = topLevel && !/Function|StaticBlock|PropertyDefinition/.test(node.type);
    for (const child of Object.values(node).flat()) if (isNode(child)) visit(child, node, inside);
  };
  visit(root, undefined, true);
  return nodes;
}

/** The variables that a name or a destructuring pattern sets. */
export function identifiersIn(pattern: AnyNode | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap(identifiersIn);
    case 'ArrayPattern':
      return pattern.elements.flatMap(identifiersIn);
    case 'Property':
      return identifiersIn(pattern.value);
    case 'RestElement':
      return identifiersIn(pattern.argument);
    case 'AssignmentPattern':
      return identifiersIn(pattern.left);
    default:
      return [];
  }
}

export const namesIn = (pattern: AnyNode) => identifiersIn(pattern).map(({ name }) => name);

/** Whether the node itself waits. */
export function awaits(node: AnyNode): boolean {
  if (node.type === 'VariableDeclaration') return node.kind === 'await using';
  return node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
}

export function containsAwait(node: AnyNode): boolean {
  return nodesIn(node).some((inner) => awaits(inner.node));
}

export function isLoop(node: AnyNode): node is Extract<AnyNode, { type: `${'For' | 'While' | 'DoWhile'}${string}` }> {
  return /^(For|While|DoWhile)/.test(node.type);
}
