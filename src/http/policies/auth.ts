import { findNetrc, LegworkError, readNetrc } from '../../core/index.js';
import type { Call, Hop, Step } from '../call/call.js';
import type { HttpAuth } from '../call/options.js';
import { merged } from '../message/headers.js';
import { hostOf, type Login, targetOf } from '../message/url.js';
import { basicAuthorization, type Challenge, parseChallenges } from './challenge.js';
import { bestDigest, digestAuthorization } from './digest.js';

export type Credentials = Exclude<HttpAuth, string>;

/** The Digest challenge that an origin last made, and how often it has been answered. */
export interface DigestState {
  challenge: Challenge;
  count: number;
}

const MOST_REMEMBERED_ORIGINS = 1000;

export function credentialsOf(auth: HttpAuth): Credentials {
  if (typeof auth === 'string' && auth.includes(':')) {
    const colon = auth.indexOf(':');
    return { username: auth.slice(0, colon), password: auth.slice(colon + 1) };
  }
  if (typeof auth === 'object' && auth !== null) {
    if ('token' in auth && typeof auth.token === 'string') {
      if (/^[\x20-\x7e]+$/.test(auth.token)) return auth;
      throw new LegworkError('BAD_INPUT', 'The token is empty, or holds a line break or a character outside ASCII');
    }
    if ('username' in auth && typeof auth.username === 'string' && typeof auth.password === 'string') return auth;
  }
  throw new LegworkError('BAD_INPUT', "auth must be 'user:password', { username, password } or { token }");
}

/** What can be sent before any challenge, or under the one that is remembered. */
function authorization(credentials: Credentials, hop: Hop, digest: DigestState | undefined): string | undefined {
  if ('token' in credentials) return `Bearer ${credentials.token}`;
  if (!digest) return credentials.digest ? undefined : basicAuthorization(credentials);
  const request = { method: hop.method, uri: targetOf(hop.url), count: ++digest.count };
  return digestAuthorization(digest.challenge, credentials, request);
}

/** The `default` entry is passed over: it would give its password to any site that asks. */
async function netrcLogin(hop: Hop, call: Call, username: string | undefined): Promise<Login | undefined> {
  const { netrc, onWarning } = call.settings;
  if (netrc === false) return undefined;
  const entries = await readNetrc(typeof netrc === 'string' ? netrc : undefined, onWarning);
  const entry = findNetrc(entries, hostOf(hop.url), username);
  if (entry?.machine === undefined || entry.password === undefined) return undefined;
  return { username: username ?? entry.login ?? '', password: entry.password };
}

/** The credentials with which to answer a 401, or undefined if no answer could do better than what was sent. */
async function answer(
  hop: Hop,
  call: Call,
  challenges: Challenge[],
  sentBasic: boolean,
): Promise<Credentials | undefined> {
  const given = hop.credentials;
  if (given && 'token' in given) return undefined;
  const stored = given?.password ? undefined : await netrcLogin(hop, call, given?.username);
  const login = stored ?? given;
  const offers = (scheme: string) => challenges.some((challenge) => challenge.scheme === scheme);
  if (!login || bestDigest(challenges)) return login;
  if (offers('basic') && !given?.digest && (stored || !sentBasic)) return login;
  return stored && offers('bearer') ? credentialsOf({ token: stored.password }) : undefined;
}

/** Logs in with Basic, Digest or Bearer. A refused login is returned as the 401 that it is. */
export const withAuth: Step = (next) => async (hop, call) => {
  if (hop.headers.authorization !== undefined) return next(hop, call);
  const { digests } = call.session;
  let credentials = hop.credentials;
  let digest = credentials && digests.get(hop.url.origin);
  for (let round = 0; ; round++) {
    const value = credentials && authorization(credentials, hop, digest);
    const reply = await next(value ? { ...hop, headers: merged(hop.headers, { authorization: value }) } : hop, call);
    if (reply.status !== 401 || hop.payload?.replayable === false) return reply;

    const challenges = parseChallenges(reply.headers.get('www-authenticate') ?? '');
    const challenge = bestDigest(challenges);
    // "stale" says that the password was right and only the nonce too old.
    const stale = challenge?.params.get('stale')?.toLowerCase() === 'true';
    if (round > (stale ? 1 : 0)) return reply;
    credentials = await answer(hop, call, challenges, !digest);
    if (!credentials) return reply;
    reply.body.cancel();
    digest = challenge && { challenge, count: 0 };
    if (digests.size >= MOST_REMEMBERED_ORIGINS) digests.clear();
    if (digest) digests.set(hop.url.origin, digest);
    else digests.delete(hop.url.origin);
  }
};
