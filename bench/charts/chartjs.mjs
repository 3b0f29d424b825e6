import { writeFile } from 'node:fs/promises';
import { createCanvas } from '@napi-rs/canvas';
import Chart from 'chart.js/auto';
import { COLOR, LABELS, valuesOf } from './batch.mjs';

const white = {
  id: 'white',
  beforeDraw({ ctx }) {
    ctx.fillStyle = 'white';
    ctx.fillRect(0, 0, 800, 500);
  },
};

for (let chart = 0; chart < Number(process.argv[2]); chart++) {
  const canvas = createCanvas(800, 500);
  const drawn = new Chart(canvas, {
    type: 'bar',
    data: { labels: LABELS, datasets: [{ data: valuesOf(chart), backgroundColor: COLOR }] },
    options: {
      responsive: false,
      plugins: { title: { display: true, text: `Report ${chart}` }, legend: { display: false } },
    },
    plugins: [white],
  });
  await writeFile(`${chart}.png`, canvas.toBuffer('image/png'));
  drawn.destroy();
}
