import { emailsInText } from './email-text.js';

/** A script that writes an address is short. A longer one is a program, whose addresses are not those of the page's people. */
const LONGEST_SCRIPT = 4000;
const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\w$]+|\+=|[=!]=+|\S/g;
/** Stands for a value that only running the script would give. */
const UNKNOWN = '\0';
const NAMED: Record<string, string> = { commat: '@', period: '.', amp: '&', lt: '<', gt: '>', quot: '"' };

function unescaped(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:x([\da-f]{2})|u([\da-f]{4})|(.))/gi, (_, byte?: string, unit?: string, plain?: string) =>
      plain ? plain.replace(/[nrt]/, ' ') : String.fromCharCode(Number.parseInt(byte ?? unit ?? '', 16)),
    );
}

function withoutEntities(html: string): string {
  return html.replace(/&(?:#(x[\da-f]+|\d+);?|(\w+);)/gi, (entity, code?: string, name?: string) =>
    code ? String.fromCharCode(Number(`0${code}`)) : (NAMED[name ?? ''] ?? entity),
  );
}

/** Every string that a script puts together with `+` from literals and its own variables. Nothing is run. */
function joinedStrings(source: string): string[] {
  const tokens = (source.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  const variables = new Map<string, string>();
  /** Variables that are not a part of a longer string. */
  const whole = new Set<string>();
  const strings: string[] = [];
  let written = '';
  const isTerm = (at: number) => /^["'].|^[\w$]/.test(tokens[at] ?? '');
  const termAt = (at: number) => {
    const token = tokens[at] ?? '';
    if (/^[.([]/.test(tokens[at + 1] ?? '')) return UNKNOWN;
    if (/^["']/.test(token)) return unescaped(token);
    whole.delete(token);
    return variables.get(token) ?? UNKNOWN;
  };

  for (let at = 0; at < tokens.length; at++) {
    if (!isTerm(at) || /^\+?=$/.test(tokens[at + 1] ?? '')) continue;
    const [target = '', operator = ''] = [tokens[at - 2], tokens[at - 1]];
    let value = (operator === '+' ? UNKNOWN : '') + termAt(at);
    for (; tokens[at + 1] === '+' && value.length < LONGEST_SCRIPT; at += 2) {
      value += isTerm(at + 2) ? termAt(at + 2) : UNKNOWN;
    }
    if (operator === '=' || operator === '+=') {
      variables.set(target, (operator === '+=' ? (variables.get(target) ?? '') : '') + value.slice(0, LONGEST_SCRIPT));
      whole.add(target);
    } else if (operator === '(' && /^write(ln)?$/.test(target)) written += value;
    else strings.push(value);
  }
  return [written, ...strings, ...[...whole].map((name) => variables.get(name) ?? '')];
}

/** The addresses in strings that a script merely joins, as in `document.write(user + '@' + host)`. */
export function emailsOfScript(source: string): string[] {
  if (source.length > LONGEST_SCRIPT) return [];
  const words = joinedStrings(source).flatMap((string) => withoutEntities(string).split(/[\s<>"'=:?]+/));
  return [...new Set(words.filter((word) => !word.includes(UNKNOWN)).flatMap(emailsInText))];
}
