import type { AnyNode, ExpressionStatement, Program } from 'acorn';
import { CodeError, type LocatedNode, namesIn, nodesIn, parseModule, stripTypes } from './parse.js';

/** A statement that gives the session variables. */
export interface Declaration extends LocatedNode {
  names: string[];
}

/** What was typed at one prompt, as JavaScript, and what it does with variables. */
export interface Entry {
  code: string;
  program: Program;
  nodes: LocatedNode[];
  declarations: Declaration[];
  /** Variables that it sets without declaring them, in any scope. */
  assigned: string[];
  /** Each mention of a variable, in any scope. */
  mentions: { name: string; start: number; topLevel: boolean }[];
  /** The closing expression, whose value is the result. */
  result: ExpressionStatement | undefined;
}

function attempt(parse: () => { code: string; program: Program }) {
  try {
    return parse();
  } catch (error) {
    if (error instanceof CodeError) return error;
    throw error;
  }
}

function parseEither(text: string) {
  const plain = attempt(() => ({ code: text, program: parseModule(text) }));
  // `f<T>(x)` is also JavaScript, with another meaning. Other lines that parse need not load the type stripper.
  if (!(plain instanceof CodeError) && !(text.includes('<') && /[^=]>\s*[(`]/.test(text))) return plain;
  if (plain instanceof CodeError && plain.unfinished) return plain;
  return attempt(() => {
    const code = stripTypes(text, { keepUnusedImports: true });
    return { code, program: parseModule(code) };
  });
}

function declaredBy({ node, parent, topLevel }: LocatedNode): string[] | undefined {
  const outermost = parent?.type === 'Program' || parent?.type.startsWith('Export');
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  if (node.type === 'VariableDeclaration' && (outermost || (topLevel && node.kind === 'var'))) {
    return node.declarations.flatMap(({ id }) => namesIn(id));
  }
  const named = node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration';
  return named && outermost && node.id ? [node.id.name] : undefined;
}

function assignedBy(node: AnyNode): string[] {
  if (node.type === 'UpdateExpression') return namesIn(node.argument);
  const sets = node.type === 'AssignmentExpression' || node.type === 'ForOfStatement' || node.type === 'ForInStatement';
  return sets ? namesIn(node.left) : [];
}

function mentionedBy({ node, parent, topLevel }: LocatedNode) {
  if (node.type !== 'Identifier' || (parent?.type === 'ImportSpecifier' && parent.local !== node)) return [];
  if (parent && 'computed' in parent && !parent.computed) {
    if (('key' in parent ? parent.key : parent.property) === node) return [];
  }
  return [{ name: node.name, start: node.start, topLevel }];
}

/** Parses JavaScript or TypeScript. Throws a `CodeError`. */
export function parseEntry(text: string): Entry {
  const literal = /^\{.*\}$/s.test(text.trim()) ? parseEither(`(${text.trimEnd()})`) : undefined;
  const parsed = literal && !(literal instanceof CodeError) ? literal : parseEither(text);
  if (parsed instanceof CodeError) throw parsed;
  const nodes = nodesIn(parsed.program);
  const last = parsed.program.body.findLast(({ type }) => type !== 'EmptyStatement');
  return {
    ...parsed,
    nodes,
    declarations: nodes.flatMap((place) => {
      const names = declaredBy(place);
      return names ? [{ ...place, names }] : [];
    }),
    assigned: nodes.flatMap(({ node }) => assignedBy(node)),
    mentions: nodes.flatMap(mentionedBy),
    result: last?.type === 'ExpressionStatement' ? last : undefined,
  };
}

/** The variables that an entry declares or assigns. */
export function setBy({ declarations, assigned }: Entry): string[] {
  return [...declarations.flatMap(({ names }) => names), ...assigned];
}

export const isCommand = (line: string) => /^\s*\.[a-z]/i.test(line);

const indentOf = (text: string) => /^[ \t]*/.exec(text)?.[0].length ?? 0;
const CONTINUATION = /^(?:\??\.[\w$#]+\s*[(.[<;,)]|[?:|&]|\+ |else\b)|^\.[\w$]+$/;

/**
 * Whether `text` is only the start of an entry. `following` is input that is already there, as in a paste: a line
 * that is whole by itself still goes on into a `.method()` or an `else` on the next.
 */
export function needsMore(text: string, following: string, commands: string[]): boolean {
  // Parsing a long paste again at every line would take quadratic time.
  if (text.length > 2000 && indentOf(following) > indentOf(text)) return true;
  try {
    const { program, code } = parseEntry(text);
    if (program.body.length === 0 && code === text) return false;
  } catch (error) {
    if (error instanceof CodeError && error.unfinished) return true;
  }
  const next = /^(?:\s|\/\/[^\r\n]*)*([^\r\n]*)/.exec(following.slice(0, 4096))?.[1]?.trim() ?? '';
  // `.hlep` at the margin is a mistyped command; indented, it is a property.
  if (/^\.\w+$/.test(next) && (commands.includes(next.slice(1)) || following.startsWith('.'))) return false;
  return CONTINUATION.test(next);
}

/** The calls of the `secret()` helper. */
export function secretCalls(entry: Entry): LocatedNode[] {
  if (entry.declarations.some(({ names }) => names.includes('secret'))) return [];
  return entry.nodes.filter(
    ({ node }) => node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'secret',
  );
}
