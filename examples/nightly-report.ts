// A nightly job: scrape a staff directory, store it in the site's database, and write a report of it.
//
//   legwork run nightly-report.ts https://intranet.example/staff site report.pdf
//   legwork service install nightly -- legwork run nightly-report.ts https://intranet.example/staff site report.pdf
import { barChart, lookup, openDatabase, report, runService } from 'legwork';

const [directory, source, file] = process.argv.slice(2);
if (!directory || !source || !file)
  throw new Error('usage: nightly-report.ts DIRECTORY_URL DATA_SOURCE FILE.pdf|FILE.html');

runService({
  every: 24 * 60 * 60 * 1000,
  async run({ signal }) {
    const staff = await lookup(directory, { name: '' }, { signal });
    if (staff.length === 0) throw new Error('The directory came back empty, so the stored one is kept');

    // A connection for each run: few servers keep an idle one for a day.
    const db = await openDatabase(source, { signal });
    try {
      await db.transaction(
        async () => {
          if ((await db.tables()).column('name').includes('staff')) await db.execute('delete from staff');
          await db.insert('staff', staff, { create: true });
        },
        { signal },
      );
      const sizes = await db.query`select "Department", count(*) as "People" from staff group by 1 order by 2 desc, 1`;
      const parts = [
        `There are **${staff.length} people** in ${sizes.length} departments.`,
        barChart(sizes, { title: 'Staff by department' }),
        '## Everyone',
        staff,
      ];
      await report(parts, { title: 'Staff directory', subtitle: new Date().toDateString() }).save(file);
      console.log(`Stored ${staff.length} people in ${sizes.length} departments`);
    } finally {
      await db.close();
    }
  },
});
