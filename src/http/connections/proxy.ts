import { BlockList, isIP } from 'node:net';
import { type ErrorCode, LegworkError, parseUrl } from '../../core/index.js';
import { type Login, takeLogin } from '../message/login.js';
import { maskedUrl } from '../message/masking.js';
import { hostOf, peerOf, portOf } from '../message/url.js';

export interface ProxyServer {
  url: URL;
  login: Login | undefined;
  /** Equal for the same server and login. */
  key: string;
}

export function parseProxy(given: string | URL, source: string, code: ErrorCode): ProxyServer {
  const [, scheme = 'http://', login = '', address = ''] =
    /^([a-z][a-z\d+.-]*:\/\/)?(.*@)?(.*)$/is.exec(String(given).trim()) ?? [];
  // A proxy has no path, so all before the last @ is its login, whatever that holds.
  const url = parseUrl(scheme + login.replace(/[\\/?#]/g, encodeURIComponent) + address);
  if (!url?.hostname || !/^(https?|socks5h?):$/.test(url.protocol)) {
    const shown = maskedUrl(scheme + address);
    throw new LegworkError(code, `${source} "${shown}" is not an http, https, socks5 or socks5h URL`);
  }
  return { key: url.href, login: takeLogin(url), url };
}

export function proxyName(proxy: ProxyServer): string {
  return `the proxy ${peerOf(proxy.url)}`;
}

function inRange(host: string, network: string, bits: string | undefined): boolean {
  const family = isIP(host);
  const width = family === 4 ? 32 : 128;
  if (family !== isIP(network) || !/^\d*$/.test(bits ?? '') || Number(bits) > width) return false;
  const type = family === 4 ? 'ipv4' : 'ipv6';
  const range = new BlockList();
  range.addSubnet(network, bits ? Number(bits) : width, type);
  return range.check(host, type);
}

/** Whether a `no_proxy` list names a URL: by `*`, domain, address or CIDR range, each with an optional port. */
export function bypasses(list: string, url: URL): boolean {
  const host = hostOf(url).replace(/\.$/, '');
  return list.split(/[\s,]+/).some((entry) => {
    const [, name = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
    if (port && Number(port) !== portOf(url)) return false;
    if (name === '*') return true;
    const [network = '', bits] = name.split('/');
    if (isIP(host)) return inRange(host, network, bits);
    const domain = name.toLowerCase().replace(/^\*?\.|\.$/g, '');
    return domain !== '' && (host === domain || host.endsWith(`.${domain}`));
  });
}

/** The variable that names the proxy for a URL. Every request asks, and a computed name is slower to read. */
function proxyVariable({ protocol }: URL, env: NodeJS.ProcessEnv): string | undefined {
  if (protocol === 'http:') {
    if (env.http_proxy) return 'http_proxy';
    // Under CGI, HTTP_PROXY holds a visitor's Proxy header.
    if (env.HTTP_PROXY && !env.REQUEST_METHOD) return 'HTTP_PROXY';
  } else {
    if (env.https_proxy) return 'https_proxy';
    if (env.HTTPS_PROXY) return 'HTTPS_PROXY';
  }
  if (env.all_proxy) return 'all_proxy';
  return env.ALL_PROXY ? 'ALL_PROXY' : undefined;
}

/** The proxy for a URL, from the settings or else the environment. */
export function proxyFor(
  url: URL,
  { proxy, noProxy }: { proxy?: ProxyServer | false | undefined; noProxy?: string | undefined },
): ProxyServer | undefined {
  if (proxy === false || (noProxy && bypasses(noProxy, url))) return undefined;
  const { env } = process;
  const variable = proxy ? undefined : proxyVariable(url, env);
  if (!proxy && !variable) return undefined;
  if (noProxy === undefined && bypasses(env.no_proxy || env.NO_PROXY || '', url)) return undefined;
  return variable ? parseProxy(env[variable] ?? '', `$${variable}`, 'CONFIG') : proxy;
}

/** Whether requests for `url` are handed to the proxy in absolute form, and not sent through a tunnel. */
export function isForwarded(url: URL, proxy: ProxyServer | undefined): boolean {
  return proxy !== undefined && url.protocol === 'http:' && proxy.url.protocol.startsWith('http');
}
