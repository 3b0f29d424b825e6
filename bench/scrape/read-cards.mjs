import { readFileSync } from 'node:fs';
import { digestOf } from './digest.mjs';

const [reader, file] = process.argv.slice(2);
const html = readFileSync(file, 'utf8');
const { load, parsePage } = await import(reader === 'cheerio' ? 'cheerio' : 'legwork/scrape');

const started = performance.now();
const read = load ? load(html) : parsePage(html, { url: 'https://example.org/' }).people();
const ms = performance.now() - started;
console.log(JSON.stringify({ ms, result: load ? read('.card').length : digestOf(read.rows) }));
