import type { CheerioAPI } from 'cheerio';
import type { HttpRequest, HttpResponse, UserAgent } from '../http/index.js';
import type { Table } from '../tables/index.js';
import { isWebAddress } from './address.js';
import { badInput, quoted } from './errors.js';
import { type ExtractOptions, extract } from './extract.js';
import type { FormValues } from './forms/fill.js';
import { chooseForm, describeForm, type FormOptions, formRequest, formsOf, type PageForm } from './forms/form.js';
import { chooseLink, type LinkChoice, linksOf, type PageLink } from './links.js';
import { obstacleIn } from './obstacles.js';
import { type PagingOptions, pagesFrom } from './paging.js';
import { type BrowseOptions, Session, type Visit } from './session.js';
import { documentOf, type SourceOptions } from './source.js';
import { findTable, isChoice, noSuchTable, type TableChoice } from './tables/choose.js';
import { type PageTable, type PageTableOptions, shownTables } from './tables/html-table.js';
import { byWeight, dataTables } from './tables/rank.js';
import { matchingLines, rawText, readableLines, tidy } from './text.js';

export interface SubmitOptions extends FormOptions, BrowseOptions {}
export interface ParsePageOptions extends SourceOptions, BrowseOptions {}

/** What a page is made of, for the rest of this folder. */
export let visitOf: (page: Page) => Visit;

/**
 * A web page, from `browse` or `parsePage`. It never changes: `follow` and `submit` give a new one.
 * @example const results = await (await browse(url)).submit({ name: 'Firefly' }); results.table()
 */
export class Page {
  readonly #visit: Visit;

  static {
    visitOf = (page) => page.#visit;
  }

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  /** Where the page came from, after redirects; undefined for one that was parsed without a `url`. */
  get url(): string | undefined {
    return this.#visit.document.url;
  }

  /** The text of <title>, or ''. */
  get title(): string {
    const { tree } = this.#visit.document;
    const [title] = tree.find(['title']);
    return title ? tidy(rawText(tree, title)) : '';
  }

  /** The status, headers and bytes that the page came with, if it was fetched. */
  get response(): HttpResponse | undefined {
    return this.#visit.response;
  }

  /** The agent that holds the cookies. Give it to `browse` or `lookup` to stay logged in. */
  get agent(): UserAgent {
    return this.#visit.session.agent;
  }

  /** The page in cheerio, for all else. It is a copy: the other methods do not see changes made to it. */
  get $(): CheerioAPI {
    return this.#visit.document.selectors.$;
  }

  /** What a reader sees, without scripts, styles and hidden parts: a line for each block, and tabs between cells. */
  text(): string {
    return readableLines(this.#visit.document.tree).join('\n');
  }

  /** The lines of `text()` that match a pattern or hold a string; by default all that are not empty. */
  lines(pattern?: RegExp | string): string[] {
    return matchingLines(readableLines(this.#visit.document.tree), pattern);
  }

  /** The links and frames, with absolute URLs: all, or those that fit a choice as for `follow`. */
  links(which?: LinkChoice): PageLink[] {
    return linksOf(this.#visit.document, which);
  }

  /** The forms, with their fields, options and buttons. */
  forms(): PageForm[] {
    const { document } = this.#visit;
    return formsOf(document).map((form) => describeForm(document, form));
  }

  /** Every visible table in the order in which they begin, nested and layout tables too. */
  tables(options: PageTableOptions = {}): PageTable[] {
    return shownTables(this.#visit.document, options).map((table) => table.read());
  }

  /** One table: by index, selector, caption or column names, and by default the one that holds the page's data. */
  table(which?: TableChoice & PageTableOptions, options?: PageTableOptions): PageTable;
  table(which?: TableChoice, options?: PageTableOptions): PageTable;
  table(which?: TableChoice, given: PageTableOptions = {}): PageTable {
    const { document } = this.#visit;
    const options = typeof which === 'object' ? { ...which, ...given } : given;
    const all = isChoice(which) ? [] : shownTables(document, options);
    const table = isChoice(which) ? findTable(document, which, options) : dataTables(all)[0];
    if (table) return table.read();
    const obstacle = obstacleIn(document);
    const [fallback] = obstacle ? [] : byWeight(all);
    if (fallback) return fallback.read();
    throw obstacle ?? noSuchTable(document, which ?? {});
  }

  /** A table from cards or list items: `{ each: '.person', fields: { name: 'h3', mail: 'a@href' } }`. */
  extract(options: ExtractOptions): Table {
    return extract(this.#visit.document, options);
  }

  /** Opens a link, chosen by its text, a pattern for its text or URL, or `rel=next`. */
  async follow(which: LinkChoice, options: BrowseOptions = {}): Promise<Page> {
    return this.open(chooseLink(this.#visit.document, which).url, options);
  }

  /** Opens an address as if this page linked to it. */
  async open(address: string | URL, options: BrowseOptions = {}): Promise<Page> {
    const url = this.#visit.document.absolute(String(address));
    if (isWebAddress(url)) return this.#go({ url }, options);
    const why = /^javascript:/i.test(url)
      ? 'it needs JavaScript, which Legwork does not run'
      : URL.canParse(url) || this.url
        ? 'only http and https links are followed'
        : 'say where the page came from with the url option';
    throw badInput(`Cannot follow ${quoted(url)}: ${why}`);
  }

  /** Fills in the form that has these fields, presses its button, and opens the answer. */
  async submit(values: FormValues = {}, options: SubmitOptions = {}): Promise<Page> {
    const { document } = this.#visit;
    // To the agent, `form` would be a request's body.
    const { form: _, button, ...rest } = options;
    const forms = formsOf(document);
    const obstacle = forms.length === 0 && obstacleIn(document);
    if (obstacle) throw obstacle;
    return this.#go(formRequest(document, chooseForm(document, forms, values, options), values, button), rest);
  }

  /** This page and those that its "next" leads to, up to `maxPages`, with a `delay`, and never in a loop. */
  async *pages(options: PagingOptions = {}): AsyncGenerator<Page> {
    for await (const visit of pagesFrom(this.#visit, options)) yield visit === this.#visit ? this : new Page(visit);
  }

  async #go(request: HttpRequest, options: BrowseOptions): Promise<Page> {
    return new Page(await this.#visit.session.visit(request, this.url, options));
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    const { document } = this.#visit;
    const forms = this.forms().map(({ fields }) => fields.map(({ name }) => name));
    return { title: this.title, url: document.name, forms, tables: document.tree.find(['table']).length };
  }
}

/**
 * Fetches a page. Those reached from it share its cookies. An error status throws HTTP_STATUS.
 * @example const page = await browse('https://intranet.example/staff'); page.forms()
 */
export async function browse(url: string | URL, options: BrowseOptions = {}): Promise<Page> {
  return new Page(await new Session(options, url).visit({ url }, undefined, { signal: options.signal }));
}

/**
 * A page from saved bytes or text. With `url`, its links are absolute and its forms can be sent.
 * @example parsePage(await readFile('staff.html'), { url: 'https://intranet.example/staff' }).table()
 */
export function parsePage(source: string | Uint8Array, options: ParsePageOptions = {}): Page {
  const { url, contentType: _, encoding: __, ...rest } = options;
  return new Page({ document: documentOf(source, options), session: new Session(rest, url) });
}
