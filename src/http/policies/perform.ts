import { Call, type Delivery, type Policy, type Send } from '../call/call.js';
import type { CallContext } from '../call/context.js';
import type { Hop, Reply } from '../message/hop.js';
import { sendViaFetch } from '../transport/via-fetch.js';
import { sendOnWire } from '../transport/wire.js';
import { withAuth } from './auth.js';
import { withCookies } from './cookies.js';
import { withDecoding } from './decoding.js';
import { withHooks, withTrace } from './observe.js';
import { withRedirects } from './redirects.js';
import { withBusyStatus, withRetries } from './retries.js';

/** Reads the body to where the call wants it: memory, a file, a callback or a mirror. */
const withDelivery: Policy = (next) => (hop, call) => call.delivery.run(next, hop, call);

/** Every policy, outermost first. A request goes down this list, and its reply comes back up. */
const POLICIES: readonly Policy[] = [
  // Outside delivery, so that a body that breaks off is tried again too.
  withRetries,
  withDelivery,
  withDecoding,
  withBusyStatus,
  // Logins and cookies sit inside redirects, so that every hop has its own.
  withRedirects,
  withAuth,
  withCookies,
  withHooks,
  withTrace,
];

const transport: Send = (hop, call) =>
  call.settings.fetch ? sendViaFetch(call.settings.fetch, hop, call) : sendOnWire(hop, call);

const send = POLICIES.reduceRight((next, policy) => policy(next), transport);

/** Runs one call to its end. The reply's body has then been delivered. */
export async function perform(context: CallContext, hop: Hop, delivery: Delivery): Promise<Reply> {
  const call = new Call(context, hop.url, delivery);
  try {
    return await send(hop, call);
  } finally {
    call.end();
    hop.payload?.close?.();
  }
}
