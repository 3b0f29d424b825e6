// Looks a name up in a staff directory, and prints who was found and in which departments.
// usage: legwork run examples/staff-lookup.ts URL NAME
import { lookup } from 'legwork';

const [url, name] = process.argv.slice(2);
if (!url || !name) throw new Error('Give the address of the directory and a name');

const staff = await lookup(url, { name }, { people: true });
if (staff.length === 0) {
  console.error(`Nobody is called ${name}.`);
  process.exitCode = 1;
} else {
  console.log(`${staff.select('Name', 'Phone', 'Email')}\n`);
  console.log(`${staff.tally('Department')}`);
}
