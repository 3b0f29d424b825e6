import { readFileSync } from 'node:fs';
import { parsePage } from 'legwork/scrape';
import { digestOf } from './digest.mjs';

console.log(digestOf(parsePage(readFileSync(process.argv[2])).table().rows));
