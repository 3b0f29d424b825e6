import { closeSync, fsync, openSync, renameSync, rmSync } from 'node:fs';
import { mkdir, realpath } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { syncFolder } from '../../core/index.js';
import { maildirNames } from '../check/maildir.js';
import type { Destination, Ledger, Wanted } from './ledger.js';
import { MessageWriter } from './writer.js';

/** Files that may wait for the disk at once. Flushing them together lets the file system share the work. */
const OPEN_FILES = 64;

function digest(text: string, length: number): string {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('hex').slice(0, length);
}

/**
 * Delivers to a Maildir, exactly once. Each file's name carries a hash of its account, key and size, so a message
 * that was delivered just before a crash is found again though the ledger never heard of it.
 */
export class MaildirDestination implements Destination {
  readonly path: string;
  readonly #ledger: Ledger;
  readonly #accountTag: string;
  readonly #host = hostname().replace(/[^\w.-]/g, '_');
  readonly #writer = new MessageWriter(false);
  #written: { message: Wanted; name: string }[] = [];
  #flushes: Promise<unknown>[] = [];
  #lastTime = 0;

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

  async recover(present: readonly Wanted[]): Promise<void> {
    const ours = new RegExp(`${this.#accountTag}[\\da-f]{24}`);
    for (const name of await maildirNames(this.path, 'tmp'))
      if (ours.test(name)) rmSync(join(this.path, 'tmp', name), { force: true });
    const unrecorded = present.filter((message) => !this.#ledger.hasExactly(message, this.path));
    if (unrecorded.length === 0) return;
    // In this order, a file that a reader moves from new to cur meanwhile is still seen.
    const names = [...(await maildirNames(this.path, 'new')), ...(await maildirNames(this.path, 'cur'))];
    const tags = new Set(names.flatMap((name) => ours.exec(name)?.[0] ?? []));
    if (tags.size === 0) return;
    await syncFolder(join(this.path, 'new'));
    const found = unrecorded.filter((message) => tags.has(this.#tag(message)));
    this.#ledger.record(
      this.path,
      found.map(({ key, bytes }) => [key, bytes]),
    );
  }

  async add(message: Wanted, pieces: AsyncIterable<Buffer>): Promise<void> {
    // Microseconds that always rise, so that the names sort in the order of delivery.
    this.#lastTime = Math.max(this.#lastTime + 1, Date.now() * 1000);
    const time = String(this.#lastTime).replace(/\d{6}$/, '.M$&');
    const name = `${time}P${process.pid}${this.#tag(message)}.${this.#host}`;
    const path = join(this.path, 'tmp', name);
    const fd = openSync(path, 'wx', 0o600);
    try {
      this.#writer.fd = fd;
      for await (const piece of pieces) this.#writer.write(piece);
      this.#writer.endMessage();
      this.#writer.flush();
    } catch (error) {
      closeSync(fd);
      rmSync(path, { force: true });
      throw error;
    }
    this.#written.push({ message, name });
    this.#flushes.push(
      new Promise((resolve) => fsync(fd, resolve))
        .then((failure) => {
          closeSync(fd);
          return failure;
        })
        .catch((failure: unknown) => failure),
    );
    await this.#flushes.at(-OPEN_FILES);
  }

  async commit(): Promise<void> {
    const failure = (await Promise.all(this.#flushes)).find(Boolean);
    if (failure) throw failure;
    for (const { name } of this.#written) renameSync(join(this.path, 'tmp', name), join(this.path, 'new', name));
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
    for (const { name } of this.#written) rmSync(join(this.path, 'tmp', name), { force: true });
  }
}
