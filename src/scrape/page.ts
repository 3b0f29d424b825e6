import type { CheerioAPI } from 'cheerio';
import type { HttpRequest, HttpResponse, UserAgent } from '../http/index.js';
import type { Table } from '../tables/index.js';
import { isWebAddress } from './address.js';
import { Document } from './document.js';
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
    return this.#visit.session.agent;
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
    return linksOf(this.#document, which);
  }

  /** The forms, with their fields, options and buttons. */
  forms(): PageForm[] {
    const document = this.#document;
    return formsOf(document).map((form) => describeForm(document, form));
  }

  /** Every visible table in the order in which they begin, nested and layout tables too. */
  tables(options: PageTableOptions = {}): PageTable[] {
    return shownTables(this.#document, options).map((table) => table.read());
  }

  /** One table: by index, selector, caption or column names, and by default the one that holds the page's data. */
  table(which?: TableChoice & PageTableOptions, options?: PageTableOptions): PageTable;
  table(which?: TableChoice, options?: PageTableOptions): PageTable;
  table(which?: TableChoice, given: PageTableOptions = {}): PageTable {
    const document = this.#document;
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
    return extract(this.#document, options);
  }

  /** Opens a link, chosen by its text, a pattern for its text or URL, or `rel=next`. */
  async follow(which: LinkChoice, options: BrowseOptions = {}): Promise<Page> {
    return this.open(chooseLink(this.#document, which).url, options);
  }

  /** Opens an address as if this page linked to it. */
  async open(address: string | URL, options: BrowseOptions = {}): Promise<Page> {
    const url = this.#document.absolute(String(address));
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
    const document = this.#document;
    // To the agent, `form` would be a request's body.
    const { form: _, button, ...rest } = options;
    const forms = formsOf(document);
    const obstacle = forms.length === 0 && obstacleIn(document);
    if (obstacle) throw obstacle;
    return this.#go(formRequest(document, chooseForm(document, forms, values, options), values, button), rest);
  }

  /** This page and those that its "next" leads to, up to `maxPages`, with a `delay`, and never in a loop. */
  async *pages(options: PagingOptions = {}): AsyncGenerator<Page> {
    const first = visitOf(this);
    for await (const visit of pagesFrom(first, options)) yield visit === first ? this : new Page(visit);
  }

  async #go(request: HttpRequest, options: BrowseOptions): Promise<Page> {
    return new Page(await this.#visit.session.visit(request, this.url, options));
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
