// Whole processes against one Dovecot, each starting with no state and an empty destination, on a RAM disk unless the
// job says otherwise. Both programs leave the mail on the server, record its UIDs, pipeline and flush to disk; with TLS,
// both use STLS and verify the certificate. mpop's Received header is turned off. The 20 ms round trip is a relay.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { certPath } from '../test/lab/certs.mjs';
import { labFolder } from '../test/lab/daemon.mjs';
import { DOVECOT_PASSWORD, sampleMessage, startDovecot } from '../test/lab/dovecot.mjs';
import { startRelay } from '../test/lab/relay.mjs';
import { LEGWORK, race, timeProcess } from './measure.mjs';

const MAILBOXES = { thousand: [1000, 10_000], many: [10_000, 10_000], few: [500, 10_000], giant: [1, 200e6] };

/** Runs a command in a new home folder, and checks that it delivered everything. */
async function delivering(user, kind, parent, commandFor) {
  const HOME = labFolder('fetch', parent);
  const path = `${HOME}/mail`;
  try {
    if (kind === 'mbox') fs.writeFileSync(path, '');
    else for (const part of ['new', 'cur', 'tmp']) fs.mkdirSync(`${path}/${part}`, { recursive: true });
    const [program, ...args] = commandFor(path);
    const sample = await timeProcess(program, args, {
      env: { HOME, XDG_STATE_HOME: HOME, MAILCHECK_PASSWORD: DOVECOT_PASSWORD },
    });
    const files = kind === 'mbox' ? [path] : fs.readdirSync(`${path}/new`).map((name) => `${path}/new/${name}`);
    const [count, bytes] = MAILBOXES[user];
    const size = files.reduce((sum, file) => sum + fs.statSync(file).size, 0);
    assert.ok(size > count * bytes && size < count * (bytes + 400), `${program} delivered ${size} bytes`);
    return sample;
  } finally {
    fs.rmSync(HOME, { recursive: true });
  }
}

function contestants(user, port, { kind = 'mbox', tls = false, parent = '/dev/shm' } = {}) {
  const ca = certPath('ca');
  const mpop = [
    ...[
      'mpop',
      '-Q',
      '--host=localhost',
      `--port=${port}`,
      `--user=${user}`,
      `--passwordeval=echo ${DOVECOT_PASSWORD}`,
    ],
    ...['--keep=on', '--received-header=off', '--auth=plain', ...(tls ? ['--tls=on', `--tls-trust-file=${ca}`] : [])],
  ];
  const ours = [
    process.execPath,
    LEGWORK,
    'mail',
    'fetch',
    `pop3://${user}@localhost:${port}`,
    ...(tls ? ['--ca', ca] : ['--tls', 'off']),
  ];
  return {
    legwork: () => delivering(user, kind, parent, (path) => [...ours, `--${kind}`, path]),
    mpop: () => delivering(user, kind, parent, (path) => [...mpop, `--delivery=${kind},${path}`]),
  };
}

export default async function () {
  const dovecot = await startDovecot();
  const { pop3 } = dovecot.ports;
  const relay = await startRelay(pop3, { delay: 10 });
  for (const [user, [count, bytes]] of Object.entries(MAILBOXES)) {
    dovecot.deliver(
      user,
      Array.from({ length: count }, (_, index) => sampleMessage(index, bytes)),
    );
  }
  const goal = { peer: 'mpop', speed: 1, mb: 120 };
  try {
    const job = async (name, rounds, ...setting) => ({
      job: `Fetch ${name}`,
      times: await race(contestants(...setting), { rounds }),
      goal,
    });
    const many = await job('10,000 messages of 10 kB to an mbox', 9, 'many', pop3);
    return [
      {
        ...(await job('1,000 messages of 10 kB to an mbox', 5, 'thousand', pop3)),
        goal: undefined,
        tenfold: many.times.legwork,
      },
      many,
      await job('10,000 to an mbox, with TLS', 7, 'many', pop3, { tls: true }),
      await job('10,000 to a Maildir', 7, 'many', pop3, { kind: 'maildir' }),
      await job('10,000 to a Maildir on disk', 3, 'many', pop3, { kind: 'maildir', parent: tmpdir() }),
      await job('500 to an mbox, 20 ms away', 9, 'few', relay.port),
      await job('500 to an mbox, 20 ms away, with TLS', 9, 'few', relay.port, { tls: true }),
      { ...(await job('one message of 200 MB to an mbox', 3, 'giant', pop3)), goal: { mb: 120 } },
    ];
  } finally {
    relay.stop();
    await dovecot.stop();
  }
}
