import { codeOf, LegworkError } from '../../core/index.js';
import type { Account } from '../accounts/account.js';
import { serverOf } from '../accounts/mailbox.js';
import { type ImapConnection, logIn } from '../imap/connection.js';
import { type MailSummary, summarise } from '../messages/mime.js';
import type { CheckRequest, MailStatus } from './types.js';

/** Messages asked for in one command, so that each command ends well within the timeout. */
const BATCH = 500;

async function summariesOf(
  connection: ImapConnection,
  validity: bigint,
  request: CheckRequest,
): Promise<MailSummary[]> {
  const { client } = connection;
  const unseen = await connection.step('searching', async () => {
    const found = await client.search({ seen: false }, { uid: true });
    if (!Array.isArray(found)) throw new Error('SEARCH failed');
    return found;
  });
  const uids = unseen.filter((uid) => request.wants?.(`${validity}:${uid}`) ?? true);
  const summaries: MailSummary[] = [];
  for (let at = 0; at < uids.length; at += BATCH) {
    const query = { headers: ['from', 'subject', 'date', 'content-type'] };
    const batch = await connection.step('reading headers from', () =>
      client.fetchAll(uids.slice(at, at + BATCH), query, { uid: true }),
    );
    for (const { uid, headers } of batch) if (headers) summaries.push(await summarise(`${validity}:${uid}`, headers));
  }
  return summaries;
}

async function countsOf({ client }: ImapConnection, account: Account, withSize: boolean) {
  const server = serverOf(account);
  const query = { messages: true, unseen: true, size: withSize };
  const counts = await client.status(account.folder, query).catch((error: unknown) => {
    throw codeOf(error) === 'NotFound'
      ? new LegworkError('REFUSED', `${server} has no folder ${account.folder}`)
      : error;
  });
  const { messages, unseen, size } = counts || {};
  if (messages !== undefined && unseen !== undefined) return { messages, unseen, size };
  if (client.usable) throw new Error('STATUS gave no counts');
  throw new LegworkError('CLOSED', `${server} closed the connection; try again`);
}

/** Unseen messages are the new ones. The folder is only ever opened by EXAMINE, which changes no flag. */
export async function checkImap(account: Account, request: CheckRequest): Promise<MailStatus> {
  const connection = await logIn(account, request);
  const { client } = connection;
  try {
    const counts = await connection.step('counting mail on', () => countsOf(connection, account, !request.sizeless));
    const status: MailStatus = {
      mailbox: account.name,
      total: counts.messages,
      new: counts.unseen,
      bytes: counts.size ?? 0,
    };
    const addsSizes = counts.size === undefined && !request.sizeless;
    if (request.list) status.messages = [];
    if ((request.list && status.new > 0) || (addsSizes && status.total > 0)) {
      const folder = await connection.step('opening a folder on', () =>
        client.mailboxOpen(account.folder, { readOnly: true }),
      );
      if (request.list) status.messages = await summariesOf(connection, folder.uidValidity, request);
      for (let first = 1; addsSizes && first <= folder.exists; first += 10 * BATCH) {
        const range = `${first}:${Math.min(folder.exists, first + 10 * BATCH - 1)}`;
        const sizes = await connection.step('reading sizes from', () => client.fetchAll(range, { size: true }));
        if (sizes.length === 0) break;
        for (const { size = 0 } of sizes) status.bytes += size;
      }
    }
    await connection.step('leaving', () => client.logout()).catch(() => {});
    return status;
  } finally {
    client.close();
  }
}
