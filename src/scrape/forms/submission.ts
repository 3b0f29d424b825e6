import { basename } from 'node:path';
import type { HttpRequest, HttpUpload } from '../../http/index.js';
import { formEncode, outputEncoding, percentEncode, withoutFragment } from '../address.js';
import type { Document } from '../document.js';
import type { Node } from '../html/tree.js';
import { type Control, isButton, isSubmitter, isTickable } from './controls.js';
import type { Filled } from './fill.js';
import { type PostBack, withEvent } from './postback.js';

type Entry = [name: string, value: string | HttpUpload | Blob];

const URL_ENCODED = 'application/x-www-form-urlencoded';
const NO_FILE: HttpUpload = { data: '', filename: '' };
const HAS_DIRECTION = /^(text|search|tel|url|email|password|hidden|submit|textarea)$/;

/** Where and how a form is sent. A button's `formaction`, `formmethod` and `formenctype` overrule the form's own. */
export function targetOf(document: Document, form: Node, button?: Control, postBack?: PostBack) {
  const { tree } = document;
  const setting = (name: string) =>
    (button && tree.attribute(button.node, `form${name}`)) ?? tree.attribute(form, name) ?? '';
  const [action, method, enctype] = [
    postBack?.action || setting('action').trim(),
    setting('method'),
    setting('enctype'),
  ];
  return {
    // An empty action is the page itself, whatever <base> says.
    action: action ? document.absolute(action) : (document.url ?? ''),
    method: /^(post|dialog)$/i.test(method) ? method.toUpperCase() : 'GET',
    enctype: /^(multipart\/form-data|text\/plain)$/i.test(enctype) ? enctype.toLowerCase() : URL_ENCODED,
  };
}

function encodingOf({ tree, encoding }: Document, form: Node): string {
  const accepted = tree.attribute(form, 'accept-charset')?.split(/[\s,]+/) ?? [];
  return [...accepted, encoding].map((label) => label && outputEncoding(label)).find(Boolean) ?? 'UTF-8';
}

function directionOf({ tree }: Document, control: Control): string {
  const dir = (node: Node) => /^(ltr|rtl|auto)$/.exec(tree.attribute(node, 'dir')?.toLowerCase() ?? '')?.[0];
  const stated = dir(tree.closest(control.node, (node) => dir(node) !== undefined)) ?? 'ltr';
  if (stated !== 'auto') return stated;
  return /[\p{sc=Hebrew}\p{sc=Arabic}]/u.test(/\p{L}/u.exec(control.value)?.[0] ?? '') ? 'rtl' : 'ltr';
}

/** What one control adds, by the HTML standard's "constructing the entry list". */
function entriesOf(document: Document, control: Filled, encoding: string): Entry[] {
  const { name, type, value } = control;
  // Pressed from the keyboard, an image is hit at its corner.
  if (type === 'image') return ['x', 'y'].map((axis) => [name ? `${name}.${axis}` : axis, '0']);
  if (!name || (isTickable(control) && !control.checked)) return [];
  if (type === 'select') {
    return control.options
      .filter((option) => option.selected && !option.disabled)
      .map((option) => [name, option.value]);
  }
  if (type === 'file') return (control.files.length > 0 ? control.files : [NO_FILE]).map((file) => [name, file]);
  if (type === 'hidden' && name.toLowerCase() === '_charset_') return [[name, encoding]];
  const dirname = HAS_DIRECTION.test(type) && document.tree.attribute(control.node, 'dirname');
  return [[name, value], ...(dirname ? [[dirname, directionOf(document, control)] satisfies Entry] : [])];
}

function asText(value: Entry[1]): string {
  if (typeof value === 'string') return value;
  if (value instanceof Blob) return 'name' in value ? String(value.name) : 'blob';
  return value.filename ?? ('file' in value ? basename(value.file) : 'blob');
}

const withCrLf = (text: string) => text.replace(/\r\n?|\n/g, '\r\n');

function bytesOf(text: string, encoding: string): Buffer {
  if (encoding === 'UTF-8') return Buffer.from(text);
  const escaped = percentEncode(text, encoding, '%');
  return Buffer.from(
    escaped.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
}

/** The request that a browser makes when `button` is pressed, or with no button as a script's `submit()` does. */
export function requestOf(
  document: Document,
  form: Node,
  controls: Filled[],
  button?: Control,
  postBack?: PostBack,
): HttpRequest {
  const { action, method, enctype } = targetOf(document, form, button, postBack);
  const encoding = encodingOf(document, form);
  const isPressed = (control: Control) => isSubmitter(control) && control.node === button?.node;
  const entries = (postBack ? withEvent(document, controls, postBack) : controls)
    .filter((control) => !control.disabled && (!isButton(control) || isPressed(control)))
    .flatMap((control) => entriesOf(document, control, encoding));

  if (method === 'POST' && enctype === 'multipart/form-data') {
    const multipart = entries.map(
      ([name, value]): Entry => [withCrLf(name), typeof value === 'string' ? withCrLf(value) : value],
    );
    return { method, url: action, multipart, encodeText: (text) => bytesOf(text, encoding) };
  }
  const pairs = entries.map(([name, value]) => [withCrLf(name), withCrLf(asText(value))]);
  const query = () => pairs.map((pair) => pair.map((text) => formEncode(text, encoding)).join('=')).join('&');
  if (method === 'GET') return { method, url: `${withoutFragment(action).split('?', 1)[0]}?${query()}` };
  const body =
    enctype === URL_ENCODED ? query() : bytesOf(pairs.map((pair) => `${pair.join('=')}\r\n`).join(''), encoding);
  return { method, url: action, headers: { 'content-type': enctype }, body };
}
