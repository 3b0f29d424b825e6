import { closeSync, createReadStream, fsync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { mkdir, realpath } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { clock, codeOf, syncFolder } from '../../core/index.js';
import { maildirNames } from '../local/maildir-names.js';
import { checksum } from '../messages/fingerprint.js';
import { LikenessReader } from '../messages/likeness.js';
import type { Ledger } from '../state/ledger.js';
import { ListMap } from '../state/list-map.js';
import type { Destination, OldCopies, OldLabel, ProvedRecord } from './destination.js';
import { MessageWriter } from './writer.js';

/** Files that may wait for the disk at once. Flushing them together lets the file system share the work. */
const OPEN_FILES = 64;
/** A flush that takes fewer milliseconds than this is cheaper done here than handed to another thread. */
const QUICK_FLUSH = 0.1;

function digest(text: string, length: number): string {
  return process.getBuiltinModule('node:crypto').hash('sha256', text).slice(0, length);
}

const oldTagOf = ({ key, size }: OldLabel) => digest(`${size} ${key}`, 24);

/** Undefined for a file that a mail reader has just moved. */
async function likenessOfFile(path: string): Promise<string | undefined> {
  const reader = new LikenessReader();
  try {
    for await (const piece of createReadStream(path)) reader.update(piece);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
  return reader.finish().stored;
}

/**
 * Delivers to a Maildir, exactly once. Each file's name carries its account, its fingerprint and a checksum of its key,
 * so a message that was delivered just before a crash is found again though the ledger never heard of it.
 */
export class MaildirDestination implements Destination {
  readonly path: string;
  readonly #ledger: Ledger;
  readonly #accountTag: string;
  readonly #host = hostname().replace(/[^\w.-]/g, '_');
  readonly #writer = new MessageWriter(false);
  /** The names in tmp of the staged messages. */
  #staged: string[] = [];
  #open: { fd: number; name: string } | undefined;
  #flushes: Promise<unknown>[] = [];
  #lastTime = 0;
  /** Our files that were there before this run: the checksums of their keys by fingerprint, and paths by old tag. */
  readonly #found = new ListMap<string>();
  readonly #foundOld = new ListMap<string>();
  /** Rises with each slow flush and falls with each quick one. */
  #slowness = 0;

  private constructor(path: string, ledger: Ledger, account: string) {
    this.path = path;
    this.#ledger = ledger;
    this.#accountTag = `R${digest(account, 10)}`;
  }

  static async open(path: string, ledger: Ledger, account: string): Promise<MaildirDestination> {
    const created = await mkdir(path, { recursive: true, mode: 0o700 });
    for (const part of ['tmp', 'new', 'cur']) await mkdir(join(path, part), { recursive: true, mode: 0o700 });
    const real = await realpath(path);
    await syncFolder(real);
    if (created) await syncFolder(dirname(real));
    const maildir = new MaildirDestination(real, ledger, account);
    await maildir.#findOurFiles();
    return maildir;
  }

  async #findOurFiles(): Promise<void> {
    for (const name of await maildirNames(this.path, 'tmp')) {
      if (name.includes(this.#accountTag)) rmSync(this.#temporary(name), { force: true });
    }
    const ours = new RegExp(`${this.#accountTag}(?:F([\\da-f]+)K([\\da-f]{8})|([\\da-f]{24}))`);
    // In this order, a file that a reader moves from new to cur meanwhile is still seen.
    for (const part of ['new', 'cur'] as const) {
      for (const name of await maildirNames(this.path, part)) {
        const [, fingerprint, key = '', oldTag] = ours.exec(name) ?? [];
        if (fingerprint) this.#found.add(fingerprint, key);
        else if (oldTag) this.#foundOld.add(oldTag, join(this.path, part, name));
      }
    }
  }

  holds({ fingerprint, oldTag }: ProvedRecord): boolean {
    return oldTag ? this.#foundOld.has(oldTag) : this.#found.has(fingerprint);
  }

  countCopies({ fingerprint, key }: ProvedRecord): number {
    return this.#found.at(fingerprint).filter((found) => found === checksum(key)).length;
  }

  get hasOldNames(): boolean {
    return this.#foundOld.size > 0;
  }

  async readOldCopies(recorded: readonly OldLabel[], listed: readonly OldLabel[]): Promise<OldCopies> {
    const tags = new ListMap<string>();
    for (const tag of new Set([...recorded, ...listed].map(oldTagOf))) {
      for (const path of this.#foundOld.at(tag)) {
        const likeness = await likenessOfFile(path);
        if (likeness) tags.add(likeness, tag);
      }
    }
    return { tags, includes: (label) => this.#foundOld.has(oldTagOf(label)) };
  }

  get shortenedLines(): number {
    return this.#writer.shortenedLines;
  }

  #temporary(name: string): string {
    return `${this.path}/tmp/${name}`;
  }

  begin(): void {
    // Microseconds that always rise, so that the names sort in the order of delivery.
    this.#lastTime = Math.max(this.#lastTime + 1, Date.now() * 1000);
    const time = String(this.#lastTime);
    const name = `${time.slice(0, -6)}.M${time.slice(-6)}P${process.pid}${this.#accountTag}`;
    this.#open = { fd: openSync(this.#temporary(name), 'wx', 0o600), name };
    this.#writer.fd = this.#open.fd;
  }

  write(piece: Buffer): void {
    this.#writer.write(piece);
  }

  get backlog(): Promise<unknown> | undefined {
    return this.#flushes.at(-OPEN_FILES);
  }

  end(): void {
    if (!this.#open) return;
    const { fd, name } = this.#open;
    this.#writer.endMessage();
    this.#writer.flush();
    this.#staged.push(name);
    this.#open = undefined;
    this.#flush(fd);
  }

  /** Flushes and closes a file, or has that done. `commit` learns of any failure. */
  #flush(fd: number): void {
    if (this.#slowness >= 8) {
      const flushed = new Promise((resolve) => fsync(fd, resolve)).finally(() => closeSync(fd));
      this.#flushes.push(flushed.catch((failure: unknown) => failure));
      return;
    }
    const started = clock();
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    this.#slowness = Math.max(0, this.#slowness + (clock() - started > QUICK_FLUSH ? 1 : -1));
  }

  async commit(records: readonly (ProvedRecord | undefined)[]): Promise<void> {
    const failure = (await Promise.all(this.#flushes)).find(Boolean);
    if (failure) throw failure;
    for (const [index, name] of this.#staged.entries()) {
      const record = records[index];
      if (!record) continue;
      const tag = `F${record.fingerprint}K${checksum(record.key)}`;
      renameSync(this.#temporary(name), `${this.path}/new/${name}${tag}.${this.#host}`);
    }
    this.#staged = this.#staged.filter((_, index) => !records[index]);
    await this.discard();
    await syncFolder(join(this.path, 'new'));
    this.#ledger.add(records.filter((record) => record !== undefined));
    await this.#ledger.save();
  }

  async discard(): Promise<void> {
    await Promise.all(this.#flushes.splice(0));
    this.#writer.discard();
    if (this.#open) {
      closeSync(this.#open.fd);
      this.#staged.push(this.#open.name);
      this.#open = undefined;
    }
    for (const name of this.#staged.splice(0)) rmSync(this.#temporary(name), { force: true });
  }

  close(): Promise<void> {
    return this.discard();
  }
}
