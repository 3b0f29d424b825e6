// Turns declarations into assignments, which may be repeated. Evaluation and `.save` share it, and so agree.
import type { AnyNode, ImportDeclaration, VariableDeclaration } from 'acorn';
import type { Edits } from './edits.js';
import type { Declaration, Entry } from './entry.js';

function lowerVariables(node: VariableDeclaration, parent: AnyNode | undefined, edits: Edits): void {
  const isLoopVariable = parent && 'left' in parent && parent.left === node;
  const { start: first = node.end } = node.declarations[0] ?? {};
  const hasPattern = !isLoopVariable && node.declarations[0]?.id.type !== 'Identifier';
  // A statement that began with a bracket could join the line before it.
  edits.replace({ start: node.start, end: first }, hasPattern ? 'void ' : '');
  if (isLoopVariable) return;
  for (const declarator of node.declarations) {
    if (declarator.id.type !== 'Identifier') edits.wrap(declarator, '(', ')');
    else if (!declarator.init && node.kind !== 'var') edits.wrap(declarator, '', ' = undefined');
  }
}

/** How an import statement reaches its module: the call for a specifier, import attributes and the names it wants. */
export type ImportCall = (specifier: string, options: string | undefined, wanted: string[]) => string;

function lowerImport(node: ImportDeclaration, code: string, importCall: ImportCall): string {
  const named = node.specifiers.flatMap((specifier) => {
    if (specifier.type === 'ImportNamespaceSpecifier') return [];
    const imported = specifier.type === 'ImportSpecifier' ? specifier.imported : undefined;
    const key = imported?.type === 'Identifier' ? imported.name : String(imported?.value ?? 'default');
    return [{ key, local: specifier.local.name }];
  });
  const attributes = node.attributes.map(({ start, end }) => code.slice(start, end)).join(', ');
  const wanted = named.map(({ key }) => key);
  const call = importCall(String(node.source.value), attributes ? `{ with: { ${attributes} } }` : undefined, wanted);
  const whole = node.specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier');
  const module = `${whole ? `${whole.local.name} = ` : ''}await ${call}`;
  const fields = named.map(({ key, local }) => (key === local ? key : `${JSON.stringify(key)}: ${local}`));
  return named.length > 0 ? `void ({ ${fields.join(', ')} } = ${module});` : `${module};`;
}

function lower({ node, parent, names }: Declaration, entry: Entry, edits: Edits, importCall: ImportCall): void {
  if (node.type === 'VariableDeclaration') lowerVariables(node, parent, edits);
  else if (node.type === 'ImportDeclaration') edits.replace(node, lowerImport(node, entry.code, importCall));
  else edits.wrap(node, `${names[0]} = `, ';');
}

/** The statement without its `export`, which means nothing at a prompt. */
function unexported(statement: AnyNode): AnyNode | undefined {
  if (!statement.type.startsWith('Export')) return statement;
  return ('declaration' in statement && statement.declaration) || undefined;
}

/** A piece of rewritten code, and the line of the entry on which it began. */
interface Piece {
  text: string;
  line: number;
}

/** For each line of the joined pieces, the line of the entry that it came from. */
function sourceLinesOf(pieces: Piece[]): number[] {
  const lines = [1];
  for (const { text, line } of pieces) {
    const [first = '', ...others] = text.split('\n');
    if (first.trim()) lines[lines.length - 1] = line;
    for (const index of others.keys()) lines.push(line + index + 1);
  }
  return lines;
}

/**
 * The entry's code with `edits` made, the `lowered` declarations as assignments, and each statement closed.
 * Functions and imports that are lowered move to the top, so `sourceLines` tells where each line was.
 */
export function rewrite(
  entry: Entry,
  edits: Edits,
  lowered: Declaration[],
  importCall: ImportCall,
): { code: string; sourceLines: number[] } {
  for (const declaration of lowered) lower(declaration, entry, edits, importCall);
  const loweredNodes = new Set(lowered.map(({ node }) => node));
  const hoisted: Piece[] = [];
  const rest: Piece[] = [];
  let done = { offset: 0, line: 1 };
  for (const statement of entry.program.body) {
    const node = unexported(statement);
    let text = node ? edits.render(node) : '';
    if (node && node !== statement && !entry.declarations.some((declaration) => declaration.node === node)) {
      text = `void (${text})`;
    }
    const endsInBlock = text.endsWith('}') && !/^(Expression|Variable|Import|Throw)/.test(node?.type ?? '');
    if (text && !text.endsWith(';') && !endsInBlock) text += ';';
    const hoists = node && loweredNodes.has(node) && /^(Function|Import)/.test(node.type);
    const { start, end } = statement.loc ?? { start: done, end: done };
    rest.push({ text: entry.code.slice(done.offset, statement.start), line: done.line });
    if (hoists) hoisted.push({ text: `${text}\n`, line: start.line });
    else rest.push({ text, line: start.line });
    done = { offset: statement.end, line: end.line };
  }
  const pieces = [...hoisted, ...rest, { text: entry.code.slice(done.offset), line: done.line }];
  const code = pieces.map(({ text }) => text).join('');
  return { code: code.replace(/^#!.*/m, ''), sourceLines: sourceLinesOf(pieces) };
}
