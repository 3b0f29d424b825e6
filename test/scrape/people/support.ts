// The people are made up, and so are their names: none is in the lists of common names, so structure has to find them.
import { parsePage } from '../../../src/index.js';

export const STAFF = [
  { Name: 'Zorana Brisk', Title: 'Buyer', Phone: '555-0101', Email: 'zbrisk@example.test' },
  { Name: 'Quillon Varda', Title: 'Storeman', Phone: '555-0102', Email: 'qvarda@example.test' },
  { Name: 'Isaura Tolk', Title: 'Clerk', Phone: '555-0103', Email: 'itolk@example.test' },
  { Name: 'Ferrin Oakshott', Title: 'Driver', Phone: '555-0104', Email: 'foakshott@example.test' },
];

export const each = (write, people = STAFF) => people.map(write).join('\n');
export const mail = ({ Email }, text = 'Email') => `<a href="mailto:${Email}">${text}</a>`;

const MENU = '<nav><a href="/">Home</a> <a href="/n">Latest News</a> <a href="/r">Rose Garden</a></nav>';
const FOOTER =
  '<footer><p>Victoria House, Albert Road</p><p>Tel: 555-0199</p><a href="mailto:desk@example.test">Write</a></footer>';

/** A page's people without their empty fields, and its warnings. */
export function read(body, { title = 'Example Ltd', head = '' } = {}) {
  const html = `<!doctype html><title>${title}</title>${head}${MENU}<h1>${title}</h1>${body}${FOOTER}`;
  const warnings = [];
  const table = parsePage(html, { url: 'https://example.test/staff/' }).people({
    onWarning: (warning) => warnings.push(warning),
  });
  const people = table.records().map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value)));
  return { people, warnings, columns: table.columns, names: table.column('Name') };
}
