import { codeOf, LegworkError, printable, withCallerStack, writeError } from '../core/index.js';
import { AgentState } from './call/agent-state.js';
import { type CallContext, withOptions } from './call/context.js';
import { type KnownNames, OPTIONS_OF } from './call/option-names.js';
import type { HttpRequestOptions, MirrorOptions, UserAgentOptions } from './call/options.js';
import { DEFAULTS, settingsWith } from './call/settings.js';
import { dateHeader, statedLength } from './message/headers.js';
import { mirrorFile } from './mirror/mirror.js';
import { sendRequest } from './request.js';

/** The simple calls share connections, and no cookies or settings. */
const SHARED_STATE = new AgentState();

/** Runs the work of a simple call. Cookies last through its redirects, as many sites need. */
function simpleCall<T>(
  call: string,
  options: UserAgentOptions,
  known: KnownNames,
  work: (context: CallContext) => Promise<T>,
): Promise<T> {
  const fresh = { agent: SHARED_STATE, settings: settingsWith(DEFAULTS, { cookies: true }) };
  const run = async () => work(withOptions(fresh, call, options, known));
  return withCallerStack(run());
}

/**
 * The text of a page. Throws HTTP_STATUS unless the status is 2xx.
 * @example await get('https://example.com/')
 */
export function get(url: string | URL, options: HttpRequestOptions = {}): Promise<string> {
  return simpleCall('get', options, OPTIONS_OF.get, async (context) =>
    (await sendRequest(context, 'GET', url, options)).assertOk().text(),
  );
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
export function head(url: string | URL, options: HttpRequestOptions = {}): Promise<HeadSummary> {
  return simpleCall('head', options, OPTIONS_OF.get, async (context) => {
    const { status, headers } = await sendRequest(context, 'HEAD', url, options);
    return {
      status,
      contentType: headers.get('content-type') ?? undefined,
      length: statedLength(headers),
      modified: dateHeader(headers, 'last-modified'),
      expires: dateHeader(headers, 'expires'),
      server: headers.get('server') ?? undefined,
    };
  });
}

/**
 * Saves a document and returns the status. Only a whole 2xx body replaces the file.
 * @example if (isError(await getstore(url, 'report.pdf'))) console.error('no report today');
 */
export function getstore(url: string | URL, file: string, options: HttpRequestOptions = {}): Promise<number> {
  return simpleCall('getstore', options, OPTIONS_OF.get, async (context) => {
    return (await sendRequest(context, 'GET', url, { ...options, saveTo: file ?? '' })).status;
  });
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

async function printText(context: CallContext, url: string | URL, options: HttpRequestOptions): Promise<number> {
  const response = await sendRequest(context, 'GET', url, options);
  if (response.ok) await writeOut(printable(response.text()));
  return response.status;
}

/** A reader that has had enough, such as `head`, is no failure. */
async function pipeBytes(context: CallContext, url: string | URL, options: HttpRequestOptions): Promise<number> {
  let status = 0;
  const onResponse: UserAgentOptions['onResponse'] = (response) => {
    status = response.status;
    return options.onResponse?.(response);
  };
  const watched = { agent: context.agent, settings: { ...context.settings, onResponse } };
  try {
    await sendRequest(watched, 'GET', url, { ...options, onChunk: writeOut });
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
  return status;
}

/**
 * Writes a 2xx document to stdout and returns the status. A pipe gets its bytes; a terminal, its text made safe.
 * @example await getprint('https://example.com/')
 */
export function getprint(url: string | URL, options: HttpRequestOptions = {}): Promise<number> {
  const print = process.stdout.isTTY ? printText : pipeBytes;
  return simpleCall('getprint', options, OPTIONS_OF.get, (context) => print(context, url, options));
}

/**
 * Brings a file up to date. Returns RC_OK, RC_NOT_MODIFIED, or the status that left the file as it was.
 * @example if ((await mirror(url, 'prices.csv')) === RC_OK) console.log('new prices');
 */
export function mirror(url: string | URL, file: string, options: MirrorOptions = {}): Promise<number> {
  return simpleCall('mirror', options, OPTIONS_OF.mirror, async (context) => {
    return (await mirrorFile(context, url, file, options)).status;
  });
}
