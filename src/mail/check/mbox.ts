import { constants } from 'node:fs/promises';
import { abortError, LegworkError, readError, signalFor } from '../../core/index.js';
import { openKeepingAtime } from '../local/keep-atime.js';
import { headersEnd, LONGEST_HEADERS } from '../messages/mime.js';
import { summariseByContent } from './by-content.js';
import type { CheckRequest, MailStatus } from './types.js';

const SEPARATOR = Buffer.from('\nFrom ');

/** The headers of each message in an mbox, given its bytes cut anywhere. */
async function* headersIn(chunks: AsyncIterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  let held = Buffer.from('\n');
  let found = false;
  function* scan(last: boolean): Generator<Buffer> {
    for (let at = held.indexOf(SEPARATOR); ; at = held.indexOf(SEPARATOR)) {
      if (
        !found &&
        /\S/.test(held.toString('latin1', 0, at >= 0 ? at : last ? held.length : held.length - SEPARATOR.length))
      ) {
        throw new LegworkError('BAD_INPUT', `${path} is not an mbox: it does not start with a "From " line`);
      }
      held = held.subarray(at < 0 ? -SEPARATOR.length : at);
      if (at < 0) return;
      const next = held.indexOf(SEPARATOR, 1);
      if (next < 0 && !last && held.length < LONGEST_HEADERS) return;
      const message = held.subarray(1, next < 0 ? held.length : next + 1);
      found = true;
      yield message.subarray(message.indexOf('\n') + 1, headersEnd(message));
      held = held.subarray(1);
    }
  }
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    yield* scan(false);
  }
  yield* scan(true);
}

/** Counts by the Status header, where R is read and O is old. */
export async function checkMbox(mailbox: string, request: CheckRequest): Promise<MailStatus> {
  const signal = signalFor(request.signal);
  const status = { mailbox, total: 0, new: 0, bytes: 0, unread: 0 };
  const fresh: Buffer[] = [];
  try {
    const file = await openKeepingAtime(mailbox, constants.O_RDONLY);
    const stream = file.createReadStream({ highWaterMark: 1 << 20 });
    for await (const headers of headersIn(stream, mailbox)) {
      if (signal?.aborted) throw abortError(signal, `reading ${mailbox}`);
      const text = headers.toString('latin1');
      // UW IMAP and Pine keep their own data in a first, pretended message.
      if (status.total === 0 && /^X-IMAP:/m.test(text)) continue;
      const flags = /^Status:(.*)/im.exec(text)?.[1] ?? '';
      status.total++;
      if (flags.includes('O')) status.unread += flags.includes('R') ? 0 : 1;
      else {
        status.new++;
        if (request.list) fresh.push(Buffer.from(headers));
      }
    }
    status.bytes = stream.bytesRead;
  } catch (error) {
    throw readError(error, mailbox);
  }
  if (!request.list) return status;
  return { ...status, messages: await summariseByContent(fresh, request) };
}
