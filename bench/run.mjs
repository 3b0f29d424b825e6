// usage: node bench/run.mjs [NAME...]   Runs the benchmarks beside their peers and prints one Markdown table.
import { readdirSync } from 'node:fs';
import { report } from './report.mjs';

const all = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.*)\.bench\.mjs$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const results = [];
for (const name of names) {
  if (!all.includes(name)) throw new Error(`There is no benchmark ${name}; choose from ${all.join(', ')}`);
  console.error(`running ${name}`);
  results.push(...(await (await import(`./${name}.bench.mjs`)).default()));
}
console.log(report(results));
