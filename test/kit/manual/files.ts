// The made-up files that the manual's examples read. Each example gets its own copy, in its home and current folder.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readTable } from '../../../src/tables/index.js';
import { PASSWORD } from './servers.js';
import { STAFF_PAGE } from './site.js';

const STAFF = `Name,Department,Site,Salary,Email
"Firefly, Rufus T.",Management,Freedonia,90000,rufus@intranet.example
Firefly,Sales,Freedonia,52000,gloria@intranet.example
"Marcal, Vera",Engineering,Sylvania,61000,vera@intranet.example
`;
const SALES = `Date,Region,Shop,Product,Price,Count,Amount
2024-01-09,North,Harbour,Soup,$4.50,2,$9.00
2024-03-02,North,Harbour,Duck,$12.00,1,$12.00
2024-03-20,South,Market,Soup,$4.75,4,$19.00
`;
const ACCESS_LOG = '127.0.0.1 - - [14/Mar/2024:09:15:02 +0000] "GET / HTTP/1.1" 200 512\n';
const CARD = '<div class="person"><h3>Vera Marcal</h3><p>Room 4<br>Engineer<br>vera@intranet.example</p></div>';
const PDF = '%PDF-1.4\n%%EOF\n';
const HOSTS = ['mail.example', 'intranet.example'];

async function asWorkbook(csv) {
  const folder = mkdtempSync(join(tmpdir(), 'legwork-test-'));
  try {
    await (await readTable(Buffer.from(csv))).save(join(folder, 'table.xlsx'));
    return readFileSync(join(folder, 'table.xlsx'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const FILES = {
  '.mailcheckrc': 'pop3s://rufus@mail.example\n',
  '.netrc': HOSTS.map((host) => `machine ${host} login rufus password ${PASSWORD}\n`).join(''),
  'access.log': ACCESS_LOG,
  'access.log.2.gz': gzipSync(ACCESS_LOG),
  'february.csv': SALES,
  'january.csv': SALES,
  'job.json': '{"job":"report"}\n',
  'latency.csv': 'Day,Median,Worst\nMon,12,340\nTue,15,1200\nWed,11,90\n',
  'lines.txt': 'const n = 6\nn * 7\n',
  'mail.log': 'from=rufus@freedonia.example to=vera@sylvania.example size=1200\n',
  'may.pdf': PDF,
  'note.pdf': PDF,
  'notes.md': '## Summary\n\nSales has **one** new member.\n',
  'odbc.ini': '[site]\nDriver=SQLite3\nDatabase=site.db\n',
  // A driver opens its own sockets, which cannot be turned to loopback, so only SQLite's is installed.
  'odbcinst.ini': '[SQLite3]\nDriver=libsqlite3odbc.so\n',
  'report.ts': 'console.log(process.argv.slice(2) as string[]);\n',
  'sales.csv': SALES,
  'saved.html': STAFF_PAGE + CARD,
  'staff.csv': STAFF,
  'staff.xlsx': await asWorkbook(STAFF),
  'today.csv': 'Email,Phone\nrufus@f.example,2790\npinky@f.example,2801\n',
  'urls.txt': 'https://example.com/prices.csv\nhttps://example.com/eu/prices.csv   eu/prices.csv\n',
  'site-visits.csv':
    'day,site,visits\n2024-03-01,North,100\n2024-03-01,South,5\n2024-03-12,North,110\n2024-03-12,South,6\n',
  'votes.csv': 'Language,Votes\nPerl,45\nTcl,10\n',
  'yesterday.csv': 'Email,Phone\nrufus@f.example,2789\nvera@f.example,2755\n',
};

/** Programs that the examples call, as shell scripts. */
export const STAND_INS = {
  'notify-send': 'echo "$@"',
  pass: `echo ${PASSWORD}`,
};
