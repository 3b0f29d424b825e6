// Completion only reads names: no call, proxy or property's getter is touched, so it cannot reach the network.
import { types } from 'node:util';
import { COMMAND_NAMES } from '../commands/dot-commands.js';
import { helpSubjects } from '../display/help.js';
import { namesInScope, variable } from '../scope/variables.js';

const KEYWORDS = ['async', 'await', 'const', 'function', 'import', 'let', 'new', 'return', 'true', 'false', 'null'];
const CHAIN = /(?<![\w$.)\]'"`])((?:[a-z_$][\w$]*\??\.)*)([a-z_$][\w$]*)?$/i;
const STRINGS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`/g;

function* chainOf(value: unknown): Generator<object> {
  if (value === undefined || value === null) return;
  for (let at = Object(value); at && !types.isProxy(at); at = Object.getPrototypeOf(at)) yield at;
}

function propertyOf(value: unknown, name: string): unknown {
  for (const holder of chainOf(value)) {
    const property = Object.getOwnPropertyDescriptor(holder, name);
    if (property) return property.value;
  }
  return undefined;
}

function propertyNames(value: unknown, typed: string): string[] {
  const isIndexed = (holder: object) =>
    ArrayBuffer.isView(holder) || ((Array.isArray(holder) || types.isStringObject(holder)) && holder.length > 0);
  return [...chainOf(value)]
    .filter((holder) => !isIndexed(holder) && (typed !== '' || holder !== Object.prototype))
    .flatMap((holder) => Object.getOwnPropertyNames(holder))
    .filter((name) => /^[a-z_$][\w$]*$/i.test(name) && name !== 'constructor');
}

const matching = (names: string[], typed: string, before = ''): [string[], string] => [
  [...new Set(names)]
    .filter((name) => name.startsWith(typed))
    .sort()
    .map((name) => before + name),
  before + typed,
];

/** The completions of a line, and the text that they replace. */
export function complete(line: string): [string[], string] {
  const [, command, argument] = /^\s*\.(\w*)(?: +(\S*))?$/.exec(line) ?? [];
  if (command !== undefined) {
    if (argument === undefined) return matching([...COMMAND_NAMES, 'break', 'editor'], command, '.');
    return matching({ help: helpSubjects(), trace: ['on', 'off'] }[command] ?? [], argument);
  }
  const code = line.slice(-1000).replace(STRINGS, '0');
  const [whole, path = '', typed = ''] = CHAIN.exec(code) ?? [];
  // Nothing is offered in a string, a comment or a new name.
  if (whole === undefined || /['"`]|\/\/|^\s*\.|\b(const|let|var|function|class) +[\w$]*$/.test(code))
    return [[], line];
  const [root, ...rest] = path.split(/\??\./).slice(0, -1);
  if (root === undefined) return matching([...namesInScope(), ...KEYWORDS], typed);
  return matching(propertyNames(rest.reduce(propertyOf, variable(root)), typed), typed, path);
}
