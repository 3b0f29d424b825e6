import { expect, onTestFinished, test } from 'vitest';
import { certPath } from '../lab/certs.mjs';
import { DOVECOT_PASSWORD, sampleMessage, startDovecot } from '../lab/dovecot.mjs';
import { legwork } from '../support/run.ts';

test('lines piped to Dovecot get all their replies, with QUIT or without', async () => {
  const dovecot = await startDovecot();
  onTestFinished(dovecot.stop);
  dovecot.deliver('rufus', [sampleMessage(1, 300_000)]);
  const input = `USER rufus\nPASS ${DOVECOT_PASSWORD}\nRETR 1\nSTAT\n`;

  const plain = await legwork(['talk', `127.0.0.1:${dovecot.ports.pop3}`], { input });
  expect(plain.stdout).toMatch(/end to end\.\n\.\n\+OK 1 \d+\n$/);
  expect(plain.stdout.length).toBeGreaterThan(300_000);
  expect(plain.status).toBe(0);

  const flags = ['--ca', certPath('ca'), '--trace'];
  const secure = await legwork(['talk', `localhost:${dovecot.ports.pop3s}`, ...flags], { input: `${input}QUIT\n` });
  expect(secure.stdout).toMatch(/\+OK 1 \d+\n\+OK Logging out\.\n$/);
  expect(secure.stderr).toContain('> PASS ********\n');
  expect(secure.status).toBe(0);
});
