import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { LegworkError, readIfPresent, replaceFile, statePath, writeError } from '../../core/index.js';
import type { Account } from '../accounts/account.js';
import { headingOf } from '../messages/fingerprint.js';
import { FETCHED_FORMAT, type Fetched, NO_SIZE, SEEN_FORMAT, type SeenMessage, type StateFormat } from './formats.js';

/** What is remembered of one POP3 account. Seen and fetched mail are kept apart: seeing must never lead to deleting. */
export class AccountState {
  /** User, host and port. The two standard ports are one account, so that a move to pop3s forgets nothing. */
  readonly id: string;
  readonly #stem: string;

  constructor({ user, host, port }: Pick<Account, 'user' | 'host' | 'port'>) {
    this.id = `${user}@${host}${port === 110 || port === 995 ? '' : `:${port}`}`;
    // Capitals are escaped too, for file systems that ignore case.
    const escapeBytes = (text: string) => Buffer.from(text).toString('hex').replace(/../g, '%$&');
    const name = this.id.replace(/[^a-z\d@._-]+/g, escapeBytes);
    const { createHash } = name.length > 200 ? process.getBuiltinModule('node:crypto') : {};
    this.#stem = statePath('mail', createHash ? createHash('sha256').update(name).digest('hex') : name);
  }

  path(kind: 'seen.json' | 'fetched.json' | 'lock' | 'spool'): string {
    return `${this.#stem}.${kind}`;
  }

  async prepare(): Promise<void> {
    const folder = dirname(this.#stem);
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) =>
      Promise.reject(writeError(error, folder)),
    );
  }

  async #read<T>(path: string, format: StateFormat<T>): Promise<T | undefined> {
    const bytes = await readIfPresent(path);
    if (!bytes) return undefined;
    let stored: Record<string, unknown>;
    try {
      stored = Object(JSON.parse(bytes.toString().replace(/^\ufeff/, '')));
    } catch {
      stored = {};
    }
    if (Number(stored.version) > format.version) {
      throw new LegworkError('CONFIG', `${path} was written by a newer Legwork and was left as it is; upgrade Legwork`);
    }
    const state = format.read(stored);
    if (state) return state;
    throw new LegworkError(
      'CONFIG',
      `${path} is damaged and was left as it is; mend it, or move it away to count all mail as new`,
    );
  }

  async #write<T>(path: string, format: StateFormat<T>, state: T): Promise<void> {
    await this.prepare();
    const stored = { version: format.version, account: this.id, ...format.write(state) };
    await replaceFile(path, `${JSON.stringify(stored)}\n`, { mode: 0o600 });
  }

  async readFetched(): Promise<Fetched> {
    return (
      (await this.#read(this.path('fetched.json'), FETCHED_FORMAT)) ?? { records: [], sizeFits: '', missedSizes: [] }
    );
  }

  writeFetched(fetched: Fetched): Promise<void> {
    return this.#write(this.path('fetched.json'), FETCHED_FORMAT, fetched);
  }

  /** All mail that is no longer new: marked, or fetched and left on the server. */
  async readKnown(): Promise<SeenMessage[]> {
    const [seen = [], { records }] = await Promise.all([
      this.#read(this.path('seen.json'), SEEN_FORMAT),
      this.readFetched(),
    ]);
    const fetched = records
      .filter(({ status }) => status !== 'deleted')
      .map(({ key, size, fingerprint }) =>
        // Format 1 kept no heading by which to judge a size that has changed.
        fingerprint ? { key, size, heading: headingOf(fingerprint) } : { key, size: NO_SIZE, heading: undefined },
      );
    return [...seen, ...fetched];
  }

  writeSeen(messages: SeenMessage[]): Promise<void> {
    return this.#write(this.path('seen.json'), SEEN_FORMAT, messages);
  }
}
