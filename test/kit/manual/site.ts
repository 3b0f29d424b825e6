// A made-up intranet with the pages that the manual's examples visit. Any other path is a page with a form and a table.
import { text } from 'node:stream/consumers';

const STAFF = [
  ['Firefly, Rufus T.', 'Management', '2789', 'rufus'],
  ['Firefly, Gloria', 'Sales', '2790', 'gloria'],
  ['Firefly, Otis', 'Sales', '2791', 'otis'],
  ['Marcal, Vera', 'Engineering', '3104', 'vera'],
];

const page = (title, body) => `<!doctype html><meta charset="utf-8"><title>${title}</title>
<p><a href="/staff">Staff</a> <a href="/rooms">Rooms</a> <a href="/report.pdf">Report</a></p><h1>${title}</h1>${body}`;

function staffTable(name) {
  const found = STAFF.filter(([fullName]) => fullName.toLowerCase().includes(name.toLowerCase()));
  const row = ([fullName, department, extension, user]) =>
    `<tr><td><a href="/staff/${user}">${fullName}</a><td>${department}<td>${extension}<td>${user}@intranet.example`;
  return `<table><tr><th>Name<th>Department<th>Extension<th>Email${found.map(row).join('')}</table>`;
}

const SEARCH = '<form><label>Name <input name="name"></label><button>Search</button></form>';
export const STAFF_PAGE = page('Staff', SEARCH + staffTable(''));

const LOGIN = `<form method="post" action="/home"><input name="user"><input type="password" name="password">
<button>Log in</button></form>`;

const LEAVE = `<form method="post" action="/applied" enctype="multipart/form-data">
<label>Family name <input name="surname"></label>
<select name="unit"><option>Management<option>Sales</select>
${['Monday', 'Tuesday', 'Friday'].map((day) => `<label><input type="checkbox" name="days" value="${day}">${day}</label>`).join('')}
<input type="checkbox" name="urgent"><input type="file" name="note">
<button name="do" value="draft">Save</button><button name="do" value="apply">Apply</button></form>`;

function rooms(number) {
  const table = `<table><tr><th>Room<th>State<tr><td>${number}01<td>free<tr><td>${number}02<td>taken</table>`;
  return page('Rooms', table + (number === '1' ? '<a rel="next" href="?page=2">Next</a>' : ''));
}

/** The content type and the body for a path and its fields. */
function answer(path, fields) {
  if (path.endsWith('.pdf')) return ['application/pdf', '%PDF-1.4\n%%EOF\n'];
  if (path.endsWith('.csv')) return ['text/csv', 'Item,Price\nSoup,4.50\nDuck,12.00\n'];
  if (path.endsWith('.json')) return ['application/json', '{"ok":true}'];
  if (path === '/robots.txt') return ['text/plain', ''];
  if (path === '/cgi-bin/phone') return ['text/plain', STAFF.map(([name, , phone]) => `${name}   ${phone}\n`).join('')];
  if (path === '/login') return ['text/html', page('Log in', LOGIN)];
  if (path === '/leave') return ['text/html', page('Leave', LEAVE)];
  if (path === '/rooms') return ['text/html', rooms(fields.get('page') ?? '1')];
  if (path !== '/staff') return ['text/html', STAFF_PAGE];
  return ['text/html', page('Staff', SEARCH + (fields.has('name') ? staffTable(fields.get('name')) : ''))];
}

export async function serveSite(request, response) {
  const { pathname, searchParams } = new URL(request.url, 'http://intranet.example');
  const body = await text(request).catch(() => '');
  const [type, content] = answer(pathname, body ? new URLSearchParams(body) : searchParams);
  const headers = { 'content-type': type, 'last-modified': 'Mon, 14 Dec 2026 10:00:00 GMT' };
  response.writeHead(200, { ...headers, 'content-length': Buffer.byteLength(content) }).end(content);
}
