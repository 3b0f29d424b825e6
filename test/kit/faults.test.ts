// Every network entry point against every kind of faulty server.
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { exitStatus } from '../../src/core/index.js';
import * as kit from '../../src/index.js';
import { ca as caText, certPath } from '../lab/certs.mjs';
import { PASSWORD as password } from '../support/pop3-server.js';
import { failure, legwork, mailcheckCommand, scratch } from '../support/run.js';
import { faultyServer } from './faulty-servers.js';

const ca = certPath('ca');
const OLD = 'From a Mon Dec 14 10:00:00 2026\n\nkept\n';
const CERTIFICATES = { expired: 'TLS', 'wrong-name': 'TLS' };
const WAITS = { silence: 'TIMEOUT', stall: 'TIMEOUT', drip: 'TIMEOUT' };
const GREETING = { ...WAITS, ...CERTIFICATES, reset: 'CLOSED', flood: 'LIMIT', 'wrong protocol': 'PROTOCOL' };
const IN_MEMORY = { stall: 'TIMEOUT', drip: 'TIMEOUT', reset: 'TRUNCATED', flood: 'LIMIT' };
// A download has no size limit, only its time.
const STREAMED = { ...IN_MEMORY, flood: 'TIMEOUT' };

/** By kind of entry point: its scheme, and the code that each fault must give at each stage. */
const KINDS = {
  head: ['http', { 'http head': GREETING }],
  page: ['http', { 'http head': GREETING, 'http body': IN_MEMORY }],
  download: ['http', { 'http head': GREETING, 'http body': STREAMED }],
  pop3: ['pop3', { pop3: GREETING }],
  // A message that keeps flowing, however slowly, is not cut off.
  retrieve: ['pop3', { pop3: GREETING, 'pop3 message': { stall: 'TIMEOUT', reset: 'CLOSED', flood: 'LIMIT' } }],
  imap: ['imap', { imap: GREETING }],
  line: ['tcp', { line: { ...WAITS, ...CERTIFICATES, reset: 'CLOSED', flood: 'LIMIT' } }],
  // It prints whatever comes, and takes an unfinished line for a prompt.
  talk: ['tcp', { line: { ...CERTIFICATES, silence: 'TIMEOUT', stall: 'TIMEOUT', drip: 'TIMEOUT', reset: 'CLOSED' } }],
};

const web = ({ timeout }) => ({ timeout, tls: { ca } });
const mail = ({ timeout }) => ({ timeout, ca, password });
async function withAgent(at, use) {
  const agent = new kit.UserAgent(web(at));
  return use(agent).finally(() => agent.close());
}
async function firstError(results) {
  for await (const { error } of results) if (error) throw error;
}
async function talking({ port, secure, timeout }, use) {
  const talk = await kit.connect({
    host: 'localhost',
    port,
    timeout,
    maxBuffer: 4 << 20,
    tls: secure && { ca: caText },
  });
  return use(talk).finally(() => talk.close());
}

const CALLS = [
  ['get', 'page', (at) => kit.get(at.url, web(at))],
  ['head', 'head', (at) => kit.head(at.url, web(at))],
  ['getprint', 'head', (at) => kit.getprint(at.url, web(at))],
  ['getstore', 'download', (at) => kit.getstore(at.url, at.file, web(at))],
  ['mirror', 'download', (at) => kit.mirror(at.url, at.file, web(at))],
  ['agent.post', 'page', (at) => withAgent(at, (agent) => agent.post(at.url, { form: { a: 1 } }))],
  ['agent.fetchAll', 'page', (at) => withAgent(at, (agent) => firstError(agent.fetchAll([at.url])))],
  ['browse', 'page', (at) => withAgent(at, (agent) => kit.browse(at.url, { agent }))],
  ['lookup', 'page', (at) => withAgent(at, (agent) => kit.lookup(at.url, { name: 'x' }, { agent }))],
  ['readLine', 'line', (at) => talking(at, (talk) => talk.readLine())],
  ['expect', 'line', (at) => talking(at, (talk) => talk.expect('login: '))],
  ['mailcheck by POP3', 'pop3', (at) => kit.mailcheck(at.url, mail(at))],
  ['mailcheck by IMAP', 'imap', (at) => kit.mailcheck(at.url, mail(at))],
  ['openPop3', 'retrieve', async (at) => (await kit.openPop3(at.url, mail(at))).retrieve(1)],
  ['fetchMail', 'retrieve', (at) => kit.fetchMail(at.url, { ...mail(at), maildir: at.folder, delete: true })],
];

