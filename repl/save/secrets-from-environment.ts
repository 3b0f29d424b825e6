import type { KnownSecrets, Secret } from '../secrets/known-secrets.js';
import { Edits, type Span } from '../syntax/edits.js';

/** Names the environment variables that a saved script reads its secrets from. */
export class SecretNames {
  readonly #byKey = new Map<unknown, string>();

  get all(): string[] {
    return [...new Set(this.#byKey.values())];
  }

  /** The expression for the secret that `key` stands for: a variable of this name, or a new one of this kind. */
  read(key: unknown, kind: string, name?: string): string {
    if (!this.#byKey.has(key)) {
      const stem = `LEGWORK_${kind.toUpperCase()}`;
      let free = stem;
      for (let count = 2; this.all.includes(free); count++) free = `${stem}_${count}`;
      this.#byKey.set(key, name ?? free);
    }
    return `process.env.${this.#byKey.get(key)}`;
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A module's name or a property's, which a password such as `test` may happen to be part of. */
function mustStayLiteral(code: string, { start, end }: Span): boolean {
  const before = code.slice(Math.max(0, start - 80), start);
  return /\b(from|import)\s*$/.test(before) || (/[{,]\s*$/.test(before) && /^\s*:/.test(code.slice(end, end + 80)));
}

/** Code with each secret in its literals read from the environment, and each in its comments masked. */
export function withSecretsFromEnvironment(code: string, knownSecrets: KnownSecrets, names: SecretNames): string {
  const edits = new Edits(code);
  const bracketed = new Set<Secret['piece']>();
  for (const found of knownSecrets.find(code)) {
    const { piece, kind, inUrl } = found;
    if (piece.quote === 'prose') {
      edits.replace(found, '********');
      continue;
    }
    const literal = { start: piece.start - 1, end: piece.end + 1 };
    if (mustStayLiteral(code, literal)) continue;
    const text = code.slice(found.start, found.end);
    const variable = names.read(inUrl ? decoded(text) : text, kind);
    const value = inUrl ? `encodeURIComponent(${variable})` : variable;
    if (piece.quote === 'number') edits.replace(found, `Number(${value})`);
    else if (piece.quote === '`') edits.replace(found, `\${${value}}`);
    else if (found.start === piece.start && found.end === piece.end) edits.replace(literal, value);
    else {
      edits.replace(found, `${piece.quote} + ${value} + ${piece.quote}`);
      if (!bracketed.has(piece)) edits.wrap(literal, '(', ')');
      bracketed.add(piece);
    }
  }
  return edits.render();
}
