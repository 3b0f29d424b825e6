import { contentId, uniqueKeys } from '../messages/keys.js';
import { type MailSummary, summarise } from '../messages/mime.js';
import type { CheckRequest } from './types.js';

/** Summaries of messages that have no name of their own, and so are known by their headers. */
export function summariseByContent(headers: Buffer[], request: CheckRequest): Promise<MailSummary[]> {
  const ids = uniqueKeys(headers.map(contentId));
  const wanted = headers
    .map((bytes, index) => ({ bytes, id: ids[index] ?? '' }))
    .filter(({ id }) => request.wants?.(id) ?? true);
  return Promise.all(wanted.map(({ id, bytes }) => summarise(id, bytes)));
}
