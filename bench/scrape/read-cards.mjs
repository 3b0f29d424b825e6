import { readFileSync } from 'node:fs';
import { digestOf } from './digest.mjs';

const [reader, file] = process.argv.slice(2);
const html = readFileSync(file, 'utf8');
const { load, parsePage } = await import(reader === 'cheerio' ? 'cheerio' : 'legwork/scrape');

// Legwork loads its parser at the first page, and cheerio has loaded its own by now.
parsePage?.('<p>');

const started = performance.now();
const read = load ? load(html) : parsePage(html, { url: 'https://example.org/' }).people();
const ms = performance.now() - started;
console.log(JSON.stringify({ ms, result: load ? read('.card').length : digestOf(read.rows) }));
