import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { parseMailcheckrc } from '../../src/mail/accounts/rc.js';
import { freePorts } from '../lab/daemon.mjs';
import { letter, PASSWORD, pop3Server, TOKEN } from '../support/pop3-server.js';
import { MAILCHECK, mailcheckCommand, ROOT, run, scratch } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';

const withPassword = (args, env = {}) =>
  mailcheckCommand(args, { env: { MAILCHECK_PASSWORD: PASSWORD, XDG_STATE_HOME: scratch(), ...env } });
const three = (server) => `You have 3 new messages in ${server.url}\n`;

function homeWith(files) {
  const HOME = scratch();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(join(HOME, name, '..'), { recursive: true });
    fs.writeFileSync(join(HOME, name), content, { mode: 0o600 });
  }
  return { HOME };
}

test('mailboxes are checked together and reported in order, and a failure hides no other', async () => {
  const fast = await pop3Server({ messages: [letter('a')] });
  const slow = await pop3Server({
    on: () => vi.waitUntil(() => fast.log.includes('QUIT'), 20_000).then(() => undefined),
  });
  const dead = `pop3://pat@127.0.0.1:${await freePorts(1)}`;
  const empty = await pop3Server({ messages: [] });
  expect(await withPassword([slow.url, dead, empty.url, fast.url])).toMatchObject({
    status: 69,
    stdout: `${three(slow)}You have 1 new message in ${fast.url}\n`,
    stderr: expect.stringMatching(/^mailcheck: .* refused the connection.*\n$/),
  });
  expect(JSON.parse((await withPassword(['--json', fast.url, dead])).stdout)).toEqual([
    { mailbox: fast.url, total: 1, new: 1, bytes: 89 },
    { mailbox: dead, error: { code: 'CONNECT', message: expect.any(String) } },
  ]);
});

test('-q prints nothing, and --mark makes mail old', async () => {
  const server = await pop3Server();
  const env = { XDG_STATE_HOME: scratch() };
  expect(await withPassword(['-q', '--mark', server.url], env)).toMatchObject({ status: 0, stdout: '' });
  expect(await withPassword(['-q', server.url], env)).toMatchObject({ status: 1, stdout: '' });
  expect((await withPassword([server.url], env)).stdout).toBe(`You have 3 saved messages in ${server.url}\n`);
});

test.each([
  [['--tls', 'maybe'], 64],
  [['--timeout', 'soon'], 64],
  [['--password-command', 'echo wrong'], 77],
  [['--password-command', 'false'], 78],
  [['--ca', join(ROOT, 'package.json')], 78],
])('%j exits %d with one line', async (args, status) => {
  expect(await withPassword([(await pop3Server()).url, ...args])).toMatchObject({
    status,
    stderr: expect.stringMatching(/^mailcheck: .*\n$/),
  });
});

test('with nothing configured it explains how to start, but not in a login script', async () => {
  const env = homeWith({ '.mailcheckrc': '# none yet\n' });
  expect(await mailcheckCommand([], { env })).toMatchObject({
    status: 78,
    stderr: expect.stringContaining('~/.mailcheckrc'),
  });
  expect(await mailcheckCommand(['-l'], { env })).toMatchObject({ status: 0, stderr: '' });
});

test('a check loads no heavy dependency', async () => {
  const probe = join(scratch(), 'probe.cjs');
  fs.writeFileSync(probe, "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')))");
  const { stderr, status } = await run(process.execPath, ['-r', probe, MAILCHECK, (await pop3Server()).url], {
    env: { MAILCHECK_PASSWORD: PASSWORD },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('mailcheck.cjs') });
  expect(stderr).not.toMatch(/undici|cheerio|canvas|imapflow|postal/);
});

