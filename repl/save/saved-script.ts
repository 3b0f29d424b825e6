// Turns the entries that succeeded into one module that does the same.
import { dirname, relative, resolve, sep } from 'node:path';
import type { SavableEntry } from '../evaluate/entry-log.js';
import { type HeldPromise, promiseState } from '../evaluate/held-promises.js';
import type { ReplSession } from '../evaluate/repl-session.js';
import { isInScope } from '../scope/variables.js';
import { Edits } from '../syntax/edits.js';
import { type Declaration, type Entry, parseEntry, secretCalls, setBy } from '../syntax/entry.js';
import { rewrite } from '../syntax/lower-declarations.js';
import { SecretNames, withSecretsFromEnvironment } from './secrets-from-environment.js';

export const SHEBANG = '#!/usr/bin/env -S legwork run';

const mentions = ({ entry }: SavableEntry, name: string) => entry.mentions.some((mention) => mention.name === name);

/** Asking for help, or looking at a failure that the script will not have. */
function isAside(kept: SavableEntry): boolean {
  const { entry } = kept;
  if (entry.code.trim() === '') return true;
  return setBy(entry).length === 0 && (mentions(kept, '_error') || /^\s*help\b/.test(entry.code));
}

/** Whether a later entry reads the result of this one as `_`. */
function resultIsUsed(keptEntries: SavableEntry[], index: number): boolean {
  const next = keptEntries.slice(index + 1).find((kept) => kept.isLast || mentions(kept, '_'));
  return Boolean(keptEntries[index]?.isLast && next && mentions(next, '_'));
}

/** Decides which declarations can stay as they were typed. The variables of the others are declared at the top. */
class Variables {
  readonly atTop = new Set<string>();
  readonly #declared = new Set<string>();
  readonly #mentioned = new Set<string>();
  readonly #timesSet = new Map<string, number>();
  readonly #builtIn: ReadonlySet<string>;

  constructor(keptEntries: SavableEntry[], builtIn: ReadonlySet<string>) {
    this.#builtIn = builtIn;
    for (const name of keptEntries.flatMap(({ entry }) => setBy(entry))) {
      this.#timesSet.set(name, (this.#timesSet.get(name) ?? 0) + 1);
    }
  }

