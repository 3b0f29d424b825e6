import { open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, readError } from '../../core/index.js';
import { maildirNames } from '../local/maildir-names.js';
import { type MailSummary, summarise } from '../messages/mime.js';
import type { CheckRequest, MailStatus } from './types.js';

/** A mail reader may move a message at any moment; then it is no longer there to count. */
function unlessMoved(path: string): (error: unknown) => undefined {
  return (error) => {
    if (codeOf(error) !== 'ENOENT') throw readError(error, path);
  };
}

async function startOf(path: string): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(256 << 10) }).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

export async function checkMaildir(mailbox: string, request: CheckRequest): Promise<MailStatus> {
  const [fresh, current] = await Promise.all([maildirNames(mailbox, 'new'), maildirNames(mailbox, 'cur')]);
  const unread = current.filter((name) => !/:2,.*S/.test(name)).length;
  const status: MailStatus = { mailbox, total: fresh.length + current.length, new: fresh.length, bytes: 0, unread };
  if (!request.sizeless) {
    const paths = [
      ...fresh.map((name) => join(mailbox, 'new', name)),
      ...current.map((name) => join(mailbox, 'cur', name)),
    ];
    for (let at = 0; at < paths.length; at += 256) {
      const files = await Promise.all(paths.slice(at, at + 256).map((path) => stat(path).catch(unlessMoved(path))));
      for (const file of files) status.bytes += file?.size ?? 0;
    }
  }
  if (request.list) {
    const messages: MailSummary[] = [];
    for (const name of fresh.sort(new Intl.Collator('en', { numeric: true }).compare)) {
      const id = name.replace(/:.*/s, '');
      const path = join(mailbox, 'new', name);
      const start = (request.wants?.(id) ?? true) && (await startOf(path).catch(unlessMoved(path)));
      if (start) messages.push(await summarise(id, start));
    }
    status.messages = messages;
  }
  return status;
}
