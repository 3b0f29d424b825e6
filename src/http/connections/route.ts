import type { ProxyServer } from './proxy.js';
import type { TlsSettings } from './tls.js';

/** Where a connection leads, and how. Requests share a connection only if all of this is equal. */
export interface Route {
  /** Only its origin counts. */
  readonly url: URL;
  readonly proxy: ProxyServer | undefined;
  readonly tls: TlsSettings | undefined;
  /** Whether HTTP/2 is offered. */
  readonly http2: boolean | undefined;
}

export function routeKey({ url, proxy, tls, http2 }: Route): string {
  return proxy || tls || http2 ? `${url.origin} ${proxy?.key} ${Boolean(http2)} ${tls?.key}` : url.origin;
}
