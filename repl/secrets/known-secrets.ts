// Finds passwords and tokens in typed code, which need not parse, for the history and for `.save`.
import { type Token, tokenizer, tokTypes } from 'acorn';
import { isSecretField, secretKindOf } from '../../src/core/index.js';
import type { Span } from '../syntax/edits.js';
import type { Entry } from '../syntax/entry.js';

const MASK = '********';
/** Masking a shorter value wherever it occurs would ruin the text, and give the value away. */
const SHORTEST = 4;

/** What `secret()` has returned. */
export const promptedSecrets = new Set<string>();

/** A string's content, a piece of a template, a number, or `prose`: a comment, or text that is not code. */
interface Piece extends Span {
  quote: '"' | "'" | '`' | 'number' | 'prose';
}

export interface Secret extends Span {
  piece: Piece;
  /** What it is, such as `password`. */
  kind: string;
  /** It stands percent-encoded in a URL. */
  inUrl: boolean;
}

/** The kind of secret that a variable, property, header or field of a URL's query holds, going by its name. */
function kindOfName(name: string, inQuery = false): string | undefined {
  const isOnTheWeb = inQuery || /^x-/i.test(name);
  return secretKindOf(name) ?? (isOnTheWeb && isSecretField(name) ? 'token' : undefined);
}

