import type { Policy } from '../call/call.js';
import { merged } from '../message/headers.js';

/** Sends the jar's cookies, and takes those of the reply. */
export const withCookies: Policy = (next) => async (hop, call) => {
  const { cookies } = call.settings;
  if (!cookies) return next(hop, call);
  const { jar, file } = cookies;
  if (file) await cookies.load(file);
  const stored = hop.headers.cookie === null ? '' : jar.header(hop.url);
  const cookie = stored && hop.headers.cookie ? `${hop.headers.cookie}; ${stored}` : stored;
  const reply = await next(cookie ? { ...hop, headers: merged(hop.headers, { cookie }) } : hop, call);
  const taken = reply.headers.getAll('set-cookie').filter((value) => jar.set(value, hop.url));
  if (file && taken.length > 0) await cookies.save(file);
  return reply;
};
