import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ACCOUNT, directoryPage, framed, homePage, loginPage, phoneList } from './site-pages.js';
import { cardsPage, personalPage } from './site-people.js';

export interface PracticeSite {
  /** Such as `http://127.0.0.1:40123`, with no slash at the end. */
  url: string;
  close(): Promise<void>;
}

interface SiteResponse {
  status?: number;
  headers?: Record<string, string>;
  body?: string;
}

/** What the login form and the cookie must carry. Both are new each time the site starts. */
interface LoginSecrets {
  token: string;
  cookie: string;
}

const LONGEST_FORM = 10_000;

async function logIn(request: IncomingMessage, { token, cookie }: LoginSecrets): Promise<SiteResponse> {
  if (request.method !== 'POST') return { body: loginPage(token, false) };
  let body = '';
  for await (const chunk of request) body = (body + chunk).slice(0, LONGEST_FORM);
  const form = new URLSearchParams(body);
  const accepted = Object.entries({ ...ACCOUNT, token }).every(([name, value]) => form.get(name) === value);
  if (!accepted) return { body: loginPage(token, true) };
  return { status: 303, headers: { location: '/private', 'set-cookie': `${cookie}; Path=/; HttpOnly` } };
}

async function answer(request: IncomingMessage, secrets: LoginSecrets): Promise<SiteResponse> {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
  const path = pathname.replace(/^\/+/, '/');
  const personal = personalPage(path);
  if (personal) return { body: personal };
  switch (path) {
    case '/':
      return { body: homePage() };
    case '/staff':
      return { body: directoryPage('Staff directory', searchParams) };
    case '/people':
      return { body: cardsPage(searchParams) };
    case '/phone':
      return { headers: { 'content-type': 'text/plain; charset=utf-8' }, body: phoneList(searchParams) };
    case '/login':
      return logIn(request, secrets);
    case '/private':
      return request.headers.cookie?.split('; ').includes(secrets.cookie)
        ? { body: directoryPage('Private directory', searchParams) }
        : { status: 302, headers: { location: '/login' } };
    default:
      return { status: 404, body: framed('Not found', '<p>There is no such page.</p>') };
  }
}

/** Starts the practice site on a free loopback port: `/staff`, `/people`, `/private` behind `/login`, and `/phone?NAME`. */
export async function startPracticeSite(): Promise<PracticeSite> {
  const secrets = { token: randomUUID(), cookie: `session=${randomUUID()}` };
  const server = createServer(async (request, response) => {
    const {
      status = 200,
      headers,
      body = '',
    } = await answer(request, secrets).catch((): SiteResponse => ({ status: 400 }));
    const usual = { 'content-type': 'text/html; charset=utf-8', 'content-length': Buffer.byteLength(body) };
    response.writeHead(status, { ...usual, ...headers }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
