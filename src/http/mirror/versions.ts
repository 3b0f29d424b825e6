// What a reply says about which version of a file it is. No files and no sockets here.

import { dateHeader, statedLength } from '../message/headers.js';
import type { Reply } from '../message/hop.js';
import { type KnownVersions, sha256, type Version } from './record.js';

const isStrong = (etag: string | undefined): etag is string => etag !== undefined && !etag.startsWith('W/');

export function versionOf({ url, headers }: Reply, asked: string): Version {
  const { origin, pathname, search } = new URL(url);
  return {
    asked,
    answered: sha256(origin + pathname + search),
    answeredPath: sha256(origin + pathname),
    etag: headers.getAll('etag')[0] || undefined,
    modified: headers.getAll('last-modified')[0] || undefined,
    coding: headers.get('content-encoding') ?? undefined,
  };
}

/**
 * Whether a 304 or 206 speaks of the file that the validators came from. A redirect may have moved on to another,
 * whose date proves nothing. A changing query, as on signed links, is excused by an equal ETag.
 */
export function isSameSource(known: Version, now: Version): boolean {
  if (known.answered === now.answered) return true;
  return known.answeredPath === now.answeredPath && isStrong(now.etag) && known.etag === now.etag;
}

/** The If-Range value with which this reply could be resumed (RFC 9110, 13.1.5), if it has a strong validator. */
export function rangeValidator({ headers }: Reply, { etag, modified }: Version): string | undefined {
  if (headers.get('accept-ranges') === 'none') return undefined;
  if (etag !== undefined) return isStrong(etag) ? etag : undefined;
  // A file written within the second of its reply may be written again under the same date.
  const age = Number(dateHeader(headers, 'date') ?? Date.now()) - Number(dateHeader(headers, 'last-modified'));
  return age >= 1000 ? modified : undefined;
}

/**
 * The file's whole length, if a 206 is the same version as `part` and starts at `offset`. The reply's own validators
 * are compared, since some servers obey Range and ignore If-Range.
 */
export function continuedLength(
  reply: Reply,
  now: Version,
  part: NonNullable<KnownVersions['part']>,
  offset: number,
): number | undefined {
  const range = /^bytes[ =](\d+)-(\d+)\/(\d+)$/i.exec(reply.headers.get('content-range') ?? '') ?? [];
  const [start, end = Number.NaN, total] = range.slice(1).map(Number);
  const fits =
    start === offset &&
    (part.total ?? total) === total &&
    (statedLength(reply.headers) ?? end + 1 - offset) === end + 1 - offset;
  const sameVersion = now.etag === part.etag && (now.modified ?? part.modified) === part.modified;
  return fits && sameVersion && now.coding === part.coding && isSameSource(part, now) ? total : undefined;
}
