import { headersEnd } from './mime.js';

/**
 * A key for each message that is unique in the mailbox. RFC 1939 lets copies of a message share a UID, and faulty
 * servers give one UID to different messages; each repeat gets its own key, so that none is passed over.
 */
export function uniqueKeys(names: readonly string[]): string[] {
  const times = new Map<string, number>();
  return names.map((name) => {
    const earlier = times.get(name) ?? 0;
    times.set(name, earlier + 1);
    return earlier === 0 ? name : `${name}\n${earlier}`;
  });
}

/** The headers that servers and readers rewrite as mail is read. */
export const CHANGING_HEADERS = /^(?:Status|X-Status|X-Keywords|X-UID|X-UIDL|X-IMAPbase|Content-Length):.*\r?\n/gim;

/** A hash that stands in for a UID, from the start of a message. It stays the same as the message is read. */
export function contentId(start: Buffer): string {
  const end = headersEnd(start);
  const { createHash } = process.getBuiltinModule('node:crypto');
  const headers = start.toString('latin1', 0, end).replace(CHANGING_HEADERS, '');
  return createHash('sha256').update(headers, 'latin1').update(start.subarray(end)).digest('base64url');
}
