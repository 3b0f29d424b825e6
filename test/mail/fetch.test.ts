import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { MessageWriter } from '../../src/mail/delivery/writer.js';
import { fetchMail, mailcheck } from '../../src/mail/index.js';
import { fingerprintOf } from '../../src/mail/messages/fingerprint.js';
import { AccountState } from '../../src/mail/state/account-state.js';
import { maildirTexts, mboxTexts, STORES } from '../support/mailstore.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { failure, legwork, scratch } from '../support/run.js';

beforeEach(() => void vi.stubEnv('XDG_STATE_HOME', scratch()));
const fetchFrom = (server, options) => fetchMail(server.url, { password: PASSWORD, onWarning() {}, ...options });
const local = (messages) => messages.map(({ raw }) => raw.toString('latin1').replaceAll('\r\n', '\n'));
const stateOf = ({ port }) => new AccountState({ user: 'pat', host: '127.0.0.1', port });

test('line ends and From lines are converted the same, however a message is cut', () => {
  const path = join(scratch(), 'out');
  const pieces = fc.array(fc.constantFrom('From ', 'Fro', 'm ', 'F', '>', '\r', '\n', '\r\n', 'x', '\xff'), {
    size: 'medium',
  });
  fc.assert(
    fc.property(pieces, fc.integer({ min: 1, max: 12 }), fc.boolean(), (list, size, mbox) => {
      const bytes = Buffer.from(list.join(''), 'latin1');
      const writer = new MessageWriter(mbox);
      writer.fd = fs.openSync(path, 'w');
      for (let at = 0; at < bytes.length; at += size) writer.write(bytes.subarray(at, at + size));
      writer.endMessage();
      writer.flush();
      fs.closeSync(writer.fd);
      const unix = list.join('').replaceAll('\r\n', '\n');
      expect(fs.readFileSync(path, 'latin1')).toBe(mbox ? unix.replace(/(?<=^|\n)>*From /g, '>$&') : unix);
    }),
    { numRuns: 500 },
  );
});

