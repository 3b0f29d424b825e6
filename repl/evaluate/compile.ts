import { createRequire } from 'node:module';
import { Edits } from '../syntax/edits.js';
import { type Entry, secretCalls } from '../syntax/entry.js';
import { type ImportCall, rewrite } from '../syntax/lower-declarations.js';
import { lowerUsing } from '../syntax/lower-using.js';
import { notePlaces } from '../syntax/note-places.js';
import { awaits, containsAwait, isLoop } from '../syntax/parse.js';

const require = createRequire(import.meta.url);

const importCall: ImportCall = (specifier, options, wanted) =>
  `__legwork.import(${JSON.stringify(specifier)}, ${options}, ${JSON.stringify(wanted)})`;

/**
 * Points `import()` and `import.meta` at the current folder, and lets Ctrl-C end the loops that may run after a wait,
 * where no signal can break them.
 */
function instrument(entry: Entry, edits: Edits, waits: boolean): void {
  for (const { node, topLevel } of entry.nodes) {
    if (node.type === 'ImportExpression') edits.replace({ start: node.start, end: node.start + 6 }, '__legwork.import');
    else if (node.type === 'MetaProperty' && node.meta.name === 'import') edits.replace(node, '__legwork.meta()');
    else if (isLoop(node) && ((waits && topLevel) || containsAwait(node)))
      edits.wrap(node.body, '{ __legwork.check(); ', ' }');
  }
}

/** Code that waits, as a call of an async function that returns its result. */
function asAsyncCall(entry: Entry, render: (returning: boolean) => string): string {
  const { processTopLevelAwait } = require('node-repl-await') as { processTopLevelAwait(code: string): string | null };
  // node-repl-await would turn a function declared in a block into a global, and gives null for syntax after ES2020.
  const blockFunction = entry.nodes.some(
    ({ node, parent, topLevel }) => topLevel && node.type === 'FunctionDeclaration' && parent?.type !== 'Program',
  );
  const wrapped = blockFunction ? null : processTopLevelAwait(`${render(false)}\n`);
  return wrapped ?? `(async () => { ${render(true)}\n})()`;
}

/**
 * An entry as a script whose value is the entry's result in a box, or a promise of that where the entry waits.
 * `file` is its name in a stack. With `secretIsHelper`, a `secret()` gets the `await` that was left out.
 */
export function compile(
  entry: Entry,
  file: string,
  secretIsHelper: boolean,
): { script: string; sourceLines: number[] } {
  const prompts = (secretIsHelper ? secretCalls(entry) : []).filter(
    ({ parent, topLevel }) => topLevel && parent?.type !== 'AwaitExpression' && parent?.type !== 'MemberExpression',
  );
  const waits =
    prompts.length > 0 ||
    entry.nodes.some(({ node, topLevel }) => topLevel && (awaits(node) || node.type === 'ImportDeclaration'));
  // Functions stay as they were typed, and a call that is the result has its own way to be awaited.
  const mayFail = entry.nodes.filter(
    ({ node, topLevel }) => topLevel && !(node === entry.result && entry.result.expression.type === 'CallExpression'),
  );
  let sourceLines: number[] = [];
  const render = (returning: boolean) => {
    const edits = new Edits(entry.code);
    if (entry.result) {
      edits.wrap(entry.result, returning ? 'return ' : '', '');
      edits.wrap(entry.result.expression, '__legwork.box((', '))');
    }
    instrument(entry, edits, waits);
    lowerUsing(entry.nodes, edits);
    notePlaces(mayFail, edits, file);
    for (const { node } of prompts) edits.wrap(node, '(await ', ')');
    const rewritten = rewrite(entry, edits, entry.declarations, importCall);
    ({ sourceLines } = rewritten);
    return rewritten.code;
  };
  const code = waits ? asAsyncCall(entry, render) : `${render(false)}\n${entry.result ? '' : ';void 0;'}`;
  return { script: `with (__legwork.shadows) { ${code}\n}`, sourceLines };
}
