// Each contestant is one process that draws 200 different charts of twelve bars, 800 by 500 with a title, into PNG
// files. Times are of the whole process, start-up included. Legwork runs with its defaults, which also write the values
// on the bars; plain chart.js uses the same canvas package with that package's defaults. After each run the first and
// last pictures are decoded, and their bars must be in proportion to the data. Legwork then draws 2,000, for memory.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { barsOf, decode, disproportion } from '../test/charts/pixels.mjs';
import { COLOR, LABELS, valuesOf } from './charts/batch.mjs';
import { race, timeProcess } from './measure.mjs';

const COUNT = 200;
const script = (name) => fileURLToPath(new URL(`charts/${name}`, import.meta.url));

function gnuplotScript() {
  const plots = Array.from({ length: COUNT }, (_, chart) => [
    `set output '${chart}.png'; set title 'Report ${chart}'`,
    `plot '-' using 0:2:xtic(1) with boxes linecolor rgb '${COLOR}'`,
    ...valuesOf(chart).map((value, month) => `${LABELS[month]} ${value}`),
    'e',
  ]);
  const settings = 'set style fill solid noborder; set boxwidth 0.7; set yrange [0:*]; set grid ytics; unset key';
  return ['set terminal pngcairo size 800,500', settings, ...plots.flat(), ''].join('\n');
}

function check(folder, count) {
  assert.equal(readdirSync(folder).length, count);
  for (const chart of [0, count - 1]) {
    const image = decode(readFileSync(join(folder, `${chart}.png`)));
    assert.deepEqual([image.width, image.height], [800, 500]);
    const lengths = barsOf(image, COLOR).map(({ length }) => length);
    assert.ok(disproportion(lengths, valuesOf(chart)) <= 3, `bars of ${lengths} for ${valuesOf(chart)}`);
  }
}

export default async function charts() {
  const top = mkdtempSync(join(tmpdir(), 'legwork-bench-'));
  const batch = async (count, program, ...args) => {
    const cwd = mkdtempSync(join(top, 'run-'));
    const cost = await timeProcess(program, args, { cwd });
    check(cwd, count);
    rmSync(cwd, { recursive: true });
    return cost;
  };
  const inNode = (name, count) => batch(count, process.execPath, script(name), String(count));
  try {
    writeFileSync(join(top, 'charts.gp'), gnuplotScript());
    const times = await race({
      legwork: () => inNode('legwork.mjs', COUNT),
      'gnuplot pngcairo': () => batch(COUNT, 'gnuplot', join(top, 'charts.gp')),
      'plain chart.js': () => inNode('chartjs.mjs', COUNT),
      'Perl Chart::Bars': () => batch(COUNT, 'perl', script('charts.pl'), String(COUNT)),
    });
    const tenfold = await inNode('legwork.mjs', COUNT * 10);
    return [{ job: `${COUNT} bar charts, 800×500`, times, goal: { peer: 'gnuplot pngcairo', speed: 1 }, tenfold }];
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}
