import { barChart } from '../../dist/src/charts/index.js';
import { LABELS, valuesOf } from './batch.mjs';

for (let chart = 0; chart < Number(process.argv[2]); chart++) {
  const data = { labels: LABELS, series: [{ values: valuesOf(chart) }] };
  await barChart(data, { title: `Report ${chart}`, width: 800, height: 500 }).save(`${chart}.png`);
}