  changes({ names }: Declaration): boolean {
    return names.some((name) => this.#timesSet.get(name) !== 1);
  }

  /** Such as `head` in `const head = await head(url)`, which in a module would be the new, empty variable. */
  #usedEarlier(name: string, { node }: Declaration, entry: Entry): boolean {
    if (this.#mentioned.has(name)) return true;
    if (!this.#builtIn.has(name) || node.type !== 'VariableDeclaration') return false;
    return entry.mentions.filter((mention) => mention.name === name && mention.start < node.end).length > 1;
  }

  /** The declarations of the next entry that must become assignments. */
  lowered(entry: Entry): Declaration[] {
    const lowered = entry.declarations.filter((declaration) => {
      const { node, names } = declaration;
      const isFixed = node.type === 'ImportDeclaration' || ('kind' in node && node.kind.endsWith('using'));
      const lower =
        (isFixed && this.changes(declaration)) ||
        names.some((name) => this.#declared.has(name) || this.#usedEarlier(name, declaration, entry));
      for (const name of names) this.#declare(name, lower);
      return lower;
    });
    // An assignment may be to a function's own variable. Only one that the session has is the script's.
    for (const name of entry.assigned) if (isInScope(name)) this.#declare(name, true);
    for (const { name } of entry.mentions) this.#mentioned.add(name);
    return lowered;
  }

  #declare(name: string, atTop: boolean): void {
    if (atTop && !this.#declared.has(name)) this.atTop.add(name);
    this.#declared.add(name);
  }
}

/** A specifier that was relative to the current folder, as the script's folder has it. */
function rebased(specifier: string, file: string): string {
  if (!/^\.\.?\//.test(specifier)) return specifier;
  const path = relative(dirname(resolve(file)), resolve(specifier)).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}

function rebaseImports({ nodes }: Entry, edits: Edits, file: string): void {
  for (const { node } of nodes) {
    if (node.type !== 'ImportExpression' && node.type !== 'ImportDeclaration') continue;
    const specifier = node.source.type === 'Literal' ? String(node.source.value) : '';
    if (rebased(specifier, file) !== specifier) edits.replace(node.source, JSON.stringify(rebased(specifier, file)));
  }
}

function readPromptsFromEnvironment(entry: Entry, edits: Edits, secrets: SecretNames): void {
  for (const { node, parent } of secretCalls(entry)) {
    const [label] = 'arguments' in node ? node.arguments : [];
    const named = label?.type === 'Literal' ? /^[A-Z][A-Z\d_]*$/.exec(String(label.value))?.[0] : undefined;
    const value = secrets.read(named ?? node, 'password', named);
    if (parent?.type === 'AwaitExpression') edits.replace(parent, value);
    else edits.replace(node, parent?.type === 'MemberExpression' ? `Promise.resolve(${value})` : value);
  }
}

function keepResult({ entry, awaited }: SavableEntry, edits: Edits, isUsed: boolean): void {
  if (!entry.result) return;
  const { expression } = entry.result;
  const isTight = /^(Call|Member|Chain|New|Identifier|Import|Tagged)/.test(expression.type);
  const needsBrackets = expression.type === 'SequenceExpression' || (awaited && !isTight);
  edits.wrap(entry.result, `${isUsed ? '_ = ' : ''}${awaited ? 'await ' : ''}`, '');
  if (needsBrackets) edits.wrap(expression, '(', ')');
}

/** The expression for a list that has this promise in it. In an array, another promise may be the one to fail next time. */
function listWith({ variable, path }: HeldPromise): string {
  if (path.length === 1 && typeof path[0] === 'number') return variable;
  return `[${variable}${path.map((key) => `?.[${JSON.stringify(key)}]`).join('')}]`;
}

/** A rejection that a later line handles must not end the script before that line is reached. */
function rejectionGuards({ held }: SavableEntry, resultIsKept: boolean): string[] {
  const rejected = held.filter(
    ({ promise, variable }) => promiseState(promise) === 'rejected' && (variable !== '_' || resultIsKept),
  );
  return [...new Set(rejected.map(listWith))].map(
    (list) => `void Promise.allSettled(${list}); // A failure is handled below.`,
  );
}

/** Work that a variable holds went on between the lines at the prompt. What has ended by now, the script waits for. */
function finished(keptEntries: SavableEntry[]): string[] {
  const direct = keptEntries.flatMap(({ held }) => held).filter(({ path }) => path.length === 0);
  const last = new Map(direct.map(({ variable, promise }) => [variable, promise]));
  const names = [...last].flatMap(([name, promise]) => (promiseState(promise) === 'pending' ? [] : name));
  return names.length > 0 ? [`await Promise.allSettled([${names.join(', ')}]);`] : [];
}

/** The script for `file`, how many entries it holds, and the environment variables that it reads. */
export function scriptOf(
  session: ReplSession,
  chosen: SavableEntry[],
  file: string,
): { text: string; entries: number; secrets: string[] } {
  const keptEntries = chosen.filter((kept) => !isAside(kept));
  if (session.hasDemo && keptEntries.some((kept) => mentions(kept, 'site') || mentions(kept, 'mailbox'))) {
    const entry = parseEntry('const { site, mailbox } = await startDemo()');
    keptEntries.unshift({ entry, awaited: false, isLast: false, secretIsHelper: true, held: [] });
  }
  const variables = new Variables(keptEntries, session.builtIn);
  const secrets = new SecretNames();
  for (const { entry } of keptEntries) session.knownSecrets.find(entry.code);

  const body = keptEntries.map((kept, index) => {
    const { entry } = kept;
    const edits = new Edits(entry.code);
    const lowered = variables.lowered(entry);
    const isUsed = resultIsUsed(keptEntries, index);
    keepResult(kept, edits, isUsed);
    for (const declaration of entry.declarations) {
      const { node } = declaration;
      const isConstant = node.type === 'VariableDeclaration' && node.kind === 'const';
      if (isConstant && variables.changes(declaration))
        edits.replace({ start: node.start, end: node.start + 5 }, 'let');
    }
    rebaseImports(entry, edits, file);
    if (kept.secretIsHelper) readPromptsFromEnvironment(entry, edits, secrets);
    const { code } = rewrite(entry, edits, lowered, (specifier, options) => {
      return `import(${[JSON.stringify(rebased(specifier, file)), ...(options ? [options] : [])].join(', ')})`;
    });
    return [
      withSecretsFromEnvironment(code.trim(), session.knownSecrets, secrets),
      ...rejectionGuards(kept, isUsed),
    ].join('\n');
  });

  // The script may declare its own `secret` or `exit`.
  const helper = (name: string) => (session.hasSet(name) ? 'globalThis.' : '') + name;
  const head = [
    SHEBANG,
    ...secrets.all.map((name) => `process.env.${name} ??= await ${helper('secret')}('${name}');`),
    ...[...variables.atTop].map((name) => `let ${name}${session.builtIn.has(name) ? ` = globalThis.${name}` : ''};`),
  ];
  const text = `${[...head, '', ...body, '', ...finished(keptEntries), `await ${helper('exit')}();`].join('\n')}\n`;
  return { text, entries: keptEntries.length, secrets: secrets.all };
}