describe('passwords', () => {
  const netrc = `machine 127.0.0.1 login other password no\r\n  machine 127.0.0.1 login pat password "${PASSWORD}" \r\n`;

  test.each([
    ['a BOM and CRLF', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('netrc and rc files saved with %s', async (_, save) => {
    const server = await pop3Server();
    const env = homeWith({
      '.netrc': save(netrc),
      '.mailcheckrc': save(` # mine\r\n\r\n  pop3://$(WHO)@127.0.0.1:${server.port}\t\r\n`),
    });
    expect(await mailcheckCommand([], { env: { ...env, WHO: 'pat' } })).toMatchObject({
      stdout: three(server),
      stderr: '',
    });
  });

  test('a netrc that others can read is warned of once', async () => {
    const [a, b] = [await pop3Server(), await pop3Server()];
    const env = homeWith({ '.netrc': netrc });
    fs.chmodSync(join(env.HOME, '.netrc'), 0o644);
    expect(await mailcheckCommand([a.url, b.url], { env })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^.*chmod 600.*\n$/),
    });
  });

  test('from a command, which is told whose is wanted', async () => {
    const server = await pop3Server({ password: 'pat-127.0.0.1' });
    const args = [server.url, '--password-command', 'echo "$MAILCHECK_USER-$MAILCHECK_HOST"; echo notes'];
    expect((await mailcheckCommand(args)).stdout).toBe(three(server));
  });

  test('from a hidden prompt, or with no terminal an error', async () => {
    const server = await pop3Server();
    const terminal = inTerminal([MAILCHECK, server.url]);
    await terminal.shows('Password for pat at 127.0.0.1:');
    terminal.type(`${PASSWORD}x\x7f\r`);
    await terminal.shows('You have 3 new messages');
    expect(await terminal.exited).toBe(0);
    expect(terminal.raw()).not.toContain('sw0rd');
    expect(await mailcheckCommand([server.url])).toMatchObject({
      status: 78,
      stderr: expect.stringContaining('MAILCHECK_PASSWORD'),
    });
  });

  test('Ctrl-C at the prompt cancels', async () => {
    const terminal = inTerminal([MAILCHECK, (await pop3Server()).url]);
    await terminal.shows('Password');
    terminal.type('\x03');
    expect(await terminal.exited).toBe(130);
  });
});

test('one command checks an OAuth account and a password account', async () => {
  const [work, home] = [await pop3Server({ capa: ['SASL XOAUTH2'] }), await pop3Server()];
  const secrets = ['--token-command', `echo ${TOKEN}`, '--password-command', `echo '${PASSWORD}'`];
  expect(await mailcheckCommand([work.url, home.url, ...secrets])).toMatchObject({
    stdout: three(work) + three(home),
    stderr: '',
  });
  expect(home.log.filter((line) => line.startsWith('AUTH'))).toEqual([]);
  expect(await withPassword([home.url, '--token-command', 'true'])).toMatchObject({ stdout: three(home), stderr: '' });
});

test('--watch gets a fresh token each time, and gives --exec the details as data', async () => {
  const subject = '$(touch pwned) `id` "\x1b[2J';
  const server = await pop3Server({ messages: [{ ...letter(subject), uid: 'x' }], capa: ['UIDL', 'SASL XOAUTH2'] });
  const cwd = scratch();
  const args = [
    '--watch',
    '0.02',
    '--token-command',
    `echo >> tokens; echo ${TOKEN}`,
    '--exec',
    'printf "%s\\n" "$MAILCHECK_SUBJECT" >> subjects',
  ];
  const watching = mailcheckCommand([server.url, ...args], { cwd });
  await vi.waitUntil(() => server.logins.length > 2, 30_000);
  watching.child.kill('SIGTERM');
  const shown = subject.replace('\x1b', '\\x1b');
  expect(await watching).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^New mail in .*\n$/) });
  expect(fs.readdirSync(cwd)).toEqual(['subjects', 'tokens']);
  expect(fs.readFileSync(join(cwd, 'subjects'), 'utf8')).toBe(`${shown}\n`);
  expect(fs.readFileSync(join(cwd, 'tokens')).length).toBeGreaterThanOrEqual(server.logins.length);
  expect((await watching).stdout).toContain(shown);
});

describe('local mailboxes', () => {
  const message = (status) =>
    `From a Mon Dec 14 10:00:00 2026\nSubject: hi\n${status}\n${'x'.repeat(400_000)}\nStatus: RO\n\n`;
  const files = {
    '.mailcheckrc': '$(HOME)/Maildir\n$(UNSET_NAME)/x\n~/mbox\n',
    'Maildir/new/1': 'Subject: first\n\n',
    'Maildir/cur/2:2,S': '',
    'Maildir/cur/3:2,F': '',
    mbox: ['', '', 'Status: O\n', 'Status: RO\n'].map(message).join(''),
  };

  test.each([
    ['-b', 'Maildir: 1 new and 2 saved message(s)\nmbox: new mail message(s)\n'],
    ['-cb', 'Maildir: 1 new and 1 unread message(s)\nmbox: 2 new and 1 unread message(s)\n'],
  ])('%s', async (flag, stdout) => {
    const env = homeWith(files);
    fs.utimesSync(join(env.HOME, 'mbox'), 1000, 2000);
    expect(await mailcheckCommand([flag], { env })).toMatchObject({
      stdout,
      status: 78,
      stderr: expect.stringContaining('line 2: the variable UNSET_NAME'),
    });
    expect(fs.statSync(join(env.HOME, 'mbox')).atimeMs).toBe(1_000_000);
  });

  test('--list and --json', async () => {
    const { HOME } = homeWith(files);
    expect(
      JSON.parse((await mailcheckCommand(['--json', '--list', 'Maildir', 'mbox'], { cwd: HOME })).stdout),
    ).toMatchObject([
      { total: 3, new: 1, bytes: 16, messages: [{ subject: 'first' }] },
      { total: 4, new: 2, bytes: files.mbox.length, messages: [{ subject: 'hi' }, { subject: 'hi' }] },
    ]);
  });

  test('-l honours .hushlogin', async () => {
    expect(await mailcheckCommand(['-l'], { env: homeWith({ ...files, '.hushlogin': '' }) })).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
  });
});

test('any rc line gives a mailbox or a LegworkError', () => {
  const line = fc
    .array(fc.constantFrom('$(', ')', 'HOME', 'NONE', '__proto__', '#', ' ', '~/', '$&'))
    .map((words) => words.join(''));
  fc.assert(
    fc.property(fc.array(line), (lines) =>
      parseMailcheckrc(lines, 'rc').every((entry) => entry.name === 'LegworkError' || entry.trim().length > 0),
    ),
  );
});

test('--mark waits for --exec to succeed', async () => {
  const server = await pop3Server();
  const env = { XDG_STATE_HOME: scratch() };
  expect((await withPassword([server.url, '--mark', '--exec', 'exit 3'], env)).status).toBe(78);
  expect((await withPassword([server.url], env)).stdout).toBe(three(server));
});

test('a URL in the wrong place shows no password', async () => {
  const { status, stderr } = await mailcheckCommand(['--watch', 'pop3://pat:hunter2@localhost']);
  expect({ status, stderr }).toEqual({ status: 64, stderr: expect.stringContaining("'pop3://pat@localhost'") });
});

test('a password command that hangs is ended, with all of its pipeline', async () => {
  const args = [(await pop3Server()).url, '--timeout', '0.2', '--password-command', 'sleep 600 | cat'];
  expect((await mailcheckCommand(args)).status).toBe(75);
});
