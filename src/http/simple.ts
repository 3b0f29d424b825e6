import { codeOf, LegworkError, printable, writeError } from '../core/index.js';
import type { HttpRequestOptions, MirrorOptions, UserAgentOptions } from './call/options.js';
import { CookieJar } from './cookies/cookie-jar.js';
import { dateHeader, statedLength } from './message/headers.js';
import { UserAgent } from './user-agent.js';

let shared: UserAgent | undefined;

/** The simple calls share connections and nothing else. */
function agent(): UserAgent {
  shared ??= new UserAgent({ cookies: false });
  return shared;
}

/** Cookies last through one call's redirects, as many sites need. */
function withJar<Options extends UserAgentOptions>(options: Options): Options {
  return typeof options === 'object'
    ? Object.assign({}, options, { cookies: options?.cookies ?? new CookieJar() })
    : options;
}

/**
 * The text of a page. Throws HTTP_STATUS unless the status is 2xx.
 * @example await get('https://example.com/')
 */
export async function get(url: string | URL, options: HttpRequestOptions = {}): Promise<string> {
  return (await agent().get(url, withJar(options))).assertOk().text();
}

/** What `head` tells of a document. Whatever the server does not say is undefined. */
export interface HeadSummary {
  status: number;
  contentType: string | undefined;
  length: number | undefined;
  modified: Date | undefined;
  expires: Date | undefined;
  server: string | undefined;
}

/**
 * A document's status, type, size and dates, without its body. An error status is returned, not thrown.
 * @example (await head('https://example.com/')).modified
 */
export async function head(url: string | URL, options: HttpRequestOptions = {}): Promise<HeadSummary> {
  const { status, headers } = await agent().head(url, withJar(options));
  return {
    status,
    contentType: headers.get('content-type') ?? undefined,
    length: statedLength(headers),
    modified: dateHeader(headers, 'last-modified'),
    expires: dateHeader(headers, 'expires'),
    server: headers.get('server') ?? undefined,
  };
}

/**
 * Saves a document and returns the status. Only a whole 2xx body replaces the file.
 * @example if (isError(await getstore(url, 'report.pdf'))) console.error('no report today');
 */
export async function getstore(url: string | URL, file: string, options: HttpRequestOptions = {}): Promise<number> {
  return (await agent().get(url, { ...withJar(options), saveTo: file ?? '' })).status;
}

function isClosedPipe(error: unknown): boolean {
  const cause = error instanceof LegworkError && error.code === 'FILE' ? codeOf(error.cause) : undefined;
  return cause === 'EPIPE' || cause === 'ERR_STREAM_DESTROYED';
}

function writeOut(data: string | Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) return resolve();
      // The same error follows as an event, which would end the process if nobody listened.
      process.stdout.once('error', () => {});
      reject(writeError(error, 'standard output'));
    });
  });
}

/**
 * Writes a 2xx document to stdout and returns the status. A pipe gets its bytes; a terminal, its text made safe.
 * @example await getprint('https://example.com/')
 */
export async function getprint(url: string | URL, options: HttpRequestOptions = {}): Promise<number> {
  if (process.stdout.isTTY) {
    const response = await agent().get(url, withJar(options));
    if (response.ok) await writeOut(printable(response.text()));
    return response.status;
  }
  let status = 0;
  const onResponse: UserAgentOptions['onResponse'] = (response) => {
    status = response.status;
    return options.onResponse?.(response);
  };
  try {
    await agent().get(url, { ...withJar(options), onResponse, onChunk: writeOut });
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
  return status;
}

/**
 * Brings a file up to date. Returns RC_OK, RC_NOT_MODIFIED, or the status that left the file as it was.
 * @example if ((await mirror(url, 'prices.csv')) === RC_OK) console.log('new prices');
 */
export function mirror(url: string | URL, file: string, options: MirrorOptions = {}): Promise<number> {
  return agent().mirror(url, file, withJar(options));
}
