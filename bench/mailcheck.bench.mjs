// Whole processes against one Dovecot, three messages a mailbox. Debian's mailcheck has no TLS, so Legwork runs both
// without it and with STLS and a verified certificate. The 20 ms round trip is a relay that delays each way by 10 ms.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { certPath } from '../test/lab/certs.mjs';
import { labFolder } from '../test/lab/daemon.mjs';
import { DOVECOT_PASSWORD, sampleMessage, startDovecot } from '../test/lab/dovecot.mjs';
import { startRelay } from '../test/lab/relay.mjs';
import { MAILCHECK, race, timeProcess } from './measure.mjs';

export default async function () {
  const dovecot = await startDovecot();
  const relay = await startRelay(dovecot.ports.pop3, { delay: 10 });
  const HOME = labFolder('mailcheck');
  const users = Array.from({ length: 200 }, (_, index) => `u${index}`);
  for (const user of users)
    dovecot.deliver(
      user,
      [0, 1, 2].map((index) => sampleMessage(index)),
    );
  writeFileSync(
    `${HOME}/.netrc`,
    users.map((user) => `machine localhost login ${user} password ${DOVECOT_PASSWORD}\n`).join(''),
    { mode: 0o600 },
  );

  function checking(count, port, program, ...args) {
    const urls = users.slice(0, count).map((user) => `pop3://${user}@localhost:${port}`);
    const rc = `${HOME}/rc${count}`;
    writeFileSync(rc, `${urls.join('\n')}\n`);
    return async () => {
      const sample = await timeProcess(program, [...args, '-f', rc], { env: { HOME, XDG_STATE_HOME: HOME } });
      assert.equal(sample.stdout, urls.map((url) => `You have 3 new messages in ${url}\n`).join(''));
      return sample;
    };
  }

  async function jobs(how, ...flags) {
    const ours = (count, port) => checking(count, port, process.execPath, MAILCHECK, ...flags);
    const debian = checking(20, relay.port, '/usr/bin/mailcheck');
    const bare = () => timeProcess(process.execPath, ['-e', '0']);
    return [
      {
        job: `Check 20 mailboxes 20 ms away, ${how}`,
        times: await race({ legwork: ours(20, relay.port), "Debian's mailcheck": debian }, { rounds: 7 }),
        goal: { peer: "Debian's mailcheck", speed: 5 },
        tenfold: (await race({ legwork: ours(200, relay.port) }, { rounds: 1 })).legwork,
      },
      {
        job: `Check 1 mailbox on loopback, ${how}`,
        times: await race({ legwork: ours(1, dovecot.ports.pop3), 'node -e 0': bare }, { rounds: 41 }),
        goal: { peer: 'node -e 0', withinMs: 40 },
      },
    ];
  }

  try {
    return [...(await jobs('in clear', '--tls', 'off')), ...(await jobs('with TLS', '--ca', certPath('ca')))];
  } finally {
    relay.stop();
    await dovecot.stop();
    rmSync(HOME, { recursive: true });
  }
}
