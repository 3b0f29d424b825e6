import { appendFileSync, writeFileSync } from 'node:fs';
import { seededRandom } from './random.mjs';

const HOSTS = 40;

/** Writes made-up mail traffic as a `log` or as `csv`, the same each time. Returns the bytes for each pair of hosts. */
export function writeTraffic(file, kind, count) {
  const random = seededRandom(1939);
  const sums = new Map();
  let text = '';
  writeFileSync(file, kind === 'csv' ? 'time,id,from,to,size\n' : '');
  for (let line = 1; line <= count; line++) {
    const time = new Date(line * 80).toISOString().slice(11, 19);
    const id = random(2 ** 30).toString(16);
    const [from, to, size] = [`mx${random(HOSTS)}.example.org`, `mx${random(HOSTS)}.example.net`, random(200_000)];
    const prefix = `Mar 14 ${time} relay smtpd[${1000 + random(9000)}]: ${id}:`;
    if (kind === 'log' && line % 20 === 0) text += `${prefix} disconnect from ${from}\n`;
    else {
      sums.set(`${from},${to}`, (sums.get(`${from},${to}`) ?? 0) + size);
      text +=
        kind === 'csv'
          ? `${time},${id},${from},${to},${size}\n`
          : `${prefix} from=<u${random(500)}@${from}> to=<u${random(500)}@${to}> size=${size}\n`;
    }
    if (line % 10_000 === 0 || line === count) {
      appendFileSync(file, text);
      text = '';
    }
  }
  return sums;
}
