import { appendFileSync, writeFileSync } from 'node:fs';
import { seededRandom } from './random.mjs';

const REGIONS = ['North', 'South', 'East', 'West', 'Overseas'];
const START = Date.UTC(2023, 0, 1);
const SECONDS = 2 * 365 * 86_400;

/** Writes two years of made-up sales as CSV, in no order and the same each time. Returns the cents of each day. */
export function writeSales(file, count) {
  const random = seededRandom(1933);
  const cents = new Map();
  let text = '';
  writeFileSync(file, 'time,order,region,amount\n');
  for (let row = 1; row <= count; row++) {
    const time = new Date(START + random(SECONDS) * 1000).toISOString().replace('.000', '');
    const amount = random(50_000);
    cents.set(time.slice(0, 10), (cents.get(time.slice(0, 10)) ?? 0) + amount);
    text += `${time},${row},${REGIONS[random(REGIONS.length)]},${(amount / 100).toFixed(2)}\n`;
    if (row % 10_000 === 0 || row === count) {
      appendFileSync(file, text);
      text = '';
    }
  }
  return cents;
}
