import { countOption, LegworkError } from '../../core/index.js';
import { chosenEncoding } from '../message/document.js';
import { forStrangers, merged, TOKEN } from '../message/headers.js';
import type { Hop } from '../message/hop.js';
import { takeLogin } from '../message/login.js';
import { payloadOf } from '../message/payload.js';
import { requestUrl } from '../message/url.js';
import type { HttpRequestOptions } from './options.js';
import { checkCallback, type Settings } from './settings.js';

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
  // Without its boundary, the user's own multipart type would make the body unreadable.
  const unbounded =
    payload?.type?.startsWith('multipart/') && /^multipart\/form-data$/i.test(given['content-type'] ?? '');
  const type = given['content-type'] === undefined || unbounded ? payload?.type : undefined;
  const headers = type ? merged(given, { 'content-type': type }) : given;

  const inUrl = takeLogin(url);
  const auth = trusted ? settings.auth : undefined;
  return { method, url, headers, payload, credentials: options.auth ? (auth ?? inUrl) : (inUrl ?? auth) };
}
