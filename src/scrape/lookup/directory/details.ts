// Fills the empty fields of a directory's people from their own pages.
import { codeOf, LegworkError, messageOf, plural, sleep } from '../../../core/index.js';
import { Table } from '../../../tables/index.js';
import { isWebAddress, withoutFragment } from '../../address.js';
import type { Document } from '../../document.js';
import { badInput, quoted } from '../../errors.js';
import type { Visit } from '../../fetcher.js';
import { hasLoginForm } from '../../obstacles.js';
import { pagingLimits } from '../../paging/pages.js';
import { readPeople, readProfile } from '../../people/index.js';
import { refreshOf } from '../../refresh.js';
import { folded } from '../../text.js';
import type { LookupRun } from '../lookup-run.js';
import { peopleCount } from '../results/people-results.js';

type Fields = Record<string, string>;

const AT_A_TIME = 3;
const MAX_HOPS = 5;
/** After so many failures in a row, the site is down or wants no more. */
const MAX_FAILURES = 10;
const NO_PAGE = /\.(pdf|docx?|odt|rtf|vcf|ics|jpe?g|png|gif|webp|svg|zip)$/i;
/** How many people's pages must give the same value for it to be the site's, and not theirs. */
const SHARED_BY = { Email: 2, Phone: 3 };

/** A host with its port. `www.` and the step from http to https make no other site. */
const siteOf = (url: string) => URL.parse(url)?.host.replace(/^www\./, '');

/** Opens a page, following its redirects and refreshes only while they stay on the site. */
async function openOnSite(from: Visit, address: string, run: LookupRun): Promise<Document> {
  const options = { ...run.options, anyStatus: true, refresh: false, maxRedirects: 0 };
  let url = address;
  for (let hops = 0; hops <= MAX_HOPS; hops++) {
    const { document, response } = await from.fetcher.visit({ url }, from.document.url, options);
    const location =
      response && response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
    if (!location) response?.assertOk();
    const next = location
      ? (URL.parse(location, url)?.href ?? '')
      : refreshOf(document, response?.headers.get('refresh'))?.url;
    if (next === undefined) return document;
    if (!isWebAddress(next) || siteOf(next) !== siteOf(address)) throw badInput('it leads on to another site');
    url = next;
  }
  throw new LegworkError('TOO_MANY_REDIRECTS', `it leads on more than ${MAX_HOPS} times`);
}

/** What a page says of each of these people. One that several link to is a list, in which each has an entry. */
function fieldsIn(page: Document, names: string[]): Map<string, Fields> {
  if (names.length === 1) return new Map(names.map((name) => [name, readProfile(page, name)]));
  const listed = readPeople(page).table.records();
  const entryOf = (name: string) => {
    const [entry, namesake] = listed.filter(({ Name }) => folded(String(Name)) === folded(name));
    return Object.entries(entry && !namesake ? entry : {}).map(([column, value]) => [column, String(value ?? '')]);
  };
  return new Map(names.map((name) => [name, Object.fromEntries(entryOf(name))]));
}

/** The fields that the pages give, by address and name. Requests start `delay` apart, and only a few are under way. */
async function readPages(
  from: Visit,
  wanted: Map<string, string[]>,
  run: LookupRun,
): Promise<Map<string, Map<string, Fields>>> {
  const { signal } = run.options;
  const { delay } = pagingLimits(run.options);
  const found = new Map<string, Map<string, Fields>>();
  const waiting = [...wanted].reverse();
  let turn = Promise.resolve();
  let failures = 0;
  let ending: string | undefined;

  const readOne = async (url: string, names: string[]) => {
    try {
      const page = await openOnSite(from, url, run);
      const fields = fieldsIn(page, names);
      const isEmpty = [...fields.values()].every((one) =>
        Object.entries(one).every(([column, value]) => !value || column === 'Name'),
      );
      if (isEmpty && hasLoginForm(page)) throw new LegworkError('AUTH', 'it is a login page');
      if ([...fields.values()].every((one) => Object.keys(one).length === 0))
        throw badInput('it does not show that name');
      found.set(url, fields);
      failures = 0;
    } catch (error) {
      if (!(error instanceof LegworkError) || codeOf(error) === 'ABORTED') throw error;
      run.warn(`could not read the page of ${quoted(names.join('; '))}: ${messageOf(error)}`);
      const status = 'status' in error ? error.status : undefined;
      if (status === 429) ending = 'the site asks for fewer requests; raise delay (--delay)';
      // A dead link or one that leaves the site says nothing of the site's health.
      else if (status !== 404 && error.code !== 'BAD_INPUT' && ++failures >= MAX_FAILURES)
        ending = `${failures} in a row failed`;
    }
  };
  const work = async () => {
    while (waiting.length > 0 && !ending) {
      turn = turn.then(() => (waiting.length > 0 && !ending ? sleep(delay, { signal }) : undefined));
      await turn;
      const next = ending ? undefined : waiting.pop();
      if (next) await readOne(...next);
    }
  };
  const stopOthers = (error: unknown) => {
    waiting.length = 0;
    throw error;
  };
  const outcomes = await Promise.allSettled(Array.from({ length: AT_A_TIME }, () => work().catch(stopOthers)));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  if (waiting.length > 0) run.warn(`left ${plural(waiting.length, 'personal page')} unread: ${ending}`);
  return found;
}

