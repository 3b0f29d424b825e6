import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { browse } from '../../src/scrape/index.js';
import { serve } from '../scrape/site.js';
import { CASES } from './forms-cases.js';

let browser;
let page;
beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  page = await browser.newPage({ locale: 'en-US' });
  page.setDefaultTimeout(120_000);
});
afterAll(() => browser?.close());

/** All of a request that the form decides. Only the multipart boundary may differ. */
function essence({ method, url, headers, body }) {
  const boundary = /boundary=(.*)/.exec(headers['content-type'] ?? '')?.[1];
  const plain = (text) => (boundary ? text.replaceAll(boundary, 'BOUNDARY') : text);
  const { referer, origin } = headers;
  return { method, url, type: plain(headers['content-type']), referer, origin, body: plain(body) };
}

test.each(Object.entries(CASES))('%s', async (_, { html, charset = 'utf-8', values, options, act, enter }) => {
  const headers = { 'content-type': `text/html${charset && `; charset=${charset}`}` };
  const body = `<!doctype html>${html}`;
  const { url, requests } = await serve({ '/page': { headers, body } });
  const submissions = () => requests.filter((request) => request.headers.referer && request.url !== '/favicon.ico');

  await page.goto(`${url}/page?from=here`);
  await act?.(page);
  const answered = page.waitForEvent('load');
  if (enter) await page.press(enter, 'Enter');
  else
    await page.evaluate(() =>
      (document.querySelector('[data-go]') ?? { click: () => document.forms[0].submit() }).click(),
    );
  await answered;
  expect(submissions()).toHaveLength(1);

  await (await browse(`${url}/page?from=here`)).submit(values, { ...options, anyStatus: true });
  const [theirs, ours] = submissions().map(essence);
  expect(ours).toEqual(theirs);
});
