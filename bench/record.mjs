import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { barChart } from 'legwork';
import { report } from './report.mjs';

const inDocs = (name) => fileURLToPath(new URL(`../docs/${name}`, import.meta.url));

/** Puts the results at the end of docs/speed.md, with a chart of each job's speed against the peer of its goal. */
export async function record(results) {
  const speeds = results.flatMap(({ job, times, goal }) => {
    const peer = goal?.peer ?? Object.keys(times).find((name) => name !== 'legwork');
    return peer ? [[`${job}: ${peer}`, Number((times[peer].ms / times.legwork.ms).toFixed(2))]] : [];
  });
  const options = {
    title: "Legwork's speed against a peer",
    subtitle: 'Above 1, Legwork is faster',
    horizontal: true,
    unit: '×',
    width: 960,
  };
  await barChart(new Map(speeds.toSorted(([, a], [, b]) => b - a)), options).save(inDocs('speed.png'));

  const [method] = readFileSync(inDocs('speed.md'), 'utf8').split('## Results');
  const machine = `Node.js ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0].model}.`;
  const chart = '![Speed against a peer, for each job](speed.png)';
  writeFileSync(inDocs('speed.md'), `${method}## Results\n\n${machine}\n\n${chart}\n\n${report(results)}\n`);
}
