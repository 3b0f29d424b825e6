import { emailsInText, emailsOfLink, emailsOfScript, phoneOfLink, withoutEmails } from '../contacts/index.js';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { isHidden, lineOf, partsOf, rawText, tidy } from '../text.js';

const LABEL_WORDS = [
  'e?-?mail|contact|write|send|message|envelope|outline|click|here|an?|me|us|to|call|(?:tele)?phone',
  'courriel|écrire|contacter|kontakt|nachricht|schreiben|senden|anrufen|correo|contacto|contato|scrivi|e-?post|メール|邮箱',
].join('|');
/** An icon, "Email", "Send a message", "Write to Ada", or the name of a picture in an icon font, such as `mail_outline`. */
const LINK_LABEL = new RegExp(
  String.raw`^[^\p{L}\p{N}]*(?:(?:(?:${LABEL_WORDS})(?:[^\p{L}\p{N}]+|$)){0,5}|(?:(?:send (?:an )?)?e-?mail|write to) [^@\d]{1,40})$`,
  'iu',
);
const CUT_SHORT = /^\S+(?:\.{3}|…)\S*$/;
/** Cloudflare's and Joomla's words for an address that a script would put in. */
const PLACEHOLDER = /\[email protected\]|protected from spam ?bots/i;
const JOOMLA_NOTICE =
  /This e-?mail address is being protected from spam ?bots\W+you need JavaScript enabled to view it\.?/gi;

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

/** The addresses that a cell links to, or else the phones. */
function linkedContacts(tree: Tree, elements: Node[]): string | undefined {
  const emails = elements.flatMap((element) => emailsOfNode(tree, element));
  const phones = elements.flatMap((element) => phoneOfLink(tree.attribute(element, 'href') ?? '') ?? []);
  return joinedValues(emails.length > 0 ? emails : phones) || undefined;
}

/** The address of a link that shows it cut short, as in `https://peo.../home` or `helen@wor...`. */
function uncut(document: Document, text: string, elements: Node[]): string | undefined {
  const { tree } = document;
  const href = elements.map((element) => tree.attribute(element, 'href')).find(Boolean) ?? '';
  const whole = linkedContacts(tree, elements) ?? document.absolute(href);
  const looksLikeAddress = /^(?:https?:|www\.)|@|\.\w+\//.test(text);
  const parts = text.replace(/^https?:\/\//, '').split(/\.{3}|…/);
  return looksLikeAddress && parts.every((part) => whole.includes(part)) ? whole : undefined;
}

/** The cell's text with an address in place of each placeholder, link that says "Email", and script that writes one. */
function withPlaceholdersFilled(tree: Tree, cell: Node, lineBreak: string): string {
  const standIn = (node: Node) => {
    const text = tree.name(node) === 'script' ? undefined : lineOf(tree, node);
    if (text !== undefined && !PLACEHOLDER.test(text) && !/^e?-?mail$/i.test(text)) return undefined;
    const emails = emailsOfNode(tree, node);
    return emails.length > 0 ? ` ${joinedValues(emails)} ` : undefined;
  };
  const lines = partsOf(tree, cell, standIn);
  const isFilled = lines.some((line) => line.includes('@'));
  return (isFilled ? lines.map((line) => tidy(line.replace(JOOMLA_NOTICE, ''))) : lines)
    .filter(Boolean)
    .join(lineBreak);
}

/** Whether all the words of a cell are those of its links, but for a label such as "Email:". */
function isOnlyLinks(tree: Tree, cell: Node): boolean {
  const withoutLinks = (node: Node) => (tree.has(node, 'href') || tree.has(node, 'onclick') ? '' : undefined);
  return /^[^\p{L}\p{N}]*(?:e?-?mail[^\p{L}\p{N}]*)?$/iu.test(partsOf(tree, cell, withoutLinks).join(' '));
}

interface ShownCell {
  node: Node;
  text: string;
  /** Under such a heading, whatever a link says in place of an address is a label. */
  isInMailColumn: boolean;
}

/** What a cell stands for, if its text is only a label, an icon, a placeholder or a disguise of an address. */
export function addressIn(document: Document, cell: ShownCell, lineBreak = ' '): string | undefined {
  const { tree } = document;
  const { node, text } = cell;
  const lacksAddress = cell.isInMailColumn && !text.includes('@');
  if (lacksAddress && text !== '' && withoutEmails(text, '') === '') return joinedValues(emailsInText(text));
  // Most cells hold one text, and most of the others a link around a name.
  const first = tree.first(node);
  const only = tree.next(first) ? undefined : tree.name(first);
  if (!first || only === '#text' || isHidden(tree, node)) return undefined;
  if (PLACEHOLDER.test(text)) return withPlaceholdersFilled(tree, node, lineBreak);
  const isCut = CUT_SHORT.test(text);
  const isLabel = lacksAddress || LINK_LABEL.test(text);
  if (only === 'a' && !isCut && !isLabel) return undefined;

  const elements = elementsIn(tree, node);
  const linked = isLabel && isOnlyLinks(tree, node) ? linkedContacts(tree, elements) : undefined;
  const address = (isCut ? uncut(document, text, elements) : undefined) ?? linked;
  const hasStandIn = /mail\b/i.test(text) || elements.some((element) => tree.name(element) === 'script');
  const mayBeWritten = hasStandIn && !text.includes('@');
  return address ?? (mayBeWritten ? withPlaceholdersFilled(tree, node, lineBreak) : undefined);
}
