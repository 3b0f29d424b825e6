// usage: npm run build && node scripts/gallery.mjs [FOLDER]   Draws the pictures in docs/gallery, from made-up data.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { barChart, lineChart, pieChart } from '../dist/src/charts/index.js';

const folder = process.argv[2] ?? fileURLToPath(new URL('../docs/gallery', import.meta.url));
const size = { width: 560, height: 360, scale: 1.5 };
const quarters = [
  { Quarter: 'Q1', North: 12, South: 8, East: 3 },
  { Quarter: 'Q2', North: 19, South: null, East: 7 },
  { Quarter: 'Q3', North: -4, South: 14, East: 11 },
  { Quarter: 'Q4', North: 22, South: 6, East: 16 },
];
const queues = [
  { Host: 'mx1', Delivered: 912, Deferred: 161, Bounced: 97 },
  { Host: 'mx2', Delivered: 640, Deferred: 240, Bounced: 88 },
  { Host: 'relay', Delivered: 305, Deferred: 92, Bounced: 130 },
];
const pages = {
  '/staff/directory/search?department=research-and-development': 4.8e9,
  '/downloads/annual-report.pdf': 3.15e9,
  '/images/floor-plan-of-the-north-building.png': 9.4e8,
  '/': 4.1e8,
  '/robots.txt': 2.2e6,
};
const hours = Array.from({ length: 48 }, (_, step) => {
  const load = Math.max(0, Math.sin(((step - 12) / 30) * Math.PI));
  const Time = `${String(step >> 1).padStart(2, '0')}:${step % 2 ? '30' : '00'}`;
  const isOutage = step >= 30 && step < 33;
  return {
    Time,
    Mean: isOutage ? null : 80 + 90 * load,
    Worst: isOutage ? null : 190 + 260 * load + ((step * 37) % 60),
  };
});
const day = (number) => new Date(Date.UTC(2024, 0, 1 + number)).toISOString().slice(0, 10);
const visits = Array.from({ length: 150 }, (_, number) => [
  { Day: day(number), Site: 'Intranet', Visits: 320 + number * 2 + ((number * 37) % 45) },
  { Day: day(number), Site: 'Wiki', Visits: Math.round(260 + 70 * Math.sin(number / 14) + ((number * 17) % 30)) },
]).flat();
const tickets = { '2023-10': 41, '2023-11': 55, '2023-12': 38, '2024-02': 47, '2024-03': 61, '2024-04': 58 };
const protocols = [2019, 2020, 2021, 2022, 2023, 2024].map((Year, at) => ({
  Year,
  IMAP: 40 + at * 14,
  POP3: 52 - at * 7,
  Webmail: 18 + at * 5,
}));
const replies = new Map([4, 19, 46, 38, 21, 11, 5, 2].map((count, at) => [`${at * 50}–${at * 50 + 50}`, count]));

const gallery = {
  staff: barChart(
    { Engineering: 3, Sales: 2, Accounts: 1, Management: 1 },
    { ...size, title: 'Fireflies by department' },
  ),
  languages: barChart({ Perl: 45, Tcl: 10, JS: 20, VB: 25 }, { title: 'Which language?', width: 400, height: 400 }),
  grouped: barChart(quarters, { ...size, title: 'Profit by region', valueTitle: 'Thousands', unit: '$' }),
  'long-labels': barChart(pages, { ...size, title: 'Traffic by page', unit: 'B' }),
  'stacked-dark': barChart(queues, {
    ...size,
    title: 'Mail by outcome',
    stacked: true,
    horizontal: true,
    theme: 'dark',
  }),
  line: lineChart(hours, {
    ...size,
    title: 'Response time',
    subtitle: 'No readings from 15:00 to 16:30',
    unit: 'ms',
    labelEvery: 8,
  }),
  'time-lines': lineChart(visits, { ...size, title: 'Visits a day' }),
  'time-bars': barChart(tickets, { ...size, title: 'Tickets closed', subtitle: 'January has no figure', target: 50 }),
  shares: barChart(protocols, { ...size, title: 'How staff read their mail', percent: true }),
  histogram: barChart(replies, { ...size, title: 'Replies by time taken', labelTitle: 'Milliseconds' }),
  pie: pieChart(
    { Sales: 46, Research: 31, Support: 18, Finance: 9, Legal: 3 },
    { ...size, title: 'Staff by department' },
  ),
};

mkdirSync(folder, { recursive: true });
for (const [name, chart] of Object.entries(gallery)) await chart.save(join(folder, `${name}.png`));
