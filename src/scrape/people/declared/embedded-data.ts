import type { AnyNode } from 'acorn';
import type { Tree } from '../../html/tree.js';
import packages from '../../packages.cjs';
import { rawText } from '../../text.js';
import { NAME_KEY } from '../../words/labels.js';

/** Longer scripts are libraries, and take long to parse. */
const LONGEST_SCRIPT = 3_000_000;

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/[\n\r\t]/g, ' '));
  } catch {
    return undefined;
  }
}

/** The value of a literal. Whatever would have to be run is undefined. */
function literalValue(node: AnyNode | null): unknown {
  if (node?.type === 'Literal') return node.value;
  if (node?.type === 'TemplateLiteral') return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
  if (node?.type === 'ArrayExpression') return node.elements.map(literalValue);
  if (node?.type !== 'ObjectExpression') return undefined;
  return Object.fromEntries(
    node.properties.flatMap((property) => {
      if (property.type !== 'Property' || property.computed) return [];
      const key = property.key.type === 'Identifier' ? property.key.name : literalValue(property.key);
      return [[String(key), literalValue(property.value)]];
    }),
  );
}

/** The arrays and objects that a script writes out, and the JSON that it holds in strings. */
function literalsOf(source: string): unknown[] {
  const pending: unknown[] = [];
  try {
    pending.push(
      packages
        .acorn()
        .parse(source, { ecmaVersion: 'latest', allowImportExportEverywhere: true, allowAwaitOutsideFunction: true }),
    );
  } catch {
    return [];
  }
  const found: unknown[] = [];
  for (const part of pending) {
    const node = part as AnyNode;
    if (node.type === 'ArrayExpression' || node.type === 'ObjectExpression') found.push(literalValue(node));
    else if (node.type === 'Literal' && typeof node.value === 'string' && /^[[{]/.test(node.value))
      found.push(parsedJson(node.value));
    else for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) pending.push(child);
  }
  return found;
}

/** The data that a page holds for its scripts and for search engines. No script is run. */
export function embeddedData(tree: Tree): unknown[] {
  return tree.find(['script']).flatMap((script) => {
    const source = rawText(tree, script);
    if (!NAME_KEY.test(source)) return [];
    const type = tree.attribute(script, 'type') ?? '';
    if (/json/i.test(type)) return [parsedJson(source)];
    return /^$|script|module/i.test(type) && source.length <= LONGEST_SCRIPT ? literalsOf(source) : [];
  });
}
