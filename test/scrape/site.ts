import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { lookup } from '../../src/scrape/index.js';

/**
 * Serves pages on loopback until the test ends. A route is a body, `{ status, headers, body }`, or a function from the
 * request to either. Every request is kept in `requests`.
 */
export async function serve(routes) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url, 'http://127.0.0.1');
    const body = Buffer.concat(await incoming.toArray()).toString('latin1');
    const request = {
      method: incoming.method,
      url: incoming.url,
      query: url.searchParams,
      headers: incoming.headers,
      body,
    };
    requests.push(request);
    const route = routes[url.pathname] ?? { status: 404, body: 'Not found' };
    const given = typeof route === 'function' ? await route(request) : route;
    const answer = typeof given === 'string' || Buffer.isBuffer(given) ? { body: given } : given;
    response.writeHead(answer.status ?? 200, { 'content-type': 'text/html; charset=utf-8', ...answer.headers });
    response.end(answer.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Looks up the page `/` of these routes, or this one page, and gives all that a test may ask about the outcome. */
export async function lookUp(routes, fields = {}, options = {}) {
  const { url, requests } = await serve(typeof routes === 'string' ? { '/': routes } : routes);
  const warnings = [];
  const explanation = [];
  const table = await lookup(url, fields, {
    delay: 0,
    onWarning: (text) => warnings.push(text),
    onExplain: (text) => explanation.push(text),
    ...options,
  });
  const names = table.has('Name') ? table.column('Name') : [];
  const paths = requests.map((request) => request.url);
  return { columns: table.columns, rows: table.rows, records: table.records(), names, warnings, explanation, paths };
}
