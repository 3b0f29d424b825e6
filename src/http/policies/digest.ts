import type { Challenge } from '../message/challenge.js';
import { type Login, loginBytes } from '../message/login.js';

/** Strongest first. */
const HASHES = new Map([
  ['sha-512-256', 'sha512-256'],
  ['sha-256', 'sha256'],
  ['md5', 'md5'],
]);

const algorithmOf = ({ params }: Challenge) => (params.get('algorithm') ?? 'md5').toLowerCase().replace(/-sess$/, '');
const quoted = (value: string) => `"${value.replace(/["\\]/g, '\\$&').replace(/[\x00-\x1f\x7f]/g, '')}"`;

/** The strongest Digest challenge that can be answered. `auth-int` alone cannot. */
export function bestDigest(challenges: Challenge[]): Challenge | undefined {
  const usable = challenges.filter(
    ({ scheme, params }) =>
      scheme === 'digest' && params.has('nonce') && /(^|[\s,])auth($|[\s,])/i.test(params.get('qop') ?? 'auth'),
  );
  return [...HASHES.keys()].flatMap((name) => usable.filter((challenge) => algorithmOf(challenge) === name))[0];
}

/** The Authorization value for the `count`th request under a challenge (RFC 7616, and RFC 2069 without qop). */
export function digestAuthorization(
  challenge: Challenge,
  login: Login,
  request: { method: string; uri: string; count: number; cnonce?: string },
): string {
  const { createHash, randomBytes } = process.getBuiltinModule('node:crypto');
  const hash = (...parts: string[]) =>
    createHash(HASHES.get(algorithmOf(challenge)) ?? 'md5')
      .update(parts.join(':'), 'latin1')
      .digest('hex');
  const { realm = '', nonce = '', qop, opaque, algorithm, userhash } = Object.fromEntries(challenge.params);
  const { method, uri, cnonce = randomBytes(16).toString('hex') } = request;
  const { username, password } = loginBytes(login);
  const user = username.toString('latin1');
  const count = request.count.toString(16).padStart(8, '0');
  const session = /-sess$/i.test(algorithm ?? '');
  const hidden = userhash?.toLowerCase() === 'true';

  const secret = hash(user, realm, password.toString('latin1'));
  const key = session ? hash(secret, nonce, cnonce) : secret;
  const response = hash(key, nonce, ...(qop ? [count, cnonce, 'auth'] : []), hash(method, uri));
  const fields = [
    `username=${quoted(hidden ? hash(user, realm) : user)}`,
    `realm=${quoted(realm)}, nonce=${quoted(nonce)}, uri=${quoted(uri)}, response="${response}"`,
    algorithm && `algorithm=${algorithm}`,
    opaque !== undefined && `opaque=${quoted(opaque)}`,
    qop && `qop=auth, nc=${count}`,
    (qop || session) && `cnonce="${cnonce}"`,
    hidden && 'userhash=true',
  ];
  return `Digest ${fields.filter(Boolean).join(', ')}`;
}
