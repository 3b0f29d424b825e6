import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fetchMail, mailcheck, openPop3 } from '../../src/mail/index.js';
import { certPath } from '../lab/certs.mjs';
import { DOVECOT_PASSWORD as password, sampleMessage, startDovecot } from '../lab/dovecot.mjs';
import { maildirTexts } from '../support/mailstore.js';
import { failure, mailcheckCommand, ROOT, run, scratch } from '../support/run.js';

const ca = certPath('ca');
const three = [0, 1, 2].map((index) => sampleMessage(index));
const onWire = (text) => text.replaceAll('\n', '\r\n');
let dovecot;
let plain;
beforeAll(async () => {
  dovecot = await startDovecot();
  plain = await startDovecot({ tls: false });
  plain.deliver('u', three);
});
afterAll(() => Promise.all([dovecot?.stop(), plain?.stop()]));
const url = (scheme, user, server = dovecot) => `${scheme}://${user}@localhost:${server.ports[scheme]}`;

test.each(['pop3', 'pop3s', 'imap', 'imaps'])(
  'mailcheck counts and lists over %s, and changes nothing',
  async (scheme) => {
    const user = `${scheme}@example.org`;
    dovecot.deliver(user, three);
    const mailbox = url(scheme, user);
    const env = { MAILCHECK_PASSWORD: password, TZ: 'UTC' };
    const listed = await mailcheckCommand([mailbox, '--ca', ca, '--list', '--trace'], { env });
    expect(listed.stdout).toContain('\n  2026-12-14 10:00  Sender 2 <s2@example.org>  Grüße 2\n');
    expect(listed.stderr).toMatch(/> (TOP 1 0|\w+ EXAMINE)/);
    expect(listed.stderr).not.toMatch(/> (RETR|DELE|\w+ SELECT)|secret/);
    expect(await mailcheckCommand([mailbox, '--ca', ca], { env })).toMatchObject({
      status: 0,
      stdout: `You have 3 new messages in ${mailbox}\n`,
    });
    expect(await mailcheck(mailbox, { password, ca })).toEqual({
      mailbox,
      total: 3,
      new: 3,
      bytes: onWire(three.join('')).length,
    });
    expect((await failure(mailcheck(mailbox, { password }))).code).toBe('TLS');
    expect((await failure(mailcheck(mailbox, { password: 'wrong', ca }))).code).toBe('AUTH');
  },
);

test.each(['pop3', 'imap'])('%s without TLS works on loopback, unless TLS is required', async (scheme) => {
  expect((await mailcheck(url(scheme, 'u', plain), { password })).total).toBe(3);
  expect((await failure(mailcheck(url(scheme, 'u', plain), { password, tls: 'require' }))).code).toBe('TLS');
});

test.each(['plain', 'login', 'user', 'apop'])('logs in by %s, and reads and deletes exactly', async (auth) => {
  const odd = `Subject: odd\n\n\xff\xfe 8-bit\n${'y'.repeat(3 << 20)}.\n.\n`;
  dovecot.deliver(auth, [odd, three[0]]);
  const box = await openPop3(url('pop3', auth), { password, ca, auth });
  expect((await box.retrieve(1)).equals(Buffer.from(onWire(odd), 'latin1'))).toBe(true);
  await box.delete(1);
  await box.quit();
  expect((await mailcheck(url('pop3', auth), { password, ca })).total).toBe(1);
});

test('odd mail is fetched whole and deleted, and a token is not sent to a server without OAuth', async () => {
  const odd = [
    'Subject: no body\n',
    'Subject: dots\n\n.\n..\n+OK 1 2\n.\n',
    three[0],
    three[0],
    'Subject: no end\n\nlast',
  ];
  dovecot.deliver('odd', odd);
  const maildir = scratch();
  const options = { password, ca, token: 'ya29.made-up' };
  expect((await mailcheck(url('imap', 'odd'), options)).total).toBe(5);
  expect(await fetchMail(url('pop3', 'odd'), { ...options, maildir, delete: true })).toMatchObject({
    fetched: 5,
    deleted: 5,
  });
  expect(maildirTexts(maildir)).toEqual(odd.with(4, `${odd[4]}\n`));
});

