import type { CheerioAPI } from 'cheerio';
import { type OptionNames, parseUrl, warnOfUnknownHttpOptions, withCallerStack } from '../core/index.js';
import type { HttpRequest, HttpResponse, UserAgent } from '../http/index.js';
import type { Table } from '../tables/index.js';
import { isWebAddress } from './address.js';
import { Document } from './document.js';
import { badInput, quoted } from './errors.js';
import { EXTRACT_OPTION_NAMES, type ExtractOptions, extract } from './extract.js';
import { BROWSE_OPTION_NAMES, type BrowseOptions, PageFetcher, type Visit } from './fetcher.js';
import type { FormValues } from './forms/fill.js';
import {
  chooseForm,
  describeForm,
  FORM_OPTION_NAMES,
  type FormOptions,
  formRequest,
  formsOf,
  type PageForm,
  postBackRequest,
} from './forms/form.js';
import { postBackIn, postBackOf } from './forms/postback.js';
import { chooseLink, type LinkChoice, linksOf, type PageLink, warnOfUnknownCriteria } from './links.js';
import { obstacleIn } from './obstacles.js';
import { PAGING_OPTION_NAMES, type PagingOptions, pagesFrom } from './paging/pages.js';
import { readPeople } from './people/index.js';
import { documentOf, type SourceOptions } from './source.js';
import { isAddressPlaceholder } from './tables/cell-address.js';
import {
  findTable,
  isChoice,
  noSuchTable,
  omissionsWith,
  TABLE_CRITERIA_NAMES,
  type TableChoice,
} from './tables/choose.js';
import {
  type HtmlTable,
  type PageTable,
  type PageTableOptions,
  shownTables,
  TABLE_OPTION_NAMES,
} from './tables/html-table.js';
import { byWeight, dataTables } from './tables/rank.js';
import { matchingLines, rawText, readableLines, tidy } from './text.js';

export interface SubmitOptions extends FormOptions, BrowseOptions {}
export interface ParsePageOptions extends SourceOptions, BrowseOptions {}

const SUBMIT_OPTION_NAMES: OptionNames<SubmitOptions> = { ...FORM_OPTION_NAMES, ...BROWSE_OPTION_NAMES };
const PARSE_OPTION_NAMES: OptionNames<ParsePageOptions> = { ...BROWSE_OPTION_NAMES, url: true, contentType: true };

/** The table that a choice means, or with none the one that holds the page's data. */
function chooseTable(document: Document, which: TableChoice | undefined, options: PageTableOptions): HtmlTable {
  const all = isChoice(which) ? [] : shownTables(document, options);
  const table = isChoice(which) ? findTable(document, which, options) : dataTables(all)[0];
  if (table) return table;
  const obstacle = obstacleIn(document);
  const [fallback] = obstacle ? [] : byWeight(all);
  if (fallback) return fallback;
  throw obstacle ?? noSuchTable(document, which ?? {});
}

/** What a page is made of, for the rest of this folder. */
export let visitOf: (page: Page) => Visit;

/**
 * A web page, from `browse` or `parsePage`. `follow` and `submit` give a new one.
 * @example const results = await (await browse(url)).submit({ name: 'Firefly' }); results.table()
 */
export class Page {
  readonly #visit: Visit;
  #editable = false;

