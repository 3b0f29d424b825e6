import { appendFile, chmod, mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import {
  isSystemError,
  messageOf,
  readIfPresent,
  replaceFile,
  statePath,
  type Warn,
  writeError,
} from '../../src/core/index.js';
import type { KnownSecrets } from '../secrets/known-secrets.js';
import { isCommand, parseEntry } from '../syntax/entry.js';

const HEADER = '# legwork history, format 1\n';
const KEPT_LINES = 1000;

function parses(text: string): boolean {
  // Trying a command would load the type stripper for nothing.
  if (isCommand(text)) return false;
  try {
    return Boolean(parseEntry(text));
  } catch {
    return false;
  }
}

/** What was typed, masked, in a file that only its owner can read. Lines are appended, so sessions can share it. */
export class History {
  readonly #file = statePath('history');
  readonly #knownSecrets: KnownSecrets;
  readonly #warn: Warn;
  /** The masked text that this session wrote. */
  #written: string[] = [];
  #secretsSeen = 0;
  #usable = true;

  constructor(knownSecrets: KnownSecrets, warn: Warn) {
    this.#knownSecrets = knownSecrets;
    this.#warn = warn;
  }

  /** Trouble with the file is told once, and the session goes on without it. */
  async #attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return this.#usable ? await work() : undefined;
    } catch (error) {
      this.#usable = false;
      const isSystem = isSystemError(error);
      this.#warn(`${messageOf(isSystem ? writeError(error, this.#file) : error)}; history is not kept`);
      return undefined;
    }
  }

  async #read(): Promise<string> {
    const text = (await readIfPresent(this.#file))?.toString() || HEADER;
    if (text.startsWith(HEADER)) return text.slice(HEADER.length);
    throw new Error(`${this.#file} is damaged or from a newer Legwork, and is left as it is`);
  }

  #replace(body: string): Promise<void> {
    return replaceFile(this.#file, HEADER + body, { mode: 0o600, durable: false });
  }

  /** The lines of earlier sessions, newest first. */
  async load(): Promise<string[]> {
    const lines = await this.#attempt(async () => {
      const all = (await this.#read()).split('\n').filter(Boolean);
      const kept = all.slice(-KEPT_LINES);
      if (all.length > 2 * KEPT_LINES) await this.#replace(`${kept.join('\n')}\n`);
      return kept.reverse();
    });
    return lines ?? [];
  }

  async add(text: string): Promise<void> {
    const entry = `${this.#knownSecrets.maskCode(text, !parses(text)).trimEnd()}\n`;
    if (entry === '\n' || entry === this.#written.at(-1)) return;
    await this.#attempt(async () => {
      if (await this.#read()) {
        if (this.#written.length === 0) await chmod(this.#file, 0o600);
        await appendFile(this.#file, entry, { mode: 0o600 });
      } else {
        await mkdir(dirname(this.#file), { recursive: true, mode: 0o700 });
        await this.#replace(entry);
      }
      this.#written.push(entry);
    });
  }

  /** Masks what this session wrote before it turned out to be a secret: `const p = 'x'`, then `{ password: p }`. */
  async scrub(): Promise<void> {
    if (this.#secretsSeen === this.#knownSecrets.size) return;
    this.#secretsSeen = this.#knownSecrets.size;
    const before = this.#written;
    this.#written = before.map((entry) => this.#knownSecrets.maskCode(entry));
    const changes = before.map((old, at) => [old, this.#written[at] ?? ''] as const).filter(([a, b]) => a !== b);
    if (changes.length === 0) return;
    await this.#attempt(async () => {
      await this.#replace(changes.reduce((body, [old, now]) => body.replaceAll(old, () => now), await this.#read()));
    });
  }
}
