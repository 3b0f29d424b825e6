import type { CallContext } from './call/context.js';
import { firstHop } from './call/first-hop.js';
import type { HttpRequestOptions } from './call/options.js';
import { deliveryFor } from './delivery/receive.js';
import { HttpResponse } from './message/response.js';
import { perform } from './policies/perform.js';

/** Makes one request. Of `options`, the settings are in `context` already; the body and its delivery are read here. */
export async function sendRequest(
  context: CallContext,
  method: string | undefined,
  url: string | URL,
  options: HttpRequestOptions,
): Promise<HttpResponse> {
  const hop = firstHop(context.settings, method, url, options);
  const reply = await perform(context, hop, deliveryFor(options));
  return new HttpResponse(reply, reply.bytes, options.encoding);
}
