import { closeSync, fsync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { mkdir, open, realpath } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { clock, syncFolder } from '../../core/index.js';
import { maildirNames } from '../local/maildir-names.js';
import type { Destination, Ledger, Wanted } from '../state/ledger.js';
import { sameBytes } from './same-bytes.js';
import { MessageWriter } from './writer.js';

/** Files that may wait for the disk at once. Flushing them together lets the file system share the work. */
const OPEN_FILES = 64;
/** A flush that takes fewer milliseconds than this is cheaper done here than handed to another thread. */
const QUICK_FLUSH = 0.1;

function digest(text: string, length: number): string {
  return process.getBuiltinModule('node:crypto').hash('sha256', text).slice(0, length);
}

/**
 * Delivers to a Maildir, exactly once. Each file's name carries a hash of its account, key and size, so a message
 * that was delivered just before a crash is found again though the ledger never heard of it. Since a UID may be
 * used again, such a find counts only if its content is the same.
 */
export class MaildirDestination implements Destination {
  readonly path: string;
  readonly #ledger: Ledger;
  readonly #accountTag: string;
  readonly #host = hostname().replace(/[^\w.-]/g, '_');
  readonly #writer = new MessageWriter(false);
  /** Messages that are whole; one that was there already has no new file. */
  #written: { message: Wanted; name?: string }[] = [];
  #flushes: Promise<unknown>[] = [];
  #lastTime = 0;
  /** Our files that were there before this run, by tag. */
  readonly #found = new Map<string, string[]>();
  #open: { fd: number; name: string; tag: string } | undefined;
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
    return new MaildirDestination(real, ledger, account);
  }

  #tag({ key, bytes }: Wanted): string {
    return this.#accountTag + digest(`${bytes} ${key}`, 24);
  }

  async audit(present: readonly Wanted[]): Promise<void> {
    const ours = new RegExp(`${this.#accountTag}[\\da-f]{24}`);
    for (const name of await maildirNames(this.path, 'tmp')) {
      if (ours.test(name)) rmSync(this.#temporary(name), { force: true });
    }
    if (present.length === 0) return;
    // In this order, a file that a reader moves from new to cur meanwhile is still seen.
    for (const part of ['new', 'cur'] as const) {
      for (const name of await maildirNames(this.path, part)) {
        const tag = ours.exec(name)?.[0];
        if (tag) this.#found.set(tag, [...(this.#found.get(tag) ?? []), join(this.path, part, name)]);
      }
    }
    const recorded = present.filter((message) => this.#ledger.hasExactly(message, this.path));
    this.#ledger.doubt(
      this.path,
      recorded.filter((message) => !this.#found.has(this.#tag(message))),
    );
  }

  #temporary(name: string): string {
    return `${this.path}/tmp/${name}`;
  }

  begin(message: Wanted): void {
    // Microseconds that always rise, so that the names sort in the order of delivery.
    this.#lastTime = Math.max(this.#lastTime + 1, Date.now() * 1000);
    const time = String(this.#lastTime);
    const tag = this.#tag(message);
    const name = `${time.slice(0, -6)}.M${time.slice(-6)}P${process.pid}${tag}.${this.#host}`;
    this.#open = { fd: openSync(this.#temporary(name), 'wx', 0o600), name, tag };
    this.#writer.fd = this.#open.fd;
  }

  write(piece: Buffer): void {
    this.#writer.write(piece);
  }

  async end(message: Wanted): Promise<boolean> {
    if (!this.#open) return false;
    const { fd, name, tag } = this.#open;
    this.#writer.endMessage();
    this.#writer.flush();
    for (const earlier of this.#found.get(tag) ?? []) {
      const file = await open(this.#temporary(name));
      const isCopy = await sameBytes(file, earlier).finally(() => file.close());
      // A key that is a hash has no size beside it, and has already vouched for the content.
      if (!isCopy && message.bytes > 0) continue;
      this.#drop();
      this.#written.push({ message });
      return false;
    }
    this.#written.push({ message, name });
    this.#open = undefined;
    await this.#flush(fd);
    return true;
  }

  /** Flushes and closes a file, or has that done. `commit` learns of any failure. */
  #flush(fd: number): Promise<unknown> | undefined {
    if (this.#slowness >= 8) {
      const flushed = new Promise((resolve) => fsync(fd, resolve)).finally(() => closeSync(fd));
      this.#flushes.push(flushed.catch((failure: unknown) => failure));
      return this.#flushes.at(-OPEN_FILES);
    }
    const started = clock();
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    this.#slowness = Math.max(0, this.#slowness + (clock() - started > QUICK_FLUSH ? 1 : -1));
    return undefined;
  }

  #drop(): void {
    if (!this.#open) return;
    closeSync(this.#open.fd);
    rmSync(this.#temporary(this.#open.name), { force: true });
    this.#open = undefined;
  }

  async commit(): Promise<void> {
    const failure = (await Promise.all(this.#flushes)).find(Boolean);
    if (failure) throw failure;
    for (const { name } of this.#written) if (name) renameSync(this.#temporary(name), `${this.path}/new/${name}`);
    await syncFolder(join(this.path, 'new'));
    this.#ledger.record(
      this.path,
      this.#written.map(({ message }) => [message.key, message.bytes]),
    );
    this.#written = [];
    this.#flushes = [];
    await this.#ledger.save();
  }

  async close(): Promise<void> {
    await Promise.all(this.#flushes);
    this.#drop();
    for (const { name } of this.#written) if (name) rmSync(this.#temporary(name), { force: true });
  }
}
