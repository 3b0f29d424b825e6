// A server that misbehaves at random. LEGWORK_SEEDS=2000 is a longer form.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fetchMail } from '../../src/mail/index.js';
import { STORES } from '../support/mailstore.js';
import { seeded } from '../support/peer.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { scratch } from '../support/run.js';

const SEEDS = Number(process.env.LEGWORK_SEEDS ?? 24);
const local = ({ raw }) => raw.toString('latin1').replaceAll('\r\n', '\n');

/** The faults of one reply. Each gives what is sent in its place. */
function faultsOf(random, pick) {
  const lineAt = (reply) => reply.indexOf('\n', Math.floor(random() * (reply.length - 4))) + 1;
  return {
    drop: () => '',
    repeat: (reply) => reply + reply,
    replay: (reply, { earlier }) => (earlier.length > 0 ? pick(earlier) : reply),
    replayFirst: (reply, { earlier }) => (earlier.length > 0 ? pick(earlier) : '') + reply,
    holdBack(reply, session) {
      session.held = reply;
      return '';
    },
    refuse: () => '-ERR not now\r\n',
    strayLine: (reply) => pick(['+OK\r\n', '-ERR what?\r\n', '\r\n', '.\r\n']) + reply,
    hangUp(reply, { socket }) {
      socket.end(reply.slice(0, Math.floor(random() * reply.length)), 'latin1');
      return '';
    },
    cutShort: (reply) => `${reply.slice(0, lineAt(reply))}.\r\n`,
    noFinalDot: (reply) => reply.replace(/\.\r\n$/, ''),
    bareLf: (reply) => reply.replace(/\r\n\.\r\n$/, '\n.\r\n'),
    noStuffing: (reply) => reply.replaceAll('\n..\r', '\n.\r'),
  };
}

const SIZES = [
  (raw) => raw.length,
  (raw) => raw.length,
  (raw) => String(raw).replaceAll('\r', '').length,
  (raw) => raw.length + 1,
  (raw) => Math.round(raw.length * 1.4),
  (raw) => Math.round(raw.length * 0.8),
  () => 0,
];

async function hostileServer(seed) {
  const random = seeded(Math.imul(seed + 1, 2654435761));
  const pick = (list) => list[Math.floor(random() * list.length)];
  const faults = Object.values(faultsOf(random, pick)).filter(() => random() < 0.5);
  const rate = pick([0.03, 0.08, 0.15]);
  const padding = pick([() => 5, (count) => count, () => Math.floor(random() * 40)]);
  const naming = pick(['own', 'own', 'position', 'shared', 'none']);
  const sizeOf = pick(SIZES);
  const everSent = [];
  const server = await pop3Server({
    messages: [],
    uidl: naming !== 'none',
    capa: pick([['TOP', 'PIPELINING'], ['TOP', 'PIPELINING'], ['PIPELINING'], null]),
    on(line) {
      if (naming === 'position' && line.startsWith('PASS'))
        for (const [at, one] of server.messages.entries()) one.uid = at;
      return line === 'QUIT' && server.twist && random() < 0.3 ? pick(['+OK\r\n', '-ERR no\r\n']) : undefined;
    },
    twist(reply, line, session) {
      if (!/^(STAT|LIST|UIDL|RETR|TOP|DELE)/.test(line)) return reply;
      session.earlier ??= [];
      const { held = '' } = session;
      session.held = '';
      const sent = faults.length > 0 && random() < rate ? pick(faults)(reply, session) : reply;
      session.earlier.push(reply);
      return sent + held;
    },
  });
  const deliver = (count) => {
    for (let made = 0; made < count; made++) {
      const name = 100 + everSent.length;
      const body = `${'x'.repeat(padding(everSent.length))}\r\n${pick(['.', '.', 'y'])}\r\n${'line\r\n'.repeat(12)}end of ${name}\r\n`;
      const message = letter(name, body);
      everSent.push({ ...message, listed: sizeOf(message.raw), uid: naming === 'shared' ? name % 3 : message.uid });
      server.messages.push(everSent.at(-1));
    }
  };
  return { server, everSent, deliver, random };
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'no message is ever missing from both ends (seed %d)',
  async (seed) => {
    vi.stubEnv('XDG_STATE_HOME', scratch());
    const [kind, read] = Object.entries(STORES)[seed % 2];
    const path = join(scratch(), 'mail');
    const { server, everSent, deliver, random } = await hostileServer(seed);
    const fetch = (options) => fetchMail(server.url, { password: PASSWORD, [kind]: path, onWarning() {}, ...options });
    const missing = () => {
      const onDisk = read(path);
      return everSent.filter((one) => !server.messages.includes(one) && !onDisk.includes(local(one))).map(local);
    };

    for (let run = 0; run < 3; run++) {
      deliver(1 + Math.floor(random() * 8));
      await fetch({ delete: random() < 0.7, timeout: 60 }).catch((error) => expect(error.name).toBe('LegworkError'));
      await vi.waitUntil(() => server.sockets.size === 0, { interval: 2, timeout: 10_000 });
      expect(missing()).toEqual([]);
    }
    // Once it behaves, it is emptied.
    server.twist = undefined;
    await fetch({ delete: true });
    expect({ missing: missing(), left: server.messages }).toEqual({ missing: [], left: [] });
  },
);
