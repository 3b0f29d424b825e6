/** The size of a message that the server listed none for, or of a record that is in doubt. */
export const NO_SIZE = -1;

/** A message that is no longer new. */
export interface SeenMessage {
  key: string;
  /** By the server's listing, or NO_SIZE. */
  size: number;
  /** The heading of its fingerprint, where that is known. */
  heading: string | undefined;
}

/**
 * - `short`: the server sent far less than it listed, so the message is asked for again at each run.
 * - `deleted`: the server was told to delete it, and may have failed to.
 * - `filed`: its copy has left the destination. It is not new, but is delivered again before it is deleted.
 */
const STATUSES = ['short', 'deleted', 'filed'] as const;

/** A message that was delivered. */
export interface FetchRecord {
  /** The real path of its Maildir or mbox. */
  path: string;
  /** The key and size by which the server last listed it. They are a hint; only the fingerprint is proof. */
  key: string;
  size: number;
  /** Absent in a record from format 1, which may name a message that never came. */
  fingerprint?: string | undefined;
  status?: (typeof STATUSES)[number] | undefined;
  /** What the name of its Maildir file carries in place of the fingerprint, if it was delivered under format 1. */
  oldTag?: string | undefined;
}

/** An append to an mbox that was begun, and may or may not have been finished. */
export interface PendingAppend {
  mbox: string;
  offset: number;
  length: number;
  records: FetchRecord[];
}

/** What broke a session, for the next run to go round, where the server would not let the run log in again. */
export interface Detour {
  /** Until when commands go one at a time, in milliseconds since 1970. */
  until: number;
  /** The messages that sessions broke at, each as its listed size and key. */
  postponed: string[];
}

/** What was delivered from an account. */
export interface Fetched {
  records: FetchRecord[];
  pending?: PendingAppend | undefined;
  /** How well the server listed the sizes of its latest messages, a letter for each. */
  sizeFits: string;
  /** The listed sizes of the messages that the last run could not get. Numbers and even UIDs may change; these do not. */
  missedSizes: number[];
  detour?: Detour | undefined;
  /** It was read from format 1. */
  migrated?: boolean;
}

/** How one kind of state is stored. `read` gives undefined for what is damaged. */
export interface StateFormat<State> {
  version: number;
  read(stored: Record<string, unknown>): State | undefined;
  write(state: State): object;
}

type StoredRecord = [key: string, size: number, fingerprint?: string, status?: string, oldTag?: string];
type StoredDestination = { path: string; messages: StoredRecord[] };
type StoredPending = Omit<PendingAppend, 'records'> & { messages: StoredRecord[] };

const isText = (value: unknown): value is string => typeof value === 'string';
const isNumber = (value: unknown): value is number => typeof value === 'number';
const isPlace = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0;

function isListOf<T>(value: unknown, test: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(test);
}

function isStoredRecord(value: unknown): value is StoredRecord {
  return Array.isArray(value) && isText(value[0]) && isNumber(value[1]) && value.slice(2).every(isText);
}

function isStoredDestination(value: unknown): value is StoredDestination {
  const { path, messages } = Object(value);
  return isText(path) && isListOf(messages, isStoredRecord);
}

function isStoredPending(value: unknown): value is StoredPending {
  const { mbox, offset, length, messages } = Object(value);
  return isText(mbox) && isPlace(offset) && isPlace(length) && isListOf(messages, isStoredRecord);
}

function isDetour(value: unknown): value is Detour {
  const { until, postponed } = Object(value);
  return isNumber(until) && isListOf(postponed, isText);
}

function readRecords(path: string, messages: StoredRecord[]): FetchRecord[] {
  return messages.map(([key, size, fingerprint, status, oldTag]) => ({
    path,
    key,
    size,
    fingerprint: fingerprint || undefined,
    status: STATUSES.find((known) => known === status),
    oldTag,
  }));
}

function writeRecord({ key, size, fingerprint = '', status, oldTag }: FetchRecord): StoredRecord {
  if (oldTag) return [key, size, fingerprint, status ?? '', oldTag];
  return status ? [key, size, fingerprint, status] : [key, size, fingerprint];
}

/** Format 1 is format 2 without fingerprints, so it is read in the same way. */
export const FETCHED_FORMAT: StateFormat<Fetched> = {
  version: 2,
  read({ version, destinations, pending, sizeFits = '', missedSizes = [], detour }) {
    if ((version !== 1 && version !== 2) || !isListOf(destinations, isStoredDestination)) return undefined;
    if (!isText(sizeFits) || !isListOf(missedSizes, isNumber)) return undefined;
    if (detour !== undefined && !isDetour(detour)) return undefined;
    const records = destinations.flatMap(({ path, messages }) => readRecords(path, messages));
    const fetched = { records, sizeFits, missedSizes, detour, migrated: version === 1 };
    if (pending === undefined) return fetched;
    if (!isStoredPending(pending)) return undefined;
    const { mbox, offset, length, messages } = pending;
    return { ...fetched, pending: { mbox, offset, length, records: readRecords(mbox, messages) } };
  },
  write({ records, pending, sizeFits, missedSizes, detour }) {
    const destinations = [...new Set(records.map(({ path }) => path))].map((path) => ({
      path,
      messages: records.filter((record) => record.path === path).map(writeRecord),
    }));
    if (!pending) return { destinations, sizeFits, missedSizes, detour };
    const { records: appended, ...place } = pending;
    return { destinations, sizeFits, missedSizes, detour, pending: { ...place, messages: appended.map(writeRecord) } };
  },
};

/** `sizes` and `headings` run beside `uids`, and may be missing. */
export const SEEN_FORMAT: StateFormat<SeenMessage[]> = {
  version: 1,
  read({ version, uids, sizes = [], headings = [] }) {
    if (version !== 1 || !isListOf(uids, isText) || !isListOf(sizes, isNumber) || !isListOf(headings, isText))
      return undefined;
    return uids.map((key, index) => ({ key, size: sizes[index] ?? NO_SIZE, heading: headings[index] || undefined }));
  },
  write: (messages) => ({
    uids: messages.map(({ key }) => key),
    sizes: messages.map(({ size }) => size),
    headings: messages.map(({ heading }) => heading ?? ''),
  }),
};
