// Parses a page of 20,000 made-up staff cards and reads their people, beside `cheerio.load` alone on the same page, and
// again at 200,000 cards. Each runs in a process of its own, which times the work without its start-up and its imports of
// the library; memory is the whole process's. The rows are checked against those that the page was made from.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { race, timeProcess } from './measure.mjs';
import { digestOf } from './scrape/digest.mjs';

const READER = fileURLToPath(new URL('scrape/read-cards.mjs', import.meta.url));
const GIVEN = ['Zoë', 'Tobias', 'Quillon', 'Ines', 'Petra', 'Ferrin', 'Maria', 'Caspar'];
const SYLLABLES = ['bar', 'ko', 'lin', 'dra', 'vek', 'mu', 'tor', 'sha', 'gil', 'pra', 'zet', 'wo'];
const TITLES = ['Buyer', 'Senior Engineer', 'Clerk', 'Head of Sales', 'Driver'];

function familyName(number) {
  const name = [...number.toString(12).padStart(3, '0')].map((digit) => SYLLABLES[Number.parseInt(digit, 12)]).join('');
  return name[0].toUpperCase() + name.slice(1);
}

function cards(count, folder) {
  const rows = Array.from({ length: count }, (_, at) => [
    `${GIVEN[at % GIVEN.length]} ${familyName(at)}`,
    TITLES[at % TITLES.length],
    '',
    `555-${String(at % 10_000).padStart(4, '0')}`,
    `p${at}@example.org`,
    '',
    `https://example.org/p/${at}`,
  ]);
  const card = ([name, title, , phone, email], at) =>
    `<div class="card"><img src="/i/${at}.jpg" alt=""><h3><a href="/p/${at}">${name}</a></h3><p>${title}</p><p>Tel: ${phone}</p><a href="mailto:${email}">Email</a></div>`;
  const file = join(folder, `cards-${count}.html`);
  writeFileSync(
    file,
    `<!doctype html><meta charset=utf-8><title>Staff</title><h1>Staff</h1><main>${rows.map(card).join('\n')}</main>`,
  );
  return { file, legwork: digestOf(rows), cheerio: count };
}

const reading = (page, reader) => async () => {
  const { mb, stdout } = await timeProcess(process.execPath, [READER, reader, page.file]);
  const { ms, result } = JSON.parse(stdout);
  assert.equal(result, page[reader], `${reader} gave other cards`);
  return { ms, mb };
};

export default async function people() {
  const folder = mkdtempSync(join(tmpdir(), 'legwork-bench-'));
  try {
    const [page, large] = [20_000, 200_000].map((count) => cards(count, folder));
    const times = await race({ legwork: reading(page, 'legwork'), 'cheerio.load': reading(page, 'cheerio') });
    const { legwork: tenfold } = await race({ legwork: reading(large, 'legwork') }, { rounds: 1, warmUp: 0 });
    return [{ job: 'people from 20,000 cards', times, tenfold, goal: { peer: 'cheerio.load', speed: 0.5 } }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
