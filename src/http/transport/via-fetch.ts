import { LegworkError } from '../../core/index.js';
import type { Call, Hop, Reply } from '../call/call.js';
import type { UserAgentOptions } from '../call/options.js';
import { HttpHeaders, statedLength } from '../message/headers.js';
import { Inbox } from '../message/incoming-body.js';
import { statusMessage } from '../message/status.js';
import { transportError, truncated } from './failures.js';

function initOf({ method, headers: given, payload }: Hop, call: Call, signal: AbortSignal): RequestInit {
  const headers = Object.entries(given).flatMap(([name, value]) => (value === null ? [] : [[name, value]]));
  const content = payload?.open();
  const init: RequestInit = { method, headers, redirect: 'manual', signal };
  if (!content || Buffer.isBuffer(content)) return { ...init, body: content };
  if (payload?.length !== undefined && given['content-length'] == null)
    headers.push(['content-length', `${payload.length}`]);
  const pieces = content[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      const next = await pieces.next();
      call.active();
      if (next.done) stream.close();
      else stream.enqueue(next.value);
    },
    cancel: async () => void (await pieces.return?.()),
  });
  return { ...init, body, duplex: 'half' };
}

/** Sends one hop through the user's `fetch`. Redirects, cookies, logins and limits remain the agent's work. */
export function sendViaFetch(fetch: NonNullable<UserAgentOptions['fetch']>, hop: Hop, call: Call): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const controller = new AbortController();
    let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
    let wake: (() => void) | undefined;
    let progress: { received: number; total: number | undefined } | undefined;
    const fail = (error: unknown) => {
      reject(error);
      body.end({ error });
      controller.abort();
      reader?.cancel().catch(() => {});
    };
    const body = new Inbox({
      resume: () => wake?.(),
      cancel: () => fail(new LegworkError('ABORTED', 'The rest of the body was not wanted')),
    });

    const pump = async () => {
      const response = await fetch(hop.url.href, initOf(hop, call, controller.signal));
      const { status, statusText } = response;
      const headers = new HttpHeaders([...response.headers].flat());
      const message = statusText || (statusMessage(status) ?? '');
      const plain = response.body && hop.method !== 'HEAD' && !headers.has('content-encoding');
      progress = { received: 0, total: plain ? statedLength(headers) : undefined };
      reader = response.body?.getReader();
      resolve({
        url: hop.url.href,
        status,
        message,
        headers,
        httpVersion: undefined,
        body,
        decoded: true,
        redirects: [],
      });
      while (reader && !controller.signal.aborted) {
        call.active();
        const { value } = await reader.read();
        if (!value || controller.signal.aborted) break;
        progress.received += value.length;
        try {
          if (body.push(Buffer.from(value.buffer, value.byteOffset, value.length))) continue;
        } catch (error) {
          return fail(error);
        }
        call.rest();
        await new Promise<void>((resume) => {
          wake = resume;
        });
      }
      if (controller.signal.aborted) return;
      if (progress.received < (progress.total ?? 0)) throw truncated(hop.url, progress.received, progress.total);
      call.rest();
      body.end({});
    };
    call.begin({ hop, body, fail });
    call.active();
    pump().catch((error: unknown) => fail(transportError(error, hop.url, progress)));
  });
}
