import { countOption, LegworkError } from '../../core/index.js';
import { Call, type Context, type Hop, type Reply, type Send } from '../call/call.js';
import type { HttpRequestOptions } from '../call/options.js';
import { checkCallback, type Settings } from '../call/settings.js';
import { chosenEncoding } from '../message/document.js';
import { merged, TOKEN } from '../message/headers.js';
import { payloadOf } from '../message/payload.js';
import { requestUrl, takeLogin } from '../message/url.js';
import { sendViaFetch } from '../transport/via-fetch.js';
import { sendOnWire } from '../transport/wire.js';
import { withAuth } from './auth.js';
import { withCookies } from './cookies.js';
import { namesArchive } from './decoding.js';
import { withHooks, withTrace } from './observe.js';
import { forStrangers, withRedirects } from './redirects.js';
import { isRepeatable, retrying } from './retries.js';

const transport: Send = (hop, call) =>
  call.settings.fetch ? sendViaFetch(call.settings.fetch, hop, call) : sendOnWire(hop, call);

/** The policies, outermost first. Logins and cookies sit inside redirects, so that every hop has its own. */
const send = withRedirects(withAuth(withCookies(withHooks(withTrace(transport)))));

function checkDelivery({ saveTo, onChunk, onProgress, blockSize, encoding }: HttpRequestOptions, method: string): void {
  if (saveTo !== undefined && (typeof saveTo !== 'string' || saveTo === '' || saveTo.includes('\0'))) {
    throw new LegworkError('BAD_INPUT', 'Give the path of the file to save to');
  }
  if (saveTo !== undefined && method === 'HEAD')
    throw new LegworkError('BAD_INPUT', 'A HEAD response has no body to save');
  checkCallback('onChunk', onChunk);
  checkCallback('onProgress', onProgress);
  countOption('blockSize', blockSize, 1);
  if (encoding !== undefined) chosenEncoding(encoding);
}

/** The first hop of a request, with all its options checked. */
export function firstHop(
  settings: Settings,
  verb: string | undefined,
  address: string | URL,
  options: HttpRequestOptions,
): Hop {
  const payload = payloadOf(options);
  const url = requestUrl(address, options.query);
  const method = verb === undefined ? (payload ? 'POST' : 'GET') : String(verb).toUpperCase();
  if (!TOKEN.test(method) || method === 'CONNECT')
    throw new LegworkError('BAD_INPUT', `"${method}" is not a method that can be sent`);
  checkDelivery(options, method);

  const trusted = settings.credentialOrigin === undefined || settings.credentialOrigin === url.origin;
  const given = trusted ? settings.headers : forStrangers(settings.headers);
  // Compression would hide the length from HEAD, make a range unreadable, and wrap an archive twice.
  const plain = method === 'HEAD' || given.range || namesArchive(options.saveTo ?? '', url.pathname);
  const headers = merged(given);
  if (given['accept-encoding'] === undefined) headers['accept-encoding'] = plain ? 'identity' : 'gzip, deflate, br';
  // Without its boundary, the user's own multipart type would make the body unreadable.
  const unbounded =
    payload?.type?.startsWith('multipart/') && /^multipart\/form-data$/i.test(given['content-type'] ?? '');
  if (payload?.type && (given['content-type'] === undefined || unbounded)) headers['content-type'] = payload.type;

  const inUrl = takeLogin(url);
  const auth = trusted ? settings.auth : undefined;
  return { method, url, headers, payload, credentials: options.auth ? (auth ?? inUrl) : (inUrl ?? auth) };
}

/** Runs one call to its end, under its timeouts and retries. `attempt` sends and reads the body. */
export async function perform<T>(
  context: Context & { hop: Hop; streamed: boolean },
  attempt: (send: (hop: Hop) => Promise<Reply>, call: Call) => Promise<T>,
): Promise<T> {
  const { settings, session, hop, streamed } = context;
  const call = new Call(settings, session, hop.url, streamed);
  try {
    if (settings.retries === 0 || !isRepeatable(hop)) return await attempt((next) => send(next, call), call);
    return await retrying(call, send, (sendOnce) => attempt(sendOnce, call));
  } finally {
    call.end();
    hop.payload?.close?.();
  }
}
