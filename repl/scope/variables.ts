import { builtinModules, createRequire } from 'node:module';
import { warnOfUnknownOptions } from '../../src/core/index.js';
import { LIBRARY_NAMES, libraryValue } from '../modules/library.js';
import * as helpers from './helpers.js';
import type { Host } from './host.js';
import { runtime } from './runtime.js';

const globals = globalThis as Record<string, unknown>;
const MODULES = builtinModules.filter((name) => /^[a-z][a-z\d_]*$/.test(name) && name !== 'module');
/** Names that other code in this process counts on, or takes as signs of a browser. node:repl's preview reads `util`. */
const RESERVED = new Set([
  ...Object.getOwnPropertyNames(globalThis).filter((name) => !MODULES.includes(name) && !/^_(error)?$/.test(name)),
  ...['console', 'crypto', 'process', 'util', 'window', 'document', 'self', 'navigator', 'module', 'exports'],
]);

function define(name: string, value: unknown, holder: object = globalThis): void {
  Object.defineProperty(holder, name, { value, writable: true, configurable: true });
}

function defineLazily(name: string, load: () => unknown): void {
  const set = (value: unknown) => define(name, value);
  let loaded: unknown;
  const get = () => {
    loaded ??= load();
    return loaded;
  };
  Object.defineProperty(globalThis, name, { get, set, configurable: true });
}

/** Makes globals of the library, the helpers, `require` as the file `from` has it, and Node.js's modules. */
export function installScope(host: Host, from: string): void {
  define('__legwork', runtime);
  // With Node.js's ten frames, a failure deep in a library would not reach the user's line.
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 50);
  const require = createRequire(from);
  for (const name of MODULES) if (!(name in globalThis)) defineLazily(name, () => require(`node:${name}`));
  for (const name of LIBRARY_NAMES) defineLazily(name, () => libraryValue(name));
  const startDemo = (options?: unknown) => {
    warnOfUnknownOptions('startDemo', options, {});
    return host.startDemo();
  };
  const scope = { ...helpers, startDemo, require, _: undefined, _error: undefined };
  for (const [name, value] of Object.entries(scope)) define(name, value);
}

/** The object on which a session's variable of this name lives. */
function holderOf(name: string): Record<string, unknown> {
  return RESERVED.has(name) ? runtime.shadows : globals;
}

export function isInScope(name: string): boolean {
  return name in globalThis || name in runtime.shadows;
}

export function variable(name: string): unknown {
  return name in runtime.shadows ? runtime.shadows[name] : globals[name];
}

export function setVariable(name: string, value: unknown): void {
  define(name, value, holderOf(name));
}

/** Makes room for variables that are about to be set. Returns the function that takes back those left unset. */
export function declare(declared: string[], assigned: string[]): () => void {
  const fresh = declared.filter((name) => !isInScope(name));
  for (const name of [...declared, ...assigned.filter((each) => RESERVED.has(each))]) setVariable(name, variable(name));
  return () => {
    for (const name of fresh) if (variable(name) === undefined) delete holderOf(name)[name];
  };
}

/** Every name that code at the prompt can use. */
export function namesInScope(): string[] {
  return [globalThis, runtime.shadows].flatMap(Object.getOwnPropertyNames).filter((name) => !name.startsWith('__'));
}