const valuesOf = (cell: string | undefined) => (cell ? cell.split('; ') : []);

/** Takes out of the profiles each address or phone that is the site's, or that the directory gives to someone else. */
function dropOthersValues(people: Fields[], profiles: Fields[], run: LookupRun): void {
  const pagesRead = profiles.filter((profile) => Object.keys(profile).length > 0).length;
  for (const [column, least] of Object.entries(SHARED_BY)) {
    const owners = new Map<string, Set<string | undefined>>();
    for (const [at, person] of people.entries()) {
      const values = [...valuesOf(profiles[at]?.[column]), ...(column === 'Email' ? valuesOf(person[column]) : [])];
      for (const value of values.map(folded)) owners.set(value, (owners.get(value) ?? new Set()).add(person.Name));
    }
    // Colleagues in one room may share a phone, but most of a directory does not.
    const limit = column === 'Phone' ? Math.max(least, pagesRead / 2) : least;
    for (const [at, profile] of profiles.entries()) {
      const values = people[at]?.[column] ? [] : valuesOf(profile[column]);
      const shared = values.filter((value) => (owners.get(folded(value))?.size ?? 0) >= limit);
      for (const value of shared) run.warn(`left out ${value} from the personal pages: it is given for several people`);
      profile[column] = values.filter((value) => !shared.includes(value)).join('; ');
    }
  }
}

/** The people with their empty fields filled from the pages that their Links lead to, on the directory's own site. */
export async function withDetails(table: Table, directory: Visit, run: LookupRun): Promise<Table> {
  const home = directory.document.url;
  if (table.length === 0) return table;
  if (!home) {
    run.warn(
      'details opens pages of the same site, and a saved page has none; say where it came from with the url option (--url)',
    );
    return table;
  }
  const people: Fields[] = table.rows.map((row) =>
    Object.fromEntries(table.columns.map((column, at) => [column, String(row[at] ?? '')])),
  );
  const pageOf = ({ Link = '' }: Fields) => withoutFragment(valuesOf(Link)[0] ?? '');
  const linked = people.filter((person) => isWebAddress(pageOf(person)) && pageOf(person) !== withoutFragment(home));
  const readable = linked.filter(
    (person) => siteOf(pageOf(person)) === siteOf(home) && !NO_PAGE.test(new URL(pageOf(person)).pathname),
  );
  if (linked.length === 0) run.warn(`details found no page to open: nobody in ${directory.document.name} has a Link`);
  if (readable.length < linked.length) {
    run.warn(
      `did not open the Link of ${peopleCount(linked.length - readable.length)}: it leads to another site, or to a file`,
    );
  }

  const wanted = new Map<string, string[]>();
  for (const person of readable.filter((one) => Object.values(one).includes(''))) {
    wanted.set(pageOf(person), [...new Set([...(wanted.get(pageOf(person)) ?? []), person.Name ?? ''])]);
  }
  const pages = await readPages(directory, wanted, run);
  const profiles = people.map((person) => ({ ...pages.get(pageOf(person))?.get(person.Name ?? '') }));
  dropOthersValues(people, profiles, run);
  const rows = people.map((person, at) => {
    const filled = table.columns.filter((column) => !person[column] && profiles[at]?.[column]);
    if (pages.has(pageOf(person)))
      run.explain(`The page of ${person.Name} gave ${filled.join(', ') || 'nothing new'}.`);
    return table.columns.map((column) => person[column] || profiles[at]?.[column] || '');
  });
  return new Table(table.columns, rows);
}
