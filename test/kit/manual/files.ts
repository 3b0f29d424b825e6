// The made-up files that the manual's examples read. Each example gets its own copy, in its home and current folder.
import { PASSWORD } from './servers.js';
import { STAFF_PAGE } from './site.js';

const STAFF = `Name,Department,Site,Salary,Email
"Firefly, Rufus T.",Management,Freedonia,90000,rufus@intranet.example
Firefly,Sales,Freedonia,52000,gloria@intranet.example
"Marcal, Vera",Engineering,Sylvania,61000,vera@intranet.example
`;
const PDF = '%PDF-1.4\n%%EOF\n';
const HOSTS = ['mail.example', 'intranet.example'];

export const FILES = {
  '.mailcheckrc': 'pop3s://rufus@mail.example\n',
  '.netrc': HOSTS.map((host) => `machine ${host} login rufus password ${PASSWORD}\n`).join(''),
  'job.json': '{"job":"report"}\n',
  'latency.csv': 'Day,Median,Worst\nMon,12,340\nTue,15,1200\nWed,11,90\n',
  'lines.txt': 'const n = 6\nn * 7\n',
  'mail.log': 'from=rufus@freedonia.example to=vera@sylvania.example size=1200\n',
  'may.pdf': PDF,
  'note.pdf': PDF,
  'odbc.ini': '[site]\nDriver=SQLite3\nDatabase=site.db\n',
  // A driver opens its own sockets, which cannot be turned to loopback, so only SQLite's is installed.
  'odbcinst.ini': '[SQLite3]\nDriver=libsqlite3odbc.so\n',
  'report.ts': 'console.log(process.argv.slice(2) as string[]);\n',
  'saved.html': STAFF_PAGE,
  'staff.csv': STAFF,
  'urls.txt': 'https://example.com/prices.csv\nhttps://example.com/eu/prices.csv   eu/prices.csv\n',
  'votes.csv': 'Language,Votes\nPerl,45\nTcl,10\n',
};

/** Programs that the examples call, as shell scripts. */
export const STAND_INS = {
  'notify-send': 'echo "$@"',
  pass: `echo ${PASSWORD}`,
};
