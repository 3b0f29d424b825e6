// Saves everyone in a directory that has an A to Z index and a page for each person.
// usage: legwork run examples/whole-directory.ts URL FILE
import { lookup } from 'legwork';

const [url, file] = process.argv.slice(2);
if (!url || !file) throw new Error('Give the address of the directory and a file to save it in');

const staff = await lookup(url, {}, { letters: true, details: true });
await staff.save(file);
console.log(`Saved ${staff.length} people, of whom ${staff.column('Email').filter(Boolean).length} have an address.`);