/** In each, the last group is the secret. */
const SHAPES: [kind: string, pattern: RegExp, inUrl?: boolean][] = [
  ['password', /\/\/[^\s:/?#]{0,200}:(?!\d+(?:[/?#]|$))([^\s]{1,200})@/dg, true],
  // A whole URL, whose password may hold spaces; and the part of one that follows `${user}` or `' + user + '`.
  ['password', /^(?:\w+:\/\/[^\s:/?#]{0,200})?:(?!\d+(?:[/?#]|$))([^\s/][^/\n]{0,200})@/dg, true],
  ['token', /\b(?:Bearer +|Basic +(?![A-Z]?[a-z]+\b))([\w.~+/=-]{4,})(?=$|["'\\\r\n])/dg],
  ['password', /(?:^|\n|\\n)(?:PASS|APOP \S+|AUTHINFO PASS|\w{1,16} LOGIN \S+) +((?:(?!\\[rn]).)+)/dg],
  // In lower case these are also English, so the whole line must look like a command.
  ['password', /(?:^|\n|\\n)(?:pass|(?:\w|\w{0,8}\d) login \S+) ([^\s\\]+)(?=$|\n|\\[rn])/dg],
  ['token', /(?:^|\n|\\n)(?:AUTH|\w{1,16} AUTHENTICATE) (?:[A-Z][A-Z\d-]* |(?![A-Z\d-]+(?:$|\\)))([^\s\\]+)/dg],
  ['token', /\b((?:gh[pousr]_|github_pat_|glpat-|xox[abp]-|sk[-_]|ya29\.|eyJ)[\w.-]{16,})/dg],
];
/** `PWD=x;`, `?token=x&`, `"password": "x"` and `Cookie: x`. */
const FIELD_NAME = /(?<![\w-])[\w-]{2,40}(?=[=:\\"'])/g;
const FIELD_VALUE = /=(\{[^}]{0,200}\}|[^\s;&#'"\\]+)|\\?["']?: *\\?["']([^"'\\]+)/dy;
const HEADER_VALUE = /: +([^\r\n\\]+)/dy;
/** The name before a value: `password: `, `token = `, `pw: string = `, `['Cookie'] = ` or `set('Cookie', `. */
const NAME_BEFORE = /(?:([\w$-]+)['"]?\]?\s*(?::\s*string\s*=|[:=]|\?\?=?|\|\|=?)|[([]['"]([\w-]+)['"],)\s*$/;

/** What may stand between that name and the value: `(`, `() =>`, `btoa(`, `given ??`, `'part' +` or `live ? 'x' :`. */
const LEAD_IN =
  /(?:(?:async *)?\(\) *=>|\b(?:String|btoa|Buffer\.from|encodeURIComponent)\(|(?<![\w$)\]] *)\(|[\w$.]+\s*(?:\?\?|\|\|)|(['"])[^'"]*\1\s*\+|[\w$.!]+ +\?(?:\s*(?:(['"])[^'"]*\2|[\w$.]+)\s*:)?)\s*$/;

function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  const onComment = (block: boolean, _: string, start: number, end: number) =>
    pieces.push({ start, end: block ? end - 2 : end, quote: 'prose' });
  let done = 0;
  try {
    for (const { type, start, end } of tokenizer(text, { ecmaVersion: 'latest', onComment }) as Iterable<Token>) {
      if (type === tokTypes.string) pieces.push({ start: start + 1, end: end - 1, quote: text[start] as '"' });
      else if (type === tokTypes.template) pieces.push({ start, end, quote: '`' });
      else if (type === tokTypes.num) pieces.push({ start, end, quote: 'number' });
      done = end;
    }
  } catch {
    // A quote that was left open, most often. All that follows may be its content.
    const start = done + (/^\s*['"]?/.exec(text.slice(done))?.[0].length ?? 0);
    pieces.push({ start, end: text.trimEnd().length, quote: 'prose' });
  }
  return pieces;
}

/** The kind of secret that comes after this code, going by the name that it is given to. */
function kindAfter(before: string, content: string): string | undefined {
  const [, name = '', quoted = ''] = NAME_BEFORE.exec(before) ?? [];
  if (name === 'auth' && content.includes(':')) return 'credentials';
  const kind = kindOfName(name) ?? (/^(authorization|cookie|x-.*)$/i.test(quoted) ? kindOfName(quoted) : undefined);
  const earlier = kind ? before : before.replace(LEAD_IN, '');
  return earlier === before ? kind : kindAfter(earlier, content);
}

/** The kind of secret that the whole of a literal is, going by the code around it. */
function kindByContext(text: string, piece: Piece): string | undefined {
  const content = text.slice(piece.start, piece.end);
  const before = text.slice(Math.max(0, piece.start - 80), piece.start).replace(/['"`]$/, '');
  const after = text.slice(piece.end, piece.end + 120);
  if (/^(Bearer|Basic)? *$/.test(content) || after.startsWith('${')) return undefined;
  if (piece.quote === 'number') return /^\d{4,}$/.test(content) ? kindAfter(before, content) : undefined;
  if (/\.hide\(\s*$/.test(before) || (/\(\s*$/.test(before) && /^[^(){}]*\{[^{}]*secret: *true/.test(after))) {
    return 'secret';
  }
  if (/['"`](?:PASS|Bearer|Basic) ['"`]\s*\+\s*$/.test(before)) return 'password';
  if (/:['"]\s*\+\s*$/.test(before) && /^['"]\s*\+\s*['"]@/.test(after)) return 'password';
  return kindAfter(before, content);
}

function* occurrences(text: string, values: Iterable<string>): Generator<Span> {
  for (const value of values) {
    if (value.length < SHORTEST) continue;
    for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length)) {
      const end = at + value.length;
      if (!/[a-z\d]/i.test(text.charAt(at - 1) + text.charAt(end))) yield { start: at, end };
    }
  }
}

/** Where the group is that a sticky pattern matches at `index`. */
function groupAt(pattern: RegExp, text: string, index: number): [number, number] | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.indices?.slice(1).find(Boolean);
}

function* secretsIn(text: string, piece: Piece, known: Iterable<string>): Generator<Secret> {
  const content = text.slice(piece.start, piece.end);
  const at = ([start, end]: [number, number], kind: string, inUrl = false) => {
    return { start: piece.start + start, end: piece.start + end, piece, kind, inUrl };
  };
  const whole = kindByContext(text, piece);
  if (whole) return yield at([/^(?:Bearer|Basic) +/.exec(content)?.[0].length ?? 0, content.length], whole);
  if (piece.quote === 'number') return;
  for (const [kind, pattern, inUrl] of SHAPES) {
    for (const { indices } of content.matchAll(pattern)) if (indices?.[1]) yield at(indices[1], kind, inUrl);
  }
  let done = 0;
  for (const { 0: name, index } of content.matchAll(FIELD_NAME)) {
    const inQuery = /[?&]/.test(content.charAt(index - 1));
    const kind = index >= done && kindOfName(name, inQuery);
    if (!kind) continue;
    const mayBeHeader = piece.quote === 'prose' || /authorization|cookie|^x-/i.test(name);
    const after = index + name.length;
    const value = groupAt(FIELD_VALUE, content, after) ?? (mayBeHeader && groupAt(HEADER_VALUE, content, after));
    if (!value) continue;
    done = value[1];
    yield at(value, kind, inQuery);
  }
  for (const { start, end } of occurrences(content, known)) {
    // A password that is a plain word, such as `test`, is also part of paths and addresses that are no secret.
    const isChance =
      end - start < content.length && piece.quote !== 'prose' && /^[a-z]{1,8}$/.test(content.slice(start, end));
    if (!isChance) yield at([start, end], 'secret');
  }
}

function withoutOverlaps<T extends Span>(spans: T[]): T[] {
  let done = 0;
  return spans
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .filter(({ start, end }) => {
      if (start < done || start >= end) return false;
      done = end;
      return true;
    });
}

function masked(text: string, spans: Span[]): string {
  const kept = withoutOverlaps(spans);
  const pieces = kept.map(({ start }, index) => text.slice(kept[index - 1]?.end ?? 0, start) + MASK);
  return pieces.join('') + text.slice(kept.at(-1)?.end ?? 0);
}

/** Text without what `secret()` has returned. */
export function withoutPrompted(text: string): string {
  return promptedSecrets.size === 0 ? text : masked(text, [...occurrences(text, promptedSecrets)]);
}

/** The variables that an entry passes as secrets, such as `p` in `{ password: p }`. */
export function secretVariables({ nodes }: Entry): string[] {
  return nodes.flatMap(({ node }) => {
    if (node.type !== 'Property' || node.value.type !== 'Identifier') return [];
    const key = node.key.type === 'Identifier' ? node.key.name : 'value' in node.key && String(node.key.value);
    return key && kindOfName(key) ? [node.value.name] : [];
  });
}

/** The secrets of one session. A value that was once seen as a secret is one wherever it is typed again. */
export class KnownSecrets {
  readonly #learnt = new Set<string>();

  get #known(): string[] {
    return [...this.#learnt, ...promptedSecrets];
  }

  /** Grows with each new secret. */
  get size(): number {
    return this.#learnt.size + promptedSecrets.size;
  }

  learn(value: unknown): void {
    if (typeof value === 'string' && value !== MASK) this.#learnt.add(value);
  }

  /** The secrets in code, in order. With `broken`, quotes cannot be trusted, so all of it is searched as prose too. */
  find(text: string, broken = false): Secret[] {
    const pieces = piecesOf(text);
    if (broken) pieces.push({ start: 0, end: text.length, quote: 'prose' });
    const known = this.#known;
    const found = withoutOverlaps(pieces.flatMap((piece) => [...secretsIn(text, piece, known)]));
    for (const { start, end, piece } of found) if (piece.quote !== 'prose') this.learn(text.slice(start, end));
    return found;
  }

  maskCode(text: string, broken = false): string {
    return masked(text, this.find(text, broken));
  }

  /** Any text without the secrets that are known by now. */
  maskKnown(text: string): string {
    return masked(text, [...occurrences(text, this.#known)]);
  }
}
