// usage: node bench/run.mjs [--record | NAME...]
// Runs the benchmarks beside their peers and prints one table. --record runs all, and rewrites docs/speed.md from them.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { record } from './record.mjs';
import { report } from './report.mjs';

const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
const all = readdirSync(new URL('.', import.meta.url)).flatMap((file) => /^(.*)\.bench\.mjs$/.exec(file)?.[1] ?? []);
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) throw new Error(`There is no benchmark ${unknown}; choose from ${all.join(', ')}`);

const results = [];
for (const name of positionals.length > 0 && !values.record ? positionals : all) {
  console.error(`running ${name}`);
  try {
    results.push(...(await (await import(`./${name}.bench.mjs`)).default()));
  } catch (error) {
    // The others' results are still worth their minutes.
    console.error(error);
    process.exitCode = 1;
  }
}
console.log(report(results));
if (values.record) await record(results);
