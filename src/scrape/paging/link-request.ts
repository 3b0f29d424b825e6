import type { HttpRequest } from '../../http/index.js';
import { isWebAddress, withoutFragment } from '../address.js';
import type { Document } from '../document.js';
import { isSubmitter } from '../forms/controls.js';
import { formRequest, formsOf, postBackRequest } from '../forms/form.js';
import { postBackOf } from '../forms/postback.js';
import type { Node, Tree } from '../html/tree.js';
import { linkOf } from '../links.js';
import { isHidden } from '../text.js';

/** Why a link is not followed. The words continue "the link ...". */
export type Hindrance = string;

const NEEDS_SCRIPT = 'needs JavaScript';
const NEEDS_URL = 'has no full address; say where the page came from with the url option (--url)';
export const LEAVES_HOST = 'leads to another host';

/** Whether a reader can see a link or button, and it is not greyed out. */
export function isUsable(tree: Tree, node: Node): boolean {
  const isOff = (at: Node) =>
    tree.has(at, 'disabled') ||
    tree.attribute(at, 'aria-disabled') === 'true' ||
    /(^|[\s_-]|aspNet)disabled\b/i.test(tree.attribute(at, 'class') ?? '');
  if (tree.name(node) === 'link') return true;
  return !(isOff(node) || isOff(tree.parent(node)) || tree.closest(node, (at) => isHidden(tree, at)));
}

function buttonRequest(document: Document, node: Node): HttpRequest | Hindrance {
  for (const form of formsOf(document)) {
    const index = form.controls.filter(isSubmitter).findIndex((button) => button.node === node);
    if (index >= 0) return document.url ? formRequest(document, form, {}, index) : NEEDS_URL;
  }
  return NEEDS_SCRIPT;
}

/** The request that a link or button of a pager or an index makes, on the same host. One that stays on the page makes none. */
export function requestBehind(document: Document, node: Node): HttpRequest | Hindrance | undefined {
  const { tree } = document;
  const postBack = postBackOf(tree, node);
  if (postBack?.target) return document.url ? (postBackRequest(document, postBack) ?? NEEDS_SCRIPT) : NEEDS_URL;
  if (!tree.has(node, 'href')) return buttonRequest(document, node);
  const { url } = linkOf(document, node);
  if (/^\s*(#|$)/.test(tree.attribute(node, 'href') ?? '')) return tree.has(node, 'onclick') ? NEEDS_SCRIPT : undefined;
  if (/^javascript:/i.test(url)) return NEEDS_SCRIPT;
  if (!isWebAddress(url)) return URL.canParse(url) || document.url ? undefined : NEEDS_URL;
  const staysOnHost = !document.url || URL.parse(url)?.hostname === URL.parse(document.url)?.hostname;
  return staysOnHost ? { url: withoutFragment(url) } : LEAVES_HOST;
}
