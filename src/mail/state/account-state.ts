import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { LegworkError, readIfPresent, replaceFile, statePath, writeError } from '../../core/index.js';
import type { Account } from '../accounts/account.js';

const VERSION = 1;

/** An append to an mbox that was begun, and may or may not have been finished. */
export interface PendingAppend {
  mbox: string;
  offset: number;
  length: number;
  messages: [key: string, bytes: number][];
}

/** What was delivered from an account: for each destination, the key and listed size of each message. */
export interface Fetched {
  destinations: { path: string; messages: [key: string, bytes: number][] }[];
  pending?: PendingAppend | undefined;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isListOf = (value: unknown, test: (item: unknown) => boolean) => Array.isArray(value) && value.every(test);
const isMessages = (value: unknown) =>
  isListOf(value, (pair) => Array.isArray(pair) && typeof pair[0] === 'string' && typeof pair[1] === 'number');

function isSeen(state: Record<string, unknown>): boolean {
  return isListOf(state.uids, (uid) => typeof uid === 'string');
}

function isFetched({ destinations, pending }: Record<string, unknown>): boolean {
  return (
    isListOf(destinations, (one) => isObject(one) && typeof one.path === 'string' && isMessages(one.messages)) &&
    (pending === undefined ||
      (isObject(pending) &&
        typeof pending.mbox === 'string' &&
        [pending.offset, pending.length].every((number) => Number.isSafeInteger(number) && Number(number) >= 0) &&
        isMessages(pending.messages)))
  );
}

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

  async #read<T>(path: string, isValid: (state: Record<string, unknown>) => boolean): Promise<T | undefined> {
    const bytes = await readIfPresent(path);
    if (!bytes) return undefined;
    let state: unknown;
    try {
      state = JSON.parse(bytes.toString().replace(/^\ufeff/, ''));
    } catch {
      state = undefined;
    }
    if (isObject(state) && state.version === VERSION && isValid(state)) return state as T;
    if (isObject(state) && Number(state.version) > VERSION) {
      throw new LegworkError('CONFIG', `${path} was written by a newer Legwork and was left as it is; upgrade Legwork`);
    }
    throw new LegworkError(
      'CONFIG',
      `${path} is damaged and was left as it is; mend it, or move it away to count all mail as new`,
    );
  }

  async #write(path: string, state: object): Promise<void> {
    await this.prepare();
    await replaceFile(path, `${JSON.stringify({ version: VERSION, account: this.id, ...state })}\n`, { mode: 0o600 });
  }

  async readFetched(): Promise<Fetched> {
    const { destinations = [], pending } = (await this.#read<Fetched>(this.path('fetched.json'), isFetched)) ?? {};
    return { destinations, pending };
  }

  writeFetched(fetched: Fetched): Promise<void> {
    return this.#write(this.path('fetched.json'), fetched);
  }

  /** The keys of all mail that is no longer new: marked or fetched. */
  async readKnown(): Promise<Set<string>> {
    const [seen, fetched] = await Promise.all([
      this.#read<{ uids: string[] }>(this.path('seen.json'), isSeen),
      this.readFetched(),
    ]);
    return new Set([
      ...(seen?.uids ?? []),
      ...fetched.destinations.flatMap(({ messages }) => messages.map(([key]) => key)),
    ]);
  }

  writeSeen(uids: readonly string[]): Promise<void> {
    return this.#write(this.path('seen.json'), { uids });
  }
}
