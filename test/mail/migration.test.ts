// The fixtures are what the first release stored after fetching from `mailbox()` over a server that dropped one command:
// its records for the messages from `slip-103` on each name the message after the right one.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { fetchMail, mailcheck } from '../../src/mail/index.js';
import { AccountState } from '../../src/mail/state/account-state.js';
import { STORES } from '../support/mailstore.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { scratch } from '../support/run.js';

beforeEach(() => void vi.stubEnv('XDG_STATE_HOME', scratch()));
const STORED = JSON.parse(fs.readFileSync(new URL('format-1.json', import.meta.url), 'utf8'));
const mailbox = () =>
  [101, 102, 103, 104, 105].map((name) => letter(`slip-${name}`, `From here\r\n.\r\n\xe9 ${name}\r\n`));
const local = (messages) => messages.map(({ raw }) => raw.toString('latin1').replaceAll('\r\n', '\n'));

describe.each(Object.entries(STORES))('state in format 1, with a %s', (kind, read) => {
  /** Lays out one of the fixtures, for the account of a new server. */
  async function restore(name, settings = {}) {
    const server = await pop3Server({ messages: mailbox(), ...settings });
    const path = join(fs.realpathSync(scratch()), 'mail');
    const state = new AccountState({ user: 'pat', host: '127.0.0.1', port: server.port });
    const { fetched, files } = STORED[`${kind} ${name}`];
    const accountTag = `R${createHash('sha256').update(state.id).digest('hex').slice(0, 10)}`;
    await state.prepare();
    fs.writeFileSync(state.path('fetched.json'), JSON.stringify(fetched).replace('PATH', path));
    if (kind === 'maildir')
      for (const part of ['new', 'cur', 'tmp']) fs.mkdirSync(join(path, part), { recursive: true });
    for (const [file, text] of Object.entries(files))
      fs.writeFileSync(join(path, file.replace('ACCOUNT', accountTag)), text, 'latin1');
    const warnings = [];
    const options = { password: PASSWORD, [kind]: path, onWarning: (line) => warnings.push(line) };
    return { server, path, warnings, fetch: (more = {}) => fetchMail(server.url, { ...options, ...more }) };
  }

  test.each([true, false])('a wrong record hides no message (delete: %s)', async (deleting) => {
    const { server, path, fetch } = await restore('slipped');
    expect(read(path)).not.toContain(local(mailbox())[2]);
    expect((await fetch({ delete: deleting })).fetched).toBe(1);
    expect((await fetch({ delete: true })).fetched).toBe(0);
    expect({ onDisk: read(path).sort(), left: server.messages }).toEqual({ onDisk: local(mailbox()), left: [] });
  });

  describe.each([
    ['whole', {}],
    ['without UIDL', { uidl: false, capa: null }],
  ])('%s', (name, settings) => {
    test('right records bring nothing again', async () => {
      const { server, path, fetch, warnings } = await restore(name, settings);
      server.messages.push(letter('later'));
      const all = local(server.messages);
      expect((await fetch()).fetched).toBe(1);
      expect(await fetch({ delete: true })).toMatchObject({ fetched: 0, deleted: 6 });
      expect({ onDisk: read(path).sort(), warnings }).toEqual({ onDisk: all.sort(), warnings: [] });
    });

    test('mail that was filed away is not new, but is delivered again before it is deleted', async () => {
      const { path, fetch, warnings } = await restore(name, settings);
      fs.rmSync(path, { recursive: true });
      for (const _ of [1, 2]) expect((await fetch()).fetched).toBe(0);
      expect(warnings).toEqual([expect.stringContaining('5 messages that an earlier Legwork fetched')]);
      await fetch({ delete: true });
      expect(read(path)).toEqual(local(mailbox()));
    });
  });

  test('checked mail is not read again, and is not new to mailcheck before or after', async () => {
    const { server, fetch } = await restore('whole');
    const countNew = async () => (await mailcheck(server.url, { password: PASSWORD })).new;
    expect(await countNew()).toBe(0);
    await fetch();
    server.log.length = 0;
    await fetch();
    expect({ fresh: await countNew(), retrs: server.log.filter((line) => line.startsWith('RETR')) }).toEqual({
      fresh: 0,
      retrs: [],
    });
  });

  test('mail that outlived a QUIT does not come again', async () => {
    const { fetch } = await restore('refused QUIT');
    expect(await fetch({ delete: true })).toMatchObject({ fetched: 0, deleted: 5 });
  });
});
