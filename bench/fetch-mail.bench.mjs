// Whole processes against one Dovecot, each starting with no state and an empty destination on a RAM disk. Both
// programs leave the mail on the server, record its UIDs, pipeline, flush to disk, and use STLS with a verified
// certificate. mpop's Received header is turned off. The 20 ms round trip is a relay.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { certPath } from '../test/lab/certs.mjs';
import { labFolder } from '../test/lab/daemon.mjs';
import { DOVECOT_PASSWORD, sampleMessage, startDovecot } from '../test/lab/dovecot.mjs';
import { startRelay } from '../test/lab/relay.mjs';
import { LEGWORK, race, timeProcess } from './measure.mjs';

const MAILBOXES = { thousand: [1000, 10_000], many: [10_000, 10_000], few: [500, 10_000], giant: [1, 200e6] };

/** Runs a command in a new home folder, and checks that it delivered everything. */
async function delivering(user, kind, commandFor) {
  const HOME = labFolder('fetch', '/dev/shm');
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

function contestants(user, port, kind) {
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
    ...['--tls=on', `--tls-trust-file=${ca}`, '--keep=on', '--received-header=off'],
  ];
  const ours = [process.execPath, LEGWORK, 'mail', 'fetch', `pop3://${user}@localhost:${port}`, '--ca', ca];
  return {
    legwork: () => delivering(user, kind, (path) => [...ours, `--${kind}`, path]),
    mpop: () => delivering(user, kind, (path) => [...mpop, `--delivery=${kind},${path}`]),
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
    const many = await race(contestants('many', pop3, 'mbox'));
    return [
      {
        job: 'Fetch 1,000 messages of 10 kB to an mbox',
        times: await race(contestants('thousand', pop3, 'mbox')),
        tenfold: many.legwork,
      },
      { job: 'Fetch 10,000 messages of 10 kB to an mbox', times: many, goal },
      {
        job: 'Fetch 10,000 messages of 10 kB to a Maildir',
        times: await race(contestants('many', pop3, 'maildir')),
        goal,
      },
      {
        job: 'Fetch 500 messages to an mbox, 20 ms away',
        times: await race(contestants('few', relay.port, 'mbox')),
        goal,
      },
      {
        job: 'Fetch one message of 200 MB to an mbox',
        times: await race(contestants('giant', pop3, 'mbox'), { rounds: 3 }),
        goal: { mb: 120 },
      },
    ];
  } finally {
    relay.stop();
    await dovecot.stop();
  }
}
