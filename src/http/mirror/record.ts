import { mkdir, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { messageOf, readIfPresent, replaceFile, statePath, type Warn } from '../../core/index.js';

const FORMAT = 1;

/** One version of a remote file. URLs are kept as digests, since they may hold tokens. */
export interface Version {
  /** The URL that was asked for. */
  asked: string;
  /** The URL that answered, after redirects: whole, and without its query. */
  answered: string;
  answeredPath: string;
  etag: string | undefined;
  modified: string | undefined;
  coding: string | undefined;
}

/** What is known about one mirrored file. */
export interface KnownVersions {
  /** The version that the file holds, for as long as its fingerprint is this one. */
  copy?: (Version & { fingerprint: string }) | undefined;
  /** A download that has not finished, in the file `name` beside the target. Without `validator` it cannot resume. */
  part?: (Version & { name: string; validator: string | undefined; total: number | undefined }) | undefined;
}

export function sha256(data: string | Uint8Array): string {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(data).digest('hex');
}

function isEntry(entry: unknown, own: string): boolean {
  if (entry === undefined) return true;
  if (typeof entry !== 'object' || entry === null) return false;
  const fields = new Map(Object.entries(entry));
  const isText = (name: string) => typeof fields.get(name) === 'string';
  return (
    ['asked', 'answered', 'answeredPath', own].every(isText) &&
    ['etag', 'modified', 'validator'].every((name) => !fields.has(name) || isText(name))
  );
}

function parse(bytes: Buffer): KnownVersions {
  const { version, copy, part } = JSON.parse(bytes.toString()) as KnownVersions & { version?: unknown };
  if (typeof version === 'number' && version > FORMAT) throw new Error('a newer Legwork wrote it');
  const whole = version === FORMAT && isEntry(copy, 'fingerprint') && isEntry(part, 'name');
  if (!whole || (part && !/^\.[^/\\]*\.part$/.test(part.name))) throw new Error('it is damaged');
  return { copy, part };
}

/** The stored knowledge about a mirrored file. It only saves traffic, so trouble with it is a warning. */
export class MirrorRecord {
  known: KnownVersions = {};
  readonly #target: string;
  readonly #path: string;
  readonly #warn: Warn;
  #writable = true;

  constructor(target: string, warn: Warn) {
    this.#target = target;
    this.#path = statePath('mirror', `${sha256(target).slice(0, 32)}.json`);
    this.#warn = warn;
  }

  get writable(): boolean {
    return this.#writable;
  }

  async load(): Promise<this> {
    try {
      const bytes = await readIfPresent(this.#path);
      // Records are not flushed, so a power cut can leave an empty one. It holds nothing to keep.
      if (bytes?.length === 0) this.#warn(`${this.#path} is empty, so ${this.#target} is fetched whole this time`);
      else if (bytes) this.known = parse(bytes);
    } catch (error) {
      const why = error instanceof SyntaxError || error instanceof TypeError ? 'it is damaged' : messageOf(error);
      this.#giveUp(`cannot use ${this.#path} (${why}); until it is mended or removed`);
    }
    return this;
  }

  async update(change: KnownVersions): Promise<void> {
    this.known = { ...this.known, ...change };
    if (!this.#writable) return;
    try {
      if (!this.known.copy && !this.known.part) return await rm(this.#path, { force: true });
      await mkdir(dirname(this.#path), { recursive: true, mode: 0o700 });
      const text = JSON.stringify({ version: FORMAT, file: this.#target, ...this.known });
      await replaceFile(this.#path, `${text}\n`, { durable: false });
    } catch (error) {
      this.#giveUp(`${messageOf(error)}; until that can be written`);
    }
  }

  #giveUp(reason: string): void {
    this.#writable = false;
    this.#warn(`${reason}, ${this.#target} is fetched whole each time`);
  }
}
