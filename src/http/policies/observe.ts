import type { Policy, Send } from '../call/call.js';
import { fromByteString, headerSet } from '../message/headers.js';
import { maskedHeader, maskedUrl } from '../message/masking.js';

/** Shows each request and reply to the user's hooks. */
export const withHooks: Policy = (next) => {
  const hooked: Send = async (hop, call) => {
    const { onRequest, onResponse } = call.settings;
    let { headers } = hop;
    if (onRequest) {
      const shown: Record<string, string> = {};
      for (const [name, value] of Object.entries(headers)) if (value !== null) shown[name] = value;
      const request = { method: hop.method, url: hop.url.href, headers: { ...shown } };
      await call.unlessStopped(onRequest(request));
      // What the hook left alone is already encoded; only what it wrote is checked and encoded.
      const entries = Object.entries(request.headers);
      const kept = entries.filter(([name, value]) => shown[name] === value);
      headers = { ...Object.fromEntries(kept), ...headerSet(entries.filter((entry) => !kept.includes(entry))) };
    }
    const reply = await next({ ...hop, headers }, call);
    const { url, status, message, httpVersion } = reply;
    await call.unlessStopped(onResponse?.({ url, status, message, httpVersion, headers: reply.headers }));
    return reply;
  };
  return (hop, call) => (call.settings.onRequest || call.settings.onResponse ? hooked : next)(hop, call);
};

/** Traces the head of each request and reply. Bodies are left out, since forms hold passwords. */
export const withTrace: Policy = (next) => (hop, call) => {
  const { trace } = call;
  if (!trace) return next(hop, call);
  const show = (mark: string, headers: Iterable<[string, string | null]>) => {
    for (const [name, value] of headers) {
      if (value !== null) trace(`${mark} ${name}: ${maskedHeader(name, fromByteString(value))}`);
    }
  };
  trace(`> ${hop.method} ${maskedUrl(hop.url)}`);
  show('>', Object.entries(hop.headers));
  return next(hop, call).then((reply) => {
    trace(`< HTTP${reply.httpVersion ? `/${reply.httpVersion}` : ''} ${reply.status} ${reply.message}`);
    show('<', reply.headers);
    return reply;
  });
};
