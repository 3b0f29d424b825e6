// A nightly job: scrape a staff directory, store it in the site's database, and chart a query.
//
//   legwork run nightly-report.ts https://intranet.example/staff site report.png
//   legwork service install nightly -- legwork run nightly-report.ts https://intranet.example/staff site report.png
import { barChart, lookup, openDatabase, runService } from 'legwork';

const [directory, source, picture] = process.argv.slice(2);
if (!directory || !source || !picture) throw new Error('usage: nightly-report.ts DIRECTORY_URL DATA_SOURCE PICTURE');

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
      await barChart(sizes, { title: 'Staff by department' }).save(picture);
      console.log(`Stored ${staff.length} people in ${sizes.length} departments`);
    } finally {
      await db.close();
    }
  },
});