describe.each(Object.entries(STORES))('to a %s', (kind, read) => {
  async function setUp(settings = {}) {
    const messages = [
      letter('a', 'From here\r\n>From there\r\n.\r\n\xff\r\n'),
      letter('b', 'From \r\n'.repeat(60_000)),
      letter('c'),
    ];
    const server = await pop3Server({ messages, ...settings });
    const path = join(scratch(), 'mail');
    return {
      server,
      path,
      all: local(server.messages),
      fetch: (options = {}) => fetchFrom(server, { [kind]: path, ...options }),
    };
  }

  test.each([true, false])('new mail is delivered once and stays on the server (UIDL: %s)', async (uidl) => {
    const { server, path, fetch } = await setUp({ uidl, capa: null });
    expect(await fetch()).toMatchObject({ total: 3, fetched: 3, deleted: 0 });
    server.messages.push(letter('d'));
    expect(await fetch()).toMatchObject({ total: 4, fetched: 1, bytes: letter('d').raw.length });
    expect(read(path)).toEqual(local(server.messages));
    expect(await fetch({ delete: true })).toMatchObject({ fetched: 0, deleted: 4 });
    expect(server.messages).toEqual([]);
  });

  test('after a cut at any step, a rerun leaves each message there once', async () => {
    for (let dropAt = 0; dropAt < 14; dropAt++) {
      const { server, path, all, fetch } = await setUp({ dropAt });
      await fetch({ delete: true }).catch((error) => expect(error.code).toBe('CLOSED'));
      server.dropAt = undefined;
      await fetch({ delete: true });
      const outcome = {
        dropAt,
        sizes: read(path)
          .map((text) => text.length)
          .sort(),
        left: server.messages.length,
      };
      expect(outcome).toEqual({ dropAt, sizes: all.map((text) => text.length).sort(), left: 0 });
    }
  });

  test('mail is on disk before the first DELE', async () => {
    const { server, path, all, fetch } = await setUp();
    let onDisk;
    server.on = (line) => {
      if (line === 'DELE 1') onDisk = read(path);
    };
    await fetch({ delete: true });
    expect(onDisk).toEqual(all);
  });

  test('a refused message hides no other, and stays on the server alone', async () => {
    const { server, path, all, fetch } = await setUp({
      on: (line) => (line === 'RETR 2' ? '-ERR corrupt\r\n' : undefined),
    });
    expect((await failure(fetch({ delete: true }))).message).toContain('1 message stayed behind, 2 fetched, 2 deleted');
    expect(read(path)).toEqual([all[0], all[2]]);
    expect(local(server.messages)).toEqual([all[1]]);
  });

  test('mail that was only marked, or went elsewhere, is delivered before it is deleted', async () => {
    const { server, path, all, fetch } = await setUp();
    await mailcheck(server.url, { password: PASSWORD, mark: true });
    expect((await fetch({ [kind]: join(scratch(), 'trial') })).fetched).toBe(3);
    await fetch({ delete: true });
    expect(read(path)).toEqual(all);
  });

  test('a UID that is shared or used again costs no message', async () => {
    const { server, path, fetch } = await setUp({ messages: [letter('a'), letter('a', 'twin\r\n')] });
    await fetch();
    server.messages = [letter('a', 'a later one\r\n')];
    await fetch({ delete: true });
    expect(read(path).map((text) => text.split('\n\n')[1])).toEqual(['Hello\n', 'twin\n', 'a later one\n']);
  });

  test('a UID that comes back at the same size after a deletion is other mail', async () => {
    const { server, path, fetch } = await setUp({ messages: [letter('job', 'OK 1\r\n')], dropAt: 10 });
    expect((await failure(fetch({ delete: true }))).code).toBe('CLOSED');
    expect(server.messages).toEqual([]);
    Object.assign(server, { messages: [letter('job', 'OK 2\r\n')], dropAt: undefined });
    await fetch({ delete: true });
    expect(read(path).map((text) => text.slice(-5))).toEqual(['OK 1\n', 'OK 2\n']);
  });

  test('mail whose copy has gone is not new, but is delivered again before it is deleted', async () => {
    const { path, all, fetch } = await setUp();
    await fetch();
    fs.rmSync(path, { recursive: true });
    expect((await fetch()).fetched).toBe(0);
    await fetch({ delete: true });
    expect(read(path)).toEqual(all);
  });

  test('an empty reply is not taken for the message', async () => {
    const { server, fetch } = await setUp({ on: (line) => (line === 'RETR 2' ? '+OK\r\n.\r\n' : undefined) });
    expect((await failure(fetch({ delete: true }))).code).toBe('PROTOCOL');
    expect(server.messages.map(({ uid }) => uid)).toEqual(['uid-b']);
  });

  test.each([[['USER', 'UIDL']], [null]])('a passing refusal of UIDL repeats nothing (CAPA: %j)', async (capa) => {
    const { server, path, all, fetch } = await setUp({ capa });
    await fetch();
    server.uidl = false;
    expect((await failure(fetch())).code).toBe('REFUSED');
    expect(read(path)).toEqual(all);
  });

  test('without UIDL, messages that were once refused are not taken for each other', async () => {
    const { server, path, fetch } = await setUp({ capa: null, uidl: false });
    for (const name of ['first', 'second']) {
      const refusals = ['-ERR [SYS/TEMP] busy\r\n'];
      Object.assign(server, {
        messages: [letter(name)],
        on: (line) => (line === 'RETR 1' ? refusals.pop() : undefined),
      });
      await fetch({ delete: name === 'second' });
    }
    expect(read(path)).toEqual(local([letter('first'), letter('second')]));
  });

  test('runs at once do not collide', async () => {
    const { server, path, all } = await setUp();
    const run = () =>
      legwork(['mail', 'fetch', server.url, `--${kind}`, path], { env: { MAILCHECK_PASSWORD: PASSWORD } });
    const results = await Promise.all([run(), run(), run()]);
    expect(results.map(({ stderr }) => stderr.split(' from')[0]).sort()).toEqual([
      'Fetched 3 messages (420.3 kB)',
      'No new mail',
      'No new mail',
    ]);
    expect(read(path)).toEqual(all);
  });
});

test('a short batch after a long one takes nothing of it along', async () => {
  const server = await pop3Server({ messages: [letter('long', `${'x'.repeat(33 << 20)}\r\n`), letter('short')] });
  const mbox = join(scratch(), 'mbox');
  await fetchFrom(server, { mbox });
  expect(mboxTexts(mbox).map((text) => text.length)).toEqual(local(server.messages).map((text) => text.length));
});