const COMMANDS = [
  ['legwork get', 'download', (at) => ['get', at.url, '-o', at.file]],
  ['legwork head', 'head', (at) => ['head', at.url]],
  ['legwork post', 'download', (at) => ['post', at.url, 'a=1', '-o', at.file]],
  ['legwork mirror', 'download', (at) => ['mirror', at.url, at.file]],
  ...['text', 'links', 'forms', 'table'].map((name) => [`legwork ${name}`, 'page', (at) => [name, at.url]]),
  ['legwork lookup', 'page', (at) => ['lookup', at.url, 'name=x']],
  ['legwork talk', 'talk', (at) => ['talk', `localhost:${at.port}`]],
  ['legwork mail fetch', 'retrieve', (at) => ['mail', 'fetch', at.url, '--mbox', at.file, '--delete']],
  ['mailcheck by POP3', 'pop3', (at) => [at.url]],
  ['mailcheck by IMAP', 'imap', (at) => [at.url]],
];

function casesOf(kind) {
  const [scheme, stages] = KINDS[kind];
  return Object.entries(stages).flatMap(([stage, faults]) =>
    Object.entries(faults).map(([fault, code]) => ({ scheme, stage, fault, code })),
  );
}

/** Runs `attempt` against the fault, then checks that no connection or stray file is left and the old file is whole. */
async function against({ scheme, stage, fault, code }, attempt) {
  const { port, sockets } = await faultyServer(stage, fault);
  const folder = scratch();
  const file = join(folder, 'file');
  fs.writeFileSync(file, OLD);
  const secure = fault in CERTIFICATES;
  const url = `${scheme}${secure ? 's' : ''}://${scheme === 'http' ? '' : 'pat@'}localhost:${port}/`;
  const message = await attempt({ url, port, secure, folder, file, timeout: code === 'TIMEOUT' ? 300 : 50_000 });
  expect(message).toContain(`localhost:${port}`);
  if (code === 'TIMEOUT') expect(message).toContain('0.3 s');
  await vi.waitUntil(() => sockets.size === 0, 5000);
  const files = fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory());
  expect({ names: files.map(({ name }) => name), content: fs.readFileSync(file, 'utf8') }).toEqual({
    names: ['file'],
    content: OLD,
  });
}

describe.each(CALLS)('%s', (_, kind, call) => {
  test.each(casesOf(kind))('$fault in $stage is $code', (one) =>
    against(one, async (at) => {
      const error = await failure(call(at));
      expect({ name: error.name, code: error.code }, error.message).toEqual({ name: 'LegworkError', code: one.code });
      return error.message;
    }),
  );
});

describe.each(COMMANDS)('%s', (name, kind, argsFor) => {
  test.each(casesOf(kind))('$fault in $stage exits as $code, under a capped heap', (one) =>
    against(one, async (at) => {
      const args = [...argsFor(at), '--timeout', String(at.timeout / 1000), ...(at.secure ? ['--ca', ca] : [])];
      const env = { MAILCHECK_PASSWORD: password, NODE_OPTIONS: '--max-old-space-size=96' };
      const { status, stderr } = await (name.startsWith('mailcheck') ? mailcheckCommand : legwork)(args, {
        env,
        input: 'HELO\n',
      });
      expect({ status, lines: stderr.split('\n').length - 1 }, stderr).toEqual({
        status: exitStatus(new kit.LegworkError(one.code, '')),
        lines: 1,
      });
      return stderr;
    }),
  );
});
