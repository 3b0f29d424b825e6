import { emailsInText, emailsOfLink, emailsOfScript, phoneOfLink, withoutEmails } from '../contacts/index.js';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { isHidden, lineOf, partsOf, rawText } from '../text.js';

const WRITE =
  'e?-?mail|contact|write|send|message|envelope|click here|courriel|écrire|contacter|kontakt|nachricht|schreiben|correo|contacto|contato|contatt[ao]|scrivi|e-?post|bericht';
const CALL = 'call|dial|(?:tele)?phone|tel|anrufen|appeler|llamar';
/** "Email", "Write to Ada", or the name of a picture in an icon font, such as `mail_outline`. */
const LINK_LABEL = new RegExp(
  `^\\P{L}*(?:${WRITE}|${CALL})(?!\\p{L})[^@\\d]{0,50}$|(?<!\\p{L})e-?mail\\P{L}*$|^(?:メール|邮箱|邮件)`,
  'iu',
);
const CUT_SHORT = /\S(?:\.{3}|…)/;
const HAS_WORDS = /[\p{L}\p{N}]/u;
/** Cloudflare's and Joomla's words for an address that a script would put in. */
const PLACEHOLDER = /\[email protected\]|protected from spam ?bots/i;

/** Whether a text stands for an address that the page keeps from programs. */
export const isAddressPlaceholder = (text: string) => PLACEHOLDER.test(text);

/** The addresses that an element leads to, or that it writes as a script. */
export function emailsOfNode(tree: Tree, node: Node): string[] {
  if (tree.name(node) === 'script') return emailsOfScript(rawText(tree, node));
  return tree.hasAttributes(node) ? emailsOfLink(tree, node) : [];
}

/** The elements within one, scripts among them, but not those that are hidden. */
export function elementsIn(tree: Tree, top: Node): Node[] {
  const elements: Node[] = [];
  tree.walk(top, (node) => {
    const isShown = tree.name(node) !== '#text' && !isHidden(tree, node);
    if (isShown || tree.name(node) === 'script') elements.push(node);
    return isShown;
  });
  return elements;
}

export const joinedValues = (values: string[]) => [...new Set(values)].join('; ');

/** A web address that is shown cut short, as in `https://peo.../home`, in full. */
function wholeUrl(document: Document, text: string, links: Node[]): string | undefined {
  const [start = '', end = ''] = text.replace(/^https?:\/\//, '').split(/\.{3}|…/);
  if (links.length !== 1 || /\s/.test(text) || !/^(https?:|www\.)|\.\w+\//.test(text)) return undefined;
  const url = document.absolute(document.tree.attribute(links[0] ?? 0, 'href') ?? '');
  return url.includes(start) && url.includes(end) ? url : undefined;
}

/** The cell's text with each placeholder, and each script that writes an address, replaced by that address. */
function withPlaceholdersFilled(tree: Tree, cell: Node, lineBreak: string): string {
  const standIn = (node: Node) => {
    if (tree.name(node) !== 'script' && !PLACEHOLDER.test(lineOf(tree, node))) return undefined;
    const emails = emailsOfNode(tree, node);
    return emails.length > 0 ? ` ${joinedValues(emails)} ` : undefined;
  };
  return partsOf(tree, cell, standIn).join(lineBreak);
}

interface Cell {
  node: Node;
  text: string;
  isInMailColumn: boolean;
}

/** What a cell stands for, if its text is only a label, an icon, a placeholder or a disguise of an address. */
export function addressIn(
  document: Document,
  { node, text, isInMailColumn }: Cell,
  lineBreak = ' ',
): string | undefined {
  const { tree } = document;
  const isDisguised = isInMailColumn && !text.includes('@') && text !== '' && withoutEmails(text, '') === '';
  if (isDisguised) return joinedValues(emailsInText(text));
  // Most cells hold one text, and most of the others a link around a name.
  const first = tree.first(node);
  const isOnlyChild = !tree.next(first);
  if (!first || (isOnlyChild && tree.name(first) === '#text') || isHidden(tree, node)) return undefined;
  const isLabel = !HAS_WORDS.test(text) || LINK_LABEL.test(text);
  const isCut = CUT_SHORT.test(text);
  const hasPlaceholder = PLACEHOLDER.test(text);
  if (isOnlyChild && tree.name(first) === 'a' && !isLabel && !isCut && !hasPlaceholder) return undefined;

  const elements = elementsIn(tree, node);
  const links = elements.filter((element) => tree.has(element, 'href'));
  const hasScript = elements.some((element) => tree.name(element) === 'script');
  // Words outside the links, as in "Mail room", are the cell's own.
  const unlinked = () =>
    partsOf(tree, node, (at) => (tree.has(at, 'href') || tree.has(at, 'onclick') ? '' : undefined)).join(' ');
  const standsForLinks =
    (isLabel && /^\P{L}*(e?-?mail\P{L}*)?$/iu.test(unlinked()) && !/\d/.test(text)) || (isCut && !/\s/.test(text));
  if (standsForLinks || (hasPlaceholder && hasScript && /spam ?bots/i.test(text))) {
    const emails = elements.flatMap((element) => emailsOfNode(tree, element));
    const phones = links.flatMap((link) => phoneOfLink(tree.attribute(link, 'href') ?? '') ?? []);
    if (isCut && !text.includes('@') && !isInMailColumn) return wholeUrl(document, text, links);
    if (emails.length + phones.length > 0) return joinedValues(emails.length > 0 ? emails : phones);
  }
  return hasPlaceholder || (hasScript && !text.includes('@'))
    ? withPlaceholdersFilled(tree, node, lineBreak)
    : undefined;
}