test('a Maildir knows its messages though the ledger never heard of them', async () => {
  const server = await pop3Server();
  const maildir = scratch();
  await fetchFrom(server, { maildir });
  const [name, other] = fs.readdirSync(join(maildir, 'new'));
  fs.renameSync(join(maildir, 'new', name), join(maildir, 'cur', `${name}:2,S`));
  fs.renameSync(join(maildir, 'new', other), join(maildir, 'tmp', other));
  fs.writeFileSync(join(maildir, 'tmp', 'foreign'), '');
  fs.rmSync(stateOf(server).path('fetched.json'));
  expect((await fetchFrom(server, { maildir })).fetched).toBe(1);
  expect(maildirTexts(maildir).sort()).toEqual(local(server.messages).sort());
  expect(fs.readdirSync(join(maildir, 'tmp'))).toEqual(['foreign']);
});

describe.each([1, 2])('an append that a crash interrupted, in format %d', (version) => {
  const OLD = 'From a Mon Dec 14 10:00:00 2026\nSubject: old\n\n';
  async function crashed(tailOf) {
    const server = await pop3Server({ messages: [letter('a')] });
    const mbox = join(fs.realpathSync(scratch()), 'mbox');
    const batch = `From MAILER-DAEMON Mon Dec 14 10:00:00 2026\n${local(server.messages)}\n`;
    const state = stateOf(server);
    const record = version === 1 ? ['uid-a', 87] : ['uid-a', 87, fingerprintOf(letter('a').raw)];
    const pending = { mbox, offset: OLD.length, length: batch.length, messages: [record] };
    await state.prepare();
    fs.writeFileSync(state.path('fetched.json'), JSON.stringify({ version, destinations: [], pending }));
    fs.writeFileSync(state.path('spool'), batch);
    fs.writeFileSync(mbox, OLD + tailOf(batch));
    fs.writeFileSync(`${mbox}.lock`, `${spawnSync('true').pid}\n${hostname()}\n`);
    const warnings = [];
    await fetchFrom(server, { mbox, onWarning: (line) => warnings.push(line) });
    return { texts: mboxTexts(mbox), warnings, message: local(server.messages)[0] };
  }

  test.each([0, 3, 70, Infinity])('after %d bytes is settled', async (length) => {
    const { texts, warnings, message } = await crashed((batch) => batch.slice(0, length));
    expect({ texts, warnings }).toEqual({ texts: ['Subject: old\n', message], warnings: [] });
  });

  test('is not cut off once other mail follows it', async () => {
    const { texts, warnings, message } = await crashed((batch) => `${batch.slice(0, 50)}\n\n${OLD}`);
    expect(texts.slice(-2)).toEqual(['Subject: old\n', message]);
    expect(warnings).toHaveLength(1);
  });
});

test("another program's lock on the mbox is waited for, and left alone", async () => {
  const server = await pop3Server();
  const mbox = join(scratch(), 'mbox');
  fs.writeFileSync(`${mbox}.lock`, '0');
  expect((await failure(fetchFrom(server, { mbox, timeout: 100 }))).code).toBe('TEMPORARY');
  expect({ lock: fs.readFileSync(`${mbox}.lock`, 'utf8'), sent: server.log }).toEqual({ lock: '0', sent: [] });
});

test('a file that is no mbox, or a device, gets no mail', async () => {
  const server = await pop3Server();
  const notes = join(scratch(), 'notes.txt');
  fs.writeFileSync(notes, 'my notes');
  for (const mbox of [notes, '/dev/null'])
    expect((await failure(fetchFrom(server, { mbox, delete: true }))).code).toBe('BAD_INPUT');
  expect({ notes: fs.readFileSync(notes, 'utf8'), sent: server.log }).toEqual({ notes: 'my notes', sent: [] });
});

test('EXPIRE 0 is warned of before the first RETR, and progress ends at the total', async () => {
  const server = await pop3Server({ capa: ['USER', 'EXPIRE 0'] });
  const progress = [];
  await fetchFrom(server, {
    maildir: scratch(),
    onWarning: (line) => server.log.push(line),
    onProgress: (...pair) => progress.push(pair),
  });
  expect(server.log.find((line) => /EXPIRE 0|RETR/.test(line))).toContain('EXPIRE 0');
  expect(progress.at(-1)).toEqual([275, 275]);
});

test('a fetch leaves the access time of an mbox alone, and clears a lock that an earlier owner of its pid left', async () => {
  const server = await pop3Server();
  const mbox = join(scratch(), 'mbox');
  await fetchFrom(server, { mbox });
  fs.utimesSync(mbox, 1000, 2000);
  fs.writeFileSync(`${mbox}.lock`, `${process.pid}\n${hostname()}\n1000\n`);
  await fetchFrom(server, { mbox, timeout: 5000 });
  expect(fs.statSync(mbox).atimeMs).toBe(1_000_000);
});