describe("beside Debian's mailcheck", () => {
  const mbox = (...states) =>
    states
      .map((state) => `From a Mon Dec 14 10:00:00 2026\nSubject: x\n${state && `Status: ${state}\n`}\nStatus: RO\n\n`)
      .join('');
  const MAILDIRS = {
    both: ['new/a', 'new/b', 'cur/c:2,S', 'cur/d:2,', 'cur/e', 'cur/f:2,FS', 'cur/.hidden'],
    fresh: ['new/a', 'new/b'],
    read: ['cur/a:2,S', 'cur/b:2,RS'],
    unread: ['cur/a:2,', 'cur/b:2,F'],
    bare: [],
  };
  const MBOXES = {
    mixed: mbox('', '', 'O', 'O', 'RO', 'R'),
    arrived: mbox('', ''),
    old: mbox('O', 'O'),
    done: mbox('RO'),
    none: '',
  };

  beforeAll(() => {
    dovecot.deliver('deb', three);
    dovecot.deliver('deb', three, 'cur', ':2,S');
    dovecot.deliver('deb', three, '.Lists/cur', ':2,S');
    dovecot.deliver('empty', []);
  });

  test.each(['', '-b', '-c', '-cb', '-s', '-cs', '-csb', '-l'])('the output of %j is the same', async (flags) => {
    const HOME = scratch();
    for (const [name, files] of Object.entries(MAILDIRS)) {
      for (const part of ['new', 'cur', 'tmp']) fs.mkdirSync(join(HOME, name, part), { recursive: true });
      for (const file of files) fs.writeFileSync(join(HOME, name, file), 'x');
    }
    const local = [...Object.keys(MAILDIRS), ...Object.keys(MBOXES)].map((name) => `$(HOME)/${name}`);
    const remote = [url('pop3', 'deb'), url('pop3', 'empty'), url('imap', 'deb'), `${url('imap', 'deb')}/Lists`];
    fs.writeFileSync(
      join(HOME, '.netrc'),
      ['deb', 'empty'].map((user) => `machine localhost login ${user} password ${password}\n`).join(''),
      { mode: 0o600 },
    );

    for (const lines of [
      [...local, ...remote],
      ['$(HOME)/bare', '$(HOME)/none'],
    ]) {
      fs.writeFileSync(join(HOME, '.mailcheckrc'), `# comment\n${lines.join('\n')}\n`);
      for (const [name, text] of Object.entries(MBOXES)) {
        fs.writeFileSync(join(HOME, name), text);
        fs.utimesSync(join(HOME, name), 2000, /mixed|arrived/.test(name) ? 3000 : 1000);
      }
      const args = flags ? [flags] : [];
      const ours = await mailcheckCommand([...args, '--ca', ca], { env: { HOME } });
      const theirs = await run('/usr/bin/mailcheck', args, { env: { HOME } });
      expect(ours).toMatchObject({ stdout: theirs.stdout, stderr: '', status: 0 });
      expect(theirs.stdout.split('\n').length > 8).toBe(lines.length > 2);
    }
  });
});

test.each(['pop3', 'imap'])('%s sends no password in clear to an address that is not loopback', async (scheme) => {
  // A network namespace of the test's own, whose one host has a documentation address.
  const host = 'ip link set lo up && ip address add 192.0.2.1/32 dev lo && exec "$@"';
  const script = join(ROOT, 'test/lab/far-mailbox.mjs');
  const { stdout, stderr } = await run('unshare', [
    '--map-root-user',
    '--net',
    'sh',
    '-c',
    host,
    'sh',
    process.execPath,
    script,
    scheme,
  ]);
  expect(JSON.parse(stdout || 'null'), stderr).toEqual({
    auto: { code: 'TLS', sent: false },
    off: { code: 'AUTH', sent: true },
  });
});
