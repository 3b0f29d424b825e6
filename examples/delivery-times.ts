// How long does mail take to reach each host? Pairs the "sent" and "delivered" lines of a log by message id,
// and charts the mean and the worst delay.
// usage: legwork run examples/delivery-times.ts [LOG [PICTURE]]
import { barChart, readRecords, Table } from 'legwork';

const [log = new URL('delivery-times.log', import.meta.url), picture = 'delivery-times.png'] = process.argv.slice(2);
const match = /^(?<time>\S+) .*: (?<event>sent|delivered) id=(?<id>\S+) to=\S+@(?<host>\S+)/;

// Only messages still under way are remembered. One message may go to several hosts.
const sentAt = new Map<string, number>();
const delays: { host: string; seconds: number }[] = [];
let strays = 0;

for await (const { time, event, id, host } of readRecords(log, { match })) {
  const message = `${id} ${host}`;
  const now = Date.parse(String(time));
  const sent = sentAt.get(message);
  if (event === 'sent') {
    // After a retry, the delay still counts from the first attempt.
    sentAt.set(message, sent ?? now);
  } else if (sent === undefined) {
    strays++;
  } else {
    sentAt.delete(message);
    delays.push({ host: String(host), seconds: (now - sent) / 1000 });
  }
}

const figures = Table.from(delays, ['host', 'seconds']).tally('host', { mean: 'seconds', max: 'seconds' });
const report = new Table(['Host', 'Mean', 'Worst'], figures.rows);
console.log(report.toText());
console.log(`Not yet delivered: ${sentAt.size}. Sent before the log begins: ${strays}.`);
await barChart(report, { title: 'Delivery time by host', unit: 's' }).save(picture);
