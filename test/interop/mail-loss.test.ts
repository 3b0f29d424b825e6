// Interrupts `legwork mail fetch --delete` against Dovecot. LEGWORK_FAULTS=100 is the full form.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { mailcheck } from '../../src/mail/index.js';
import { DOVECOT_PASSWORD, sampleMessage, startDovecot } from '../lab/dovecot.mjs';
import { startRelay } from '../lab/relay.mjs';
import { STORES } from '../support/mailstore.js';
import { seeded } from '../support/peer.js';
import { LEGWORK, legwork, ROOT, run, scratch } from '../support/run.js';

const POINTS = Number(process.env.LEGWORK_FAULTS ?? 12);
const MESSAGES = Array.from({ length: 30 }, (_, index) => sampleMessage(index, index % 10 === 3 ? 900_000 : 5000));
const CUT = /(closed|dropped) the connection/;
let dovecot;
beforeAll(async () => {
  dovecot = await startDovecot({ tls: false });
});
afterAll(() => dovecot?.stop());

describe.each(Object.entries(STORES))('to a %s', (kind, read) => {
  /** A full mailbox behind a relay whose `onBytes` the test may set. */
  async function account(user, folder = scratch(), part = 'new') {
    dovecot.deliver(user, MESSAGES, part, part === 'cur' ? ':2,' : '');
    const hooks = {};
    const relay = await startRelay(dovecot.ports.pop3, { onBytes: (...news) => hooks.onBytes?.(...news) });
    onTestFinished(relay.stop);
    const url = `pop3://${user}@127.0.0.1:${relay.port}`;
    const path = join(folder, 'mail');
    const env = { MAILCHECK_PASSWORD: DOVECOT_PASSWORD, XDG_STATE_HOME: scratch() };
    const args = ['mail', 'fetch', url, `--${kind}`, path, '--delete'];
    const left = async () => (await mailcheck(url, { password: DOVECOT_PASSWORD })).total;
    const rerun = async () => {
      hooks.onBytes = undefined;
      expect((await legwork(args, { env })).status).toBe(0);
      const texts = read(path);
      const missing = MESSAGES.filter((text) => !texts.includes(text)).length;
      expect({ copies: texts.length, missing, left: await left() }).toEqual({
        copies: MESSAGES.length,
        missing: 0,
        left: 0,
      });
    };
    return { hooks, env, args, left, rerun };
  }

  /** Runs a fetch that kills itself at its nth change to the disk, or with no n, reports how many it made. */
  const dying = ({ args, env }, n = '') =>
    run(process.execPath, ['--import', join(ROOT, 'test/lab/die-at-step.mjs'), LEGWORK, ...args], {
      env: { ...env, DIE_AT_STEP: String(n) },
    });

  let steps;
  const random = seeded(kind.length);
  // One point in each equal stretch, so that few points still cover the whole fetch.
  const points = Array.from({ length: POINTS }, (_, index) => [index, (index + random()) / POINTS]);

  test.each(points)('interruption %d loses nothing', async (index, share) => {
    const box = await account(`${kind}${index}`);
    if (index % 2 === 0) {
      steps ??= Number(/steps: (\d+)/.exec((await dying(await account(`${kind}-count`))).stderr)[1]);
      expect((await dying(box, Math.ceil(share * steps))).signal).toBe('SIGKILL');
    } else {
      const fetching = legwork(box.args, { env: box.env });
      const at = share * MESSAGES.join('').replaceAll('\n', '\r\n').length;
      box.hooks.onBytes = (total, cut) => total >= at && (index % 4 === 1 ? cut() : fetching.child.kill('SIGKILL'));
      // After a cut the fetch logs in again, and may well finish.
      expect(await fetching).toMatchObject(
        index % 4 === 1 ? { stderr: expect.stringMatching(CUT) } : { signal: 'SIGKILL' },
      );
    }
    await box.rerun();
  });

  test('a cut among the deletions loses nothing', async () => {
    const box = await account(`${kind}-dele`);
    const sent = MESSAGES.join('').replaceAll('\n', '\r\n').length;
    // The first reply after all the mail is on disk answers a DELE.
    box.hooks.onBytes = (total, cut) => total > sent && read(box.args[4]).length === MESSAGES.length && cut();
    expect((await legwork(box.args, { env: box.env })).stderr).toMatch(CUT);
    await box.rerun();
  });

  test('a link that is cut once is taken up again in the same run', async () => {
    const box = await account(`${kind}-once`);
    box.hooks.onBytes = (total, cut) => {
      if (total < 1_000_000) return;
      box.hooks.onBytes = undefined;
      cut();
    };
    expect(await legwork(box.args, { env: box.env })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('deleted 30'),
    });
    await box.rerun();
  });

  test('mail that Dovecot cannot remove, though it says it has, comes once', async () => {
    const user = `${kind}-stuck`;
    const box = await account(user, scratch(), 'cur');
    fs.chmodSync(join(dovecot.maildir(user), 'cur'), 0o555);
    await legwork(box.args, { env: box.env });
    expect((await legwork(box.args, { env: box.env })).stderr).toContain('still held 30 messages');
    fs.chmodSync(join(dovecot.maildir(user), 'cur'), 0o755);
    await box.rerun();
  });

  test('a full disk deletes nothing, and a rerun completes', async () => {
    const disk = join(scratch(), 'disk');
    fs.mkdirSync(disk);
    const box = await account(`${kind}-full`, disk);
    // A small disk that only this command sees; what it holds at the end is copied out from under the mount.
    const script = 'mount -t tmpfs -o size=1500k none "$0" && { "$@"; status=$?; cp -a "$0" "$0.kept"; exit $status; }';
    const result = await run(
      'unshare',
      ['--map-root-user', '--mount', 'sh', '-c', script, disk, process.execPath, LEGWORK, ...box.args],
      { env: box.env },
    );
    expect(result).toMatchObject({ status: 74, stderr: expect.stringContaining('no space left on device') });
    expect(await box.left()).toBe(MESSAGES.length);
    execFileSync('cp', ['-a', `${disk}.kept/.`, disk]);
    await box.rerun();
  });
});
