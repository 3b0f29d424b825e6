import { type Dialogue, listen } from '../sockets/index.js';

const USER = 'rufus';
const PASSWORD = 'practice';

// Made-up mail.
const MESSAGES = [
  ['Payroll <payroll@freedonia.example>', 'Timesheets are due on Friday', 'Please send yours by noon.'],
  ['Backups <root@freedonia.example>', 'Nightly backup: 412 GB, no errors', 'All four volumes were verified.'],
  ['Canteen <canteen@freedonia.example>', '=?utf-8?q?Soup_du_jour:_canard_=C3=A0_l=27orange?=', 'Served from twelve.'],
].map(([from, subject, body], index) => {
  const date = new Date(Date.UTC(2026, 0, 5, 9 + index)).toUTCString();
  return `From: ${from}\r\nTo: ${USER}@freedonia.example\r\nSubject: ${subject}\r\nDate: ${date}\r\n\r\n${body}\r\n`;
});

/** A reply's first line, and the block that follows it, if any. */
type Reply = [line: string, block?: string];

function answerInMailbox(verb: string, [first, second]: string[], deleted: Set<number>): Reply {
  const all = MESSAGES.map((text, index) => ({ text, number: index + 1 })).filter(({ number }) => !deleted.has(number));
  const entry = ({ text, number }: (typeof all)[number]) =>
    `${number} ${verb === 'LIST' ? text.length : `practice-${number}`}`;
  if (verb === 'RSET') deleted.clear();
  if (verb === 'NOOP' || verb === 'RSET') return ['+OK'];
  if (verb === 'STAT') return [`+OK ${all.length} ${all.reduce((sum, { text }) => sum + text.length, 0)}`];
  if (!['LIST', 'UIDL', 'RETR', 'TOP', 'DELE'].includes(verb)) return ['-ERR Unknown command'];
  const lists = verb === 'LIST' || verb === 'UIDL';
  if (lists && first === undefined) return ['+OK', all.map(entry).join('\n')];
  const message = all.find(({ number }) => String(number) === first);
  if (!message) return ['-ERR No such message'];
  if (lists) return [`+OK ${entry(message)}`];
  if (verb !== 'DELE')
    return ['+OK', verb === 'TOP' && !Number(second) ? message.text.replace(/(?<=\r\n\r\n).*/s, '') : message.text];
  deleted.add(message.number);
  return ['+OK Marked, but this practice mailbox fills up again'];
}

async function serve(talk: Dialogue): Promise<void> {
  const deleted = new Set<number>();
  let user: string | undefined;
  let loggedIn = false;
  const answer = (verb: string, words: string[]): Reply => {
    if (verb === 'QUIT') return ['+OK Goodbye'];
    if (verb === 'CAPA') return ['+OK', 'USER\nTOP\nUIDL\nPIPELINING'];
    if (loggedIn) return answerInMailbox(verb, words, deleted);
    if (verb === 'USER') user = words[0];
    loggedIn = verb === 'PASS' && user === USER && words[0] === PASSWORD;
    return [verb === 'USER' || loggedIn ? '+OK' : `-ERR Log in as ${USER}, whose password is "${PASSWORD}"`];
  };
  await talk.writeLine('+OK Legwork practice mailbox');
  for await (const line of talk) {
    const [verb = '', ...words] = line.trim().split(/ +/);
    const [reply, block] = answer(verb.toUpperCase(), words);
    await talk.writeLine(reply);
    if (block !== undefined) await talk.writeBlock(block);
    if (verb.toUpperCase() === 'QUIT') return;
  }
}

/** A POP3 server on loopback with three made-up messages, which are there again at each login. */
export async function startPracticeMailbox(): Promise<{ url: string; close(): Promise<void> }> {
  // The server's side is not traced, or `.trace on` would show every line twice.
  const server = await listen({ timeout: 30 * 60_000, trace: false, onError: () => {} }, serve);
  return { url: `pop3://${USER}:${PASSWORD}@127.0.0.1:${server.port}`, close: server.close };
}
