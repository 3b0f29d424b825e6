import { findNetrc, readNetrc } from '../../core/index.js';
import type { DigestState } from '../call/agent-state.js';
import type { Call, Policy } from '../call/call.js';
import { type Challenge, parseChallenges } from '../message/challenge.js';
import { merged } from '../message/headers.js';
import type { Hop } from '../message/hop.js';
import { basicAuthorization, type Credentials, credentialsOf, type Login } from '../message/login.js';
import { hostOf, targetOf } from '../message/url.js';
import { bestDigest, digestAuthorization } from './digest.js';

const MOST_REMEMBERED_ORIGINS = 1000;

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
export const withAuth: Policy = (next) => async (hop, call) => {
  if (hop.headers.authorization !== undefined) return next(hop, call);
  const { digests } = call.agent;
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
