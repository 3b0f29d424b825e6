import { unescape as percentDecoded } from 'node:querystring';
import type { Node, Tree } from '../html/tree.js';
import { tidy } from '../text.js';
import { emailsInText } from './email-text.js';
import { emailsOfScript } from './joined-strings.js';

/** Cloudflare writes an address in hexadecimal, with each byte combined by XOR with the first. */
function fromCloudflare(hex: string): string {
  const [key = 0, ...bytes] = Buffer.from(hex, 'hex');
  return Buffer.from(bytes.map((byte) => byte ^ key)).toString();
}

/** TYPO3 turns each of three ranges of characters by one step, which the known beginning `mailto` gives away. */
function fromShifted(token: string): string {
  const step = ((token.charCodeAt(0) - 'm'.charCodeAt(0) + 39) % 26) - 13;
  const turn = (first: number, count: number) => (character: string) =>
    String.fromCharCode(first + ((character.charCodeAt(0) - first - step + count) % count));
  const plain = token.replace(/[+-:]/g, turn(43, 16)).replace(/[@-Z]/g, turn(64, 27)).replace(/[a-z]/g, turn(97, 26));
  return plain.startsWith('mailto:') ? plain : '';
}

function ofMailto(href: string): string[] {
  return emailsInText(tidy(percentDecoded(href.replace(/^\s*mailto:/i, '').split('?', 1)[0] ?? '')));
}

/** Nearly every link is one of these two, which need no decoding. */
const PLAIN_MAILTO = /^mailto:[a-z\d][a-z\d.]{0,63}@[a-z\d]{1,63}(?:\.[a-z\d]{1,63})*\.[a-z]{2,24}$/;
const PLAIN_PATH = /^[\w/.-]*$/;

function ofAddress(href: string): string[] {
  if (PLAIN_PATH.test(href)) return [];
  if (PLAIN_MAILTO.test(href)) return [href.slice('mailto:'.length)];
  if (/^\s*mailto:/i.test(href) || /^[^/:?#]+@[^/]+$/.test(href)) return ofMailto(href);
  const [, hex] = href.includes('/email-protection#') ? href.split('#') : [];
  if (hex) return ofMailto(fromCloudflare(hex));
  if (!/^\s*javascript:/i.test(href)) return [];
  const [, token] = /UnCryptMailto\(\s*['"]([^'"]+)/.exec(percentDecoded(href)) ?? [];
  return token ? ofMailto(fromShifted(token.replaceAll('\\', ''))) : emailsOfScript(percentDecoded(href));
}

function ofAttributes(tree: Tree, node: Node): string[] {
  const values = new Map(tree.attributes(node).map(({ name, value }) => [name, value]));
  const first = (...names: string[]) => names.map((name) => values.get(name)).find(Boolean);
  const hex = first('data-cfemail');
  if (hex) return ofMailto(fromCloudflare(hex));
  const token = first('data-mailto-token');
  if (token) return ofMailto(fromShifted(token));
  const [user, host] = [
    first('data-user', 'data-name', 'data-local'),
    first('data-domain', 'data-host', 'data-website'),
  ];
  if (user && host) return emailsInText([`${user}@${host}`, ...(values.get('data-tld')?.split('.') ?? [])].join('.'));
  if (tree.name(node) === 'joomla-hidden-mail') {
    return emailsInText(['first', 'last'].map((part) => Buffer.from(first(part) ?? '', 'base64')).join('@'));
  }
  const script = first('onclick');
  return script ? emailsOfScript(script) : ofMailto(first('data-email', 'data-mail') ?? '');
}

const MAY_HOLD_ADDRESS = /^(data-(cfemail|mailto-token|domain|host|website|e?mail)|onclick|first)$/;

/** The addresses that an element's attributes lead to: a `mailto:` link, or one of the usual disguises of it. */
export function emailsOfLink(tree: Tree, node: Node): string[] {
  const linked = ofAddress(tree.attribute(node, 'href') ?? '');
  return linked.length === 0 && tree.hasAttributeLike(node, MAY_HOLD_ADDRESS) ? ofAttributes(tree, node) : linked;
}

/** The number of a `tel:` link, or undefined for any other. */
export function phoneOfLink(href: string): string | undefined {
  const [, number] = /^\s*(?:tel|callto):\/*(.*)/is.exec(href) ?? [];
  const phone = number && tidy(percentDecoded(number).replace(/;ext=/i, ' ext. ').split(';', 1)[0] ?? '');
  return phone && /\d.*\d/.test(phone) ? phone : undefined;
}
