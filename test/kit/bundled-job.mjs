// A user's script that reaches each dependency of the library. bundle.test.ts runs it as it is, and bundled.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import * as legwork from 'legwork';

const { barChart, browse, displayWidth, fetchMail, lineChart, lookup, mailcheck, openPop3, readTable } = legwork;
const { ports, password, ca } = JSON.parse(process.argv[2]);
const site = `http://localhost:${ports[80]}`;
const pop3 = `pop3s://rufus@localhost:${ports[995]}`;
const digestOf = (file) => createHash('sha256').update(readFileSync(file)).digest('hex');

const JOBS = {
  async https() {
    const agent = new legwork.UserAgent({ cookies: 'cookies.txt', tls: { ca } });
    return (await agent.get(`https://localhost:${ports[443]}/prices.csv`)).text();
  },
  lookup: async () => (await lookup(`${site}/staff`, { name: 'Firefly' })).tally('Department').rows,
  selectors: async () => (await browse(`${site}/rooms`)).$('h1').text(),
  oldPage: () =>
    legwork
      .parsePage(Buffer.from('<meta charset=koi8-r><a href="/?\xc4\xc1">x</a>', 'latin1'), {
        url: 'http://old.example/',
      })
      .links()[0].url,
  pop3: async () => (await mailcheck(pop3, { password, ca })).total,
  imap: async () => (await mailcheck(`imaps://rufus@localhost:${ports[993]}`, { password, ca })).total,
  async message() {
    const box = await openPop3(pop3, { password, ca });
    const subjects = [];
    for await (const message of box.messages()) subjects.push((await message.parse()).subject);
    await box.quit();
    return subjects[0];
  },
  async fetchMail() {
    await fetchMail(pop3, { password, ca, mbox: 'inbox.mbox' });
    return readFileSync('inbox.mbox', 'latin1').match(/^From /gm).length;
  },
  async table() {
    writeFileSync('old.csv', 'Name,Room\n\xc4\xc1,4\n', 'latin1');
    return (await readTable('old.csv', { encoding: 'koi8-r' })).rows;
  },
  async workbook() {
    // So many rows that the archive is compressed in a worker thread.
    const rows = Array.from({ length: 5000 }, (_, at) => ({ Day: `2024-0${1 + (at % 2)}-15`, Sold: at }));
    await legwork.Table.from(rows).save('sales.xlsx');
    return (await readTable('sales.xlsx')).tally('Day', { per: 'month' }).rows;
  },
  width: () => displayWidth('👩‍👩‍👧'),
  async png() {
    await barChart({ Perl: 45, Tcl: 10 }, { title: 'Which language?' }).save('chart.png');
    return digestOf('chart.png');
  },
  async annotation() {
    const annotations = [{ type: 'label', content: 'Released', xValue: 'Tcl', yValue: 30 }];
    const svg = await barChart({ Perl: 45, Tcl: 10 }, { chartjs: { plugins: { annotation: { annotations } } } }).svg();
    return svg.includes('>Released</text>');
  },
  async report() {
    const document = legwork.report(['R&amp;D is **up**', barChart({ Perl: 45 })]);
    return [/<p.*<\/p>/.exec(await document.html())[0], (await document.pdf()).toString('latin1', 0, 4)];
  },
  async svg() {
    await lineChart({ '2024-03-01': 1, '2024-03-02': 4, '2024-03-09': 2 }).save('chart.svg');
    return readFileSync('chart.svg', 'utf8').includes('</svg>');
  },
};

// A CommonJS bundle cannot await at the top.
async function main() {
  const results = {};
  for (const [name, job] of Object.entries(JOBS)) {
    try {
      results[name] = await job();
    } catch (error) {
      results[name] = `failed: ${error.message}`;
    }
  }
  console.log(JSON.stringify(results));
}
void main();
