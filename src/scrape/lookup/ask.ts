import { LegworkError, parseUrl } from '../../core/index.js';
import { formEncode, isWebAddress, withoutFragment } from '../address.js';
import type { Document } from '../document.js';
import { badInput } from '../errors.js';
import { type BrowseOptions, browseOptionsIn } from '../fetcher.js';
import { isButton, isSubmitter } from '../forms/controls.js';
import { controlsFor, type FormValues, givenValues } from '../forms/fill.js';
import { type Form, formsOf, formsWith, givesPassword, isLoginForm, webFormsButton } from '../forms/form.js';
import { linkNodes, linkOf } from '../links.js';
import { hasLoginForm, loginError, obstacleIn } from '../obstacles.js';
import { browse, Page, type SubmitOptions, visitOf } from '../page.js';

export interface AskOptions extends SubmitOptions {
  /** Used if the site asks for a login: the two go into its form, whatever the fields are called. */
  login?: { username: string; password: string } | undefined;
}

/** The page that answers a lookup, and the page whose form asked it. */
export interface Exchange {
  answer: Page;
  formPage?: Document | undefined;
}

const MAX_FRAMES = 10;

/** The address of an old directory with the words added: in place of `%s`, or at its end, or as its query. */
function withWords(url: string, words: string): string {
  const start = withoutFragment(url);
  const placeholder = /%s/.exec(start)?.index;
  const [before, after] =
    placeholder === undefined
      ? [/\?|\/$/.test(start) ? start : `${start}?`, '']
      : [start.slice(0, placeholder), start.slice(placeholder + 2)];
  const encoded = formEncode(words, 'UTF-8');
  if (!before.includes('?')) return before + encoded.replaceAll('+', '%20') + after;
  return before + (placeholder !== undefined || /[?=&+:]$/.test(before) ? '' : '&') + encoded + after;
}

function withFields(url: string, values: FormValues): string {
  const address = parseUrl(url);
  // The agent says what is wrong with an address that cannot be read.
  if (!address) return url;
  for (const [name, value] of givenValues(values)) {
    address.searchParams.delete(name);
    for (const one of [value ?? []].flat()) address.searchParams.append(name, String(one));
  }
  return address.href;
}

async function logIn(page: Page, login: NonNullable<AskOptions['login']>, options: BrowseOptions): Promise<Page> {
  const { document } = visitOf(page);
  const form = formsOf(document).find((candidate) => isLoginForm(document, candidate));
  const fields = form?.controls.filter(({ name, disabled }) => name && !disabled) ?? [];
  const at = fields.findIndex(({ type }) => type === 'password');
  const user = fields.slice(0, Math.max(0, at)).findLast(({ type }) => /^(text|email|tel)$/.test(type));
  const password = fields[at];
  if (!password) throw badInput(`The login form in ${document.name} has no named password field; it needs JavaScript`);
  const values = new Map([...(user ? [[user.name, login.username] as const] : []), [password.name, login.password]]);
  const landing = await page.submit(values, { ...options, form: form?.index });
  if (!hasLoginForm(visitOf(landing).document)) return landing;
  throw new LegworkError(
    'AUTH',
    `${document.name} refused the login of ${login.username}; check the name and password`,
  );
}

/** Whether a form can take the query. A login form cannot, though its user field may be called `name`. */
function takesQuery(document: Document, forms: Form[], values: FormValues): boolean {
  return formsWith(forms, values).some((form) => !isLoginForm(document, form) || givesPassword(form, values));
}

/** Whether a page that cannot take the query is a login page, and not the right page with a field mistyped. */
function isLoginPage(page: Page, forms: Form[], values: FormValues): boolean {
  const { document } = visitOf(page);
  const logins = forms.filter((form) => isLoginForm(document, form));
  const sentHere = Boolean(page.response?.redirects.length) || /\b(log|sign)[ -]?[io]n\b/i.test(page.title);
  return logins.length > 0 && (logins.length === forms.length || sentHere || formsWith(logins, values).length > 0);
}

