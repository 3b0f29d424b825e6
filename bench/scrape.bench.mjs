// Reads every row of a staff table of 5,000 and of 50,000 rows (5.7 MB), as whole processes from start to exit.
// The library and pandas.read_html (on lxml) read a saved page into memory and print a digest of all its cells; cheerio
// does the same from its full tree. `legwork table` fetches the page from a loopback server and writes CSV, beside pandas
// doing the same. Each output is checked against the rows that the page was made from. Medians of runs in turn.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LEGWORK, race, timeProcess } from './measure.mjs';
import { digestOf } from './scrape/digest.mjs';

const helper = (name) => fileURLToPath(new URL(`scrape/${name}`, import.meta.url));
const PYTHON = '/usr/bin/python3';

function staff(count, folder) {
  const rows = Array.from({ length: count }, (_, i) => [
    `Person ${i}, Zoë`,
    `Dept ${i % 12}`,
    String(i % 10_000).padStart(4, '0'),
    `p${i}@example.org`,
  ]);
  const lines = rows.map(
    ([name, ...rest], i) => `<tr><td><a href="/p/${i}">${name}</a></td><td>${rest.join('</td><td>')}</td></tr>`,
  );
  const html = `<!doctype html><meta charset=utf-8><title>Staff</title><table><tr><th>Name<th>Dept<th>Ext<th>Mail</tr>\n${lines.join('\n')}</table>`;
  const file = join(folder, `staff-${count}.html`);
  writeFileSync(file, html);
  const csv = `Name,Dept,Ext,Mail\n${rows.map(([name, ...rest]) => `"${name}",${rest}\n`).join('')}`;
  return { html, file, csv, digest: `${digestOf(rows)}\n` };
}

const checked =
  (expected, program, ...args) =>
  async () => {
    const result = await timeProcess(program, args, { env: { no_proxy: '*' } });
    assert.ok(result.stdout === expected, `${args.join(' ')} gave other rows`);
    return result;
  };

export default async function scrape() {
  const folder = mkdtempSync(join(tmpdir(), 'legwork-bench-'));
  const [small, large] = [5_000, 50_000].map((count) => staff(count, folder));
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(large.html));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const node = (page, name) => checked(page.digest, process.execPath, helper(name), page.file);
  const pandas = (page) => checked(page.digest, PYTHON, helper('pandas-rows.py'), page.file);
  const goal = { peer: 'pandas', speed: 5, mb: 150 };
  try {
    const few = await race({ legwork: node(small, 'legwork-rows.mjs'), pandas: pandas(small) }, { rounds: 3 });
    const many = await race(
      { legwork: node(large, 'legwork-rows.mjs'), pandas: pandas(large), cheerio: node(large, 'cheerio-rows.mjs') },
      { warmUp: 0 },
    );
    const command = await race(
      {
        legwork: checked(large.csv, process.execPath, LEGWORK, 'table', url),
        pandas: checked(large.csv, PYTHON, helper('pandas-rows.py'), url, '--csv'),
      },
      { warmUp: 0 },
    );
    return [
      { job: 'table of 5,000 rows, from a file', times: few, tenfold: many.legwork },
      { job: 'table of 50,000 rows (5.7 MB), from a file', times: many, goal },
      { job: '`legwork table URL` to CSV, 50,000 rows', times: command, goal },
    ];
  } finally {
    server.close();
    rmSync(folder, { recursive: true });
  }
}