  static {
    visitOf = (page) => ({ ...page.#visit, document: page.#document });
  }

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  /** Cheerio tells of no changes, so once `$` is handed out, each reading starts from what it holds. */
  get #document(): Document {
    const { document } = this.#visit;
    return this.#editable ? new Document(document.selectors.toTree(), document) : document;
  }

  /** Where the page came from, after redirects; undefined for one that was parsed without a `url`. */
  get url(): string | undefined {
    return this.#visit.document.url;
  }

  /** The text of <title>, or ''. */
  get title(): string {
    const { tree } = this.#document;
    const [title] = tree.find(['title']);
    return title ? tidy(rawText(tree, title)) : '';
  }

  /** The status, headers and bytes that the page came with, if it was fetched. */
  get response(): HttpResponse | undefined {
    return this.#visit.response;
  }

  /** The agent that holds the cookies. Give it to `browse` or `lookup` to stay logged in. */
  get agent(): UserAgent {
    return this.#visit.fetcher.agent;
  }

  /** The page in cheerio, for all else. The other methods see what is changed through it. */
  get $(): CheerioAPI {
    this.#editable = true;
    return this.#visit.document.selectors.$;
  }

  /** What a reader sees, without scripts, styles and hidden parts: a line for each block, and tabs between cells. */
  text(): string {
    return readableLines(this.#document.tree).join('\n');
  }

  /** The lines of `text()` that match a pattern or hold a string; by default all that are not empty. */
  lines(pattern?: RegExp | string): string[] {
    return matchingLines(readableLines(this.#document.tree), pattern);
  }

  /** The links and frames, with absolute URLs: all, or those that fit a choice as for `follow`. */
  links(which?: LinkChoice): PageLink[] {
    warnOfUnknownCriteria('page.links', which, this.#visit.fetcher.warnerFor());
    return linksOf(this.#document, which);
  }

  /** The forms, with their fields, options and buttons. */
  forms(): PageForm[] {
    const document = this.#document;
    return formsOf(document).map((form) => describeForm(document, form));
  }

  /** Every visible table in the order in which they begin, nested and layout tables too. */
  tables(options: PageTableOptions = {}): PageTable[] {
    this.#checkNames('page.tables', options, TABLE_OPTION_NAMES);
    return shownTables(this.#document, options).map((table) => table.read({ details: true }));
  }

  /** One table: by index, selector, caption or column names, and by default the one that holds the page's data. */
  table(which?: TableChoice & PageTableOptions, options?: PageTableOptions): PageTable;
  table(which?: TableChoice, options?: PageTableOptions): PageTable;
  table(which?: TableChoice, given: PageTableOptions = {}): PageTable {
    const document = this.#document;
    const criteria = typeof which === 'object' && !Array.isArray(which) ? which : {};
    const options: PageTableOptions = { ...criteria, ...given };
    const onWarning = this.#visit.fetcher.warnerFor(options);
    this.#checkNames('page.table', { ...criteria, onWarning }, { ...TABLE_CRITERIA_NAMES, ...TABLE_OPTION_NAMES });
    this.#checkNames('page.table', { ...given, onWarning }, TABLE_OPTION_NAMES);
    const table = chooseTable(document, which, options);
    const read = table.read();
    for (const omission of omissionsWith(document, table, which)) onWarning(omission);
    if (read.rows[0]?.some((cell) => isAddressPlaceholder(String(cell)))) {
      onWarning(`${document.name} hides its mail addresses; lookup decodes those that it can`);
    }
    return read;
  }

  /** A table from cards or list items: `{ each: '.person', fields: { name: 'h3', mail: 'a@href' } }`. */
  extract(options: ExtractOptions): Table {
    this.#checkNames('page.extract', options, EXTRACT_OPTION_NAMES);
    const { rows, warnings } = extract(this.#document, options);
    for (const warning of warnings) this.#visit.fetcher.warnerFor(options)(warning);
    return rows;
  }

  /**
   * The people on the page, in whatever layout: Name, Title, Department, Phone, Email, Room, Link, then other labelled
   * fields. It warns where it is unsure or passes over what may be people.
   * @example (await browse(url)).people().tally('Department')
   */
  people(options: Pick<BrowseOptions, 'onWarning'> = {}): Table {
    this.#checkNames('page.people', options, { onWarning: true });
    const { table, warnings } = readPeople(this.#document);
    for (const warning of warnings) this.#visit.fetcher.warnerFor(options)(warning);
    return table;
  }

  /** Opens a link, chosen by its text, a pattern for its text or URL, or `rel=next`. */
  async follow(which: LinkChoice, options: BrowseOptions = {}): Promise<Page> {
    this.#checkNames('page.follow', options, BROWSE_OPTION_NAMES);
    warnOfUnknownCriteria('page.follow', which, this.#visit.fetcher.warnerFor(options));
    const document = this.#document;
    const { node, url } = chooseLink(document, which);
    return this.#go(postBackRequest(document, postBackOf(document.tree, node)) ?? this.#requestFor(url), options);
  }

  /** Opens an address as if this page linked to it. */
  async open(address: string | URL, options: BrowseOptions = {}): Promise<Page> {
    this.#checkNames('page.open', options, BROWSE_OPTION_NAMES);
    const document = this.#document;
    // A page's links are read as a browser reads them, but the user's own address may hold a Windows login.
    const whole = parseUrl(address);
    const url = document.absolute(whole?.username ? whole.href : String(address));
    const postBack = /^javascript:/i.test(url) ? postBackIn(url) : undefined;
    return this.#go(postBackRequest(document, postBack) ?? this.#requestFor(url), options);
  }

  #requestFor(url: string): HttpRequest {
    if (isWebAddress(url)) return { url };
    const why = /^javascript:/i.test(url)
      ? 'it needs JavaScript, which Legwork does not run'
      : URL.canParse(url) || this.url
        ? 'only http and https links are followed'
        : 'say where the page came from with the url option';
    throw badInput(`Cannot follow ${quoted(url)}: ${why}`);
  }

  /** Fills in the form that has these fields, presses its button, and opens the answer. */
  async submit(values: FormValues = {}, options: SubmitOptions = {}): Promise<Page> {
    this.#checkNames('page.submit', options, SUBMIT_OPTION_NAMES);
    const document = this.#document;
    const forms = formsOf(document);
    const obstacle = forms.length === 0 && obstacleIn(document);
    if (obstacle) throw obstacle;
    return this.#go(
      formRequest(document, chooseForm(document, forms, values, options), values, options.button),
      options,
    );
  }

  /** This page and those that its "next" leads to, up to `maxPages`, with a `delay`, and never in a loop. */
  async *pages(options: PagingOptions = {}): AsyncGenerator<Page> {
    this.#checkNames('page.pages', options, PAGING_OPTION_NAMES);
    warnOfUnknownCriteria("page.pages's next", options.next, this.#visit.fetcher.warnerFor(options));
    const first = visitOf(this);
    const visits = pagesFrom(first, options);
    // The caller is on the stack each time that it asks for a page.
    for (;;) {
      const { done, value } = await withCallerStack(visits.next());
      if (done) return;
      yield value === first ? this : new Page(value);
    }
  }

  #checkNames(call: string, options: unknown, known: Readonly<Record<string, true>>): void {
    warnOfUnknownHttpOptions(call, options, known, this.#visit.fetcher.warnerFor());
  }

  async #go(request: HttpRequest, options: BrowseOptions): Promise<Page> {
    return new Page(await withCallerStack(this.#visit.fetcher.visit(request, this.url, options)));
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    const document = this.#document;
    const forms = this.forms().map(({ fields }) => fields.map(({ name }) => name));
    return { title: this.title, url: document.name, forms, tables: document.tree.find(['table']).length };
  }
}

/**
 * Fetches a page. Those reached from it share its cookies. An error status throws HTTP_STATUS.
 * @example const page = await browse('https://intranet.example/staff'); page.forms()
 */
export async function browse(url: string | URL, options: BrowseOptions = {}): Promise<Page> {
  warnOfUnknownHttpOptions('browse', options, BROWSE_OPTION_NAMES);
  const fetcher = new PageFetcher(options, url);
  return new Page(await withCallerStack(fetcher.visit({ url }, undefined, { signal: options.signal })));
}

/**
 * A page from saved bytes or text. With `url`, its links are absolute and its forms can be sent.
 * @example parsePage(await readFile('staff.html'), { url: 'https://intranet.example/staff' }).table()
 */
export function parsePage(source: string | Uint8Array, options: ParsePageOptions = {}): Page {
  warnOfUnknownHttpOptions('parsePage', options, PARSE_OPTION_NAMES);
  const { url, contentType: _, encoding: __, ...rest } = options;
  const fetcher = new PageFetcher(rest, url);
  return new Page({ document: documentOf(source, options, fetcher.warnerFor(options)), fetcher });
}
