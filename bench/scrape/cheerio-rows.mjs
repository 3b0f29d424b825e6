import { readFileSync } from 'node:fs';
import { load } from 'cheerio';
import { digestOf } from './digest.mjs';

const $ = load(readFileSync(process.argv[2], 'utf8'));
const rows = $('tr').toArray().slice(1);
console.log(digestOf(rows.map((row) => row.children.map((cell) => $.text([cell])))));
