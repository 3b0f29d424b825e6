import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Command } from 'commander';
import { barChart } from '../../charts/index.js';
import { writeError } from '../../core/index.js';
import { startDemo } from '../../demo/index.js';
import { UserAgent } from '../../http/index.js';
import { describeMail, mailcheck } from '../../mail/index.js';
import { report } from '../../report/index.js';
import { lookup } from '../../scrape/index.js';
import { print } from '../shared/output.js';
import { examples } from '../shared/program.js';
import { printTable } from '../shared/table-output.js';

export const command = new Command('demo')
  .description('Check mail, look up staff, chart them and write a report, against practice servers on this machine.')
  .option('--out <dir>', 'where to save the chart and the report', 'legwork-demo')
  .addHelpText('after', examples('legwork demo --out reports'))
  .action(async ({ out }: { out: string }) => {
    await mkdir(out, { recursive: true }).catch((error: unknown) => Promise.reject(writeError(error, out)));
    await using demo = await startDemo();
    // A proxy that the environment names cannot reach this machine's loopback.
    await using agent = new UserAgent({ proxy: false });

    await print(`1. Checking mail\n${describeMail(await mailcheck(demo.mailbox))}\n`);

    const form = new URL('/staff', demo.site).href;
    await print(`\n2. Looking up Firefly among the made-up staff at ${form}\n`);
    const staff = await lookup(form, { name: 'Firefly' }, { agent });
    await printTable(staff, { format: 'text' });

    const chart = barChart(staff.tally('Department'), { title: 'Fireflies by department' });
    const file = join(out, 'staff.png');
    await chart.save(file);
    await print(`\n3. Charting them\n${chart.text({ width: 60 }).trimEnd()}\nSaved ${file}\n`);

    const about = `The practice directory lists **${staff.length} Fireflies**, all of them made up.`;
    const document = report([about, chart, '## Who they are', staff], { title: 'Fireflies of Freedonia' });
    const files = ['report.html', 'report.pdf'].map((name) => join(out, name));
    for (const name of files) await document.save(name);
    await print(`\n4. Writing the report\nSaved ${files.join(' and ')}\n`);
    await print('\nTry it yourself with: legwork --demo (in a checkout, npm start)\n');
  });