/** Where one form wraps a whole page, its first button may belong to a site search that stands above the fields. */
function ownButton(document: Document, values: FormValues): number | undefined {
  const [form] = formsWith(formsOf(document), values);
  if (!form || webFormsButton(document, form, values)) return undefined;
  const { controls } = form;
  const given = givenValues(values).flatMap(([key]) => controlsFor(controls, key));
  const start = controls.findIndex((control) => given.includes(control));
  const above = controls.slice(0, Math.max(0, start));
  const hasOtherBox = above
    .slice(0, Math.max(0, above.findIndex(isSubmitter)))
    .some(({ type }) => /^(text|search)$/.test(type));
  const own = controls.slice(start).find((control) => isSubmitter(control) && !control.disabled);
  return hasOtherBox && own && !given.some(isButton) ? controls.filter(isSubmitter).indexOf(own) : undefined;
}

/** The frame of the same site whose form can take the query. */
async function frameFor(page: Page, values: FormValues, options: BrowseOptions): Promise<Page | undefined> {
  const { document } = visitOf(page);
  const addresses = linkNodes(document, ['frame', 'iframe']).map((node) => linkOf(document, node).url);
  const own = addresses.filter(
    (url) => isWebAddress(url) && URL.parse(url)?.origin === URL.parse(page.url ?? '')?.origin,
  );
  for (const url of own.slice(0, MAX_FRAMES)) {
    const frame = await page.open(url, { ...options, anyStatus: true });
    const inner = visitOf(frame).document;
    if (takesQuery(inner, formsOf(inner), values)) return frame;
  }
  return undefined;
}

/** Opens the page and asks it: through its form, or for words and pages with no form, through its address. */
export async function ask(
  source: string | URL | Page,
  query: string | FormValues,
  options: AskOptions & { grep?: unknown },
): Promise<Exchange> {
  const { form, button, login, grep } = options;
  const browsing = browseOptionsIn(options);
  const home = source instanceof Page ? source.url : String(source);
  const address = typeof query === 'string' && home !== undefined ? withWords(home, query) : undefined;
  if (typeof query === 'string' && !address) {
    throw badInput('Words are added to an address, and a saved page has none; give fields, or the url option (--url)');
  }
  const values = typeof query === 'string' ? {} : query;
  const reads =
    typeof query === 'string' || (givenValues(values).length === 0 && form === undefined && button === undefined);

  let page = source instanceof Page ? source : await browse(address ?? source, browsing);
  // The pages after the first carry its agent and its options.
  const onward = source instanceof Page ? browsing : { signal: browsing.signal };
  if (source instanceof Page && address) page = await page.open(address, onward);
  const submit = async (from: Page) => {
    const formPage = visitOf(from).document;
    const pressed = button ?? (form === undefined ? ownButton(formPage, values) : undefined);
    return { answer: await from.submit(values, { ...onward, form, button: pressed }), formPage };
  };
  const authorise = async (at: Page) => {
    if (!login || !hasLoginForm(visitOf(at).document)) return undefined;
    const landing = await logIn(at, login, onward);
    const wanted = address ?? home;
    return wanted === undefined || landing.url === wanted ? landing : landing.open(wanted, onward);
  };

  const authorised = await authorise(page);
  page = authorised ?? page;
  if (reads) return { answer: page };
  const { document } = visitOf(page);
  const forms = formsOf(document);
  if (form === undefined && !takesQuery(document, forms, values)) {
    if (isLoginPage(page, forms, values)) throw loginError(document);
    const frame = await frameFor(page, values, onward);
    if (frame) return submit(frame);
    const obstacle = forms.length === 0 && obstacleIn(document);
    if (obstacle) throw obstacle;
    if (forms.length === 0 && home !== undefined && (grep !== undefined || document.plain)) {
      return { answer: await page.open(withFields(home, values), onward) };
    }
  }
  const exchange = await submit(page);
  // Some sites show the form to anyone, and ask for the login only with the results.
  const again = authorised ? undefined : await authorise(exchange.answer);
  return again ? submit(again) : exchange;
}
