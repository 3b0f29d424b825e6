import { DEPARTMENTS, findStaff, type Person } from './site-staff.js';

/** The practice site's one account. The login page shows it to anyone. */
export const ACCOUNT = { user: 'rufus', password: 'swordfish' };

const PAGE_SIZE = 10;

export const escaped = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A whole page. The menu is a table, as on the intranets that this site stands in for. */
export function framed(title: string, body: string, contacts = ''): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${title}</title>
<table><tr><td><a href="/">Home</a><td><a href="/staff">Staff</a><td><a href="/private">Private directory</a></table>
<h1>${title}</h1>
${body}
<footer>${`Legwork's practice site. Everyone on it is made up. ${contacts}`.trim()}</footer>
`;
}

export const homePage = () =>
  framed(
    'Freedonia Works',
    `<ul>
<li><a href="/staff">Staff directory</a>: a form, and results in pages of ${PAGE_SIZE}
<li><a href="/private">Private directory</a>: the same behind a <a href="/login">login</a>
<li><a href="/people">Our people</a>: cards under an A to Z index, and a page for each person
<li><a href="/phone?Firefly">Telephone list</a>: add a name to the address and get plain lines
</ul>`,
  );

export const loginPage = (token: string, refused: boolean) =>
  framed(
    'Log in',
    `${refused ? '<p role="alert">Wrong user name or password.</p>' : ''}
<form method="post" action="/login">
<input type="hidden" name="token" value="${token}">
<p><label>User <input name="user"></label>
<p><label>Password <input type="password" name="password"></label>
<p><button>Log in</button>
</form>
<p>The practice account is ${ACCOUNT.user}, with ${ACCOUNT.password}.</p>`,
  );

const row = ({ name, department, extension, email }: Person) =>
  `<tr><td>${escaped(name)}<td>${department}<td>${extension}<td><a href="mailto:${email}">Email</a>`;

function results(query: URLSearchParams): string {
  const found = findStaff(query.get('name') ?? '', query.get('department') ?? '');
  const page = Math.max(1, Math.trunc(Number(query.get('page'))) || 1);
  const shown = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  if (shown.length === 0) return '<p>No matches.</p>';
  const next = new URLSearchParams(query);
  next.set('page', String(page + 1));
  return `<table id="results">
<caption>Staff</caption>
<tr><th>Name<th>Department<th>Extension<th>Mail
${shown.map(row).join('\n')}
</table>
${found.length > page * PAGE_SIZE ? `<p><a rel="next" href="?${escaped(String(next))}">Next</a></p>` : ''}`;
}

export const directoryPage = (title: string, query: URLSearchParams) =>
  framed(
    title,
    `<form id="search">
<label>Name <input name="name" value="${escaped(query.get('name') ?? '')}"></label>
<label>Department <select name="department"><option value="">Any${DEPARTMENTS.map((name) => `<option>${name}`).join('')}</select></label>
<button>Search</button>
</form>
${query.has('name') || query.has('department') ? results(query) : ''}`,
  );

/** The old kind of directory: the whole query is the name, and the answer is plain lines. */
export function phoneList(query: URLSearchParams): string {
  const found = findStaff(query.get('name') ?? [...query.keys()].join(' '));
  const lines = found.map((person) => `${person.name.padEnd(20)}   ${person.extension}`);
  return ['Freedonia Works telephone list', '', ...(lines.length > 0 ? lines : ['No matches.']), ''].join('\n');
}
