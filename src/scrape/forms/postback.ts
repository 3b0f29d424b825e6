// ASP.NET WebForms makes links that submit the page's form. Their script only copies its arguments into two hidden
// fields, so the arguments are read here and nothing is run.
import { unescape as percentDecoded } from 'node:querystring';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { linkText } from '../links.js';
import { isHidden, rawText, tidy } from '../text.js';
import { type Control, isSubmitter } from './controls.js';
import type { Filled } from './fill.js';

/** What a WebForms link or button tells the server. */
export interface PostBack {
  /** The control that raises the event. It is empty where the script leaves the sending to a real submit button. */
  target: string;
  argument: string;
  /** The address to post to in place of the form's own, or ''. */
  action: string;
}

export const EVENT_TARGET = '__EVENTTARGET';
const EVENT_ARGUMENT = '__EVENTARGUMENT';

const LITERAL = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|true|false|null`;
const CALL = new RegExp(String.raw`\b(__doPostBack|WebForm_PostBackOptions)\s*\(((?:\s*(?:${LITERAL})\s*[,)])+)`, 'g');

function literalValue(literal: string): string {
  if (!/^["']/.test(literal)) return literal === 'true' ? literal : '';
  return literal
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code?: string, plain?: string) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : (plain ?? ''),
    );
}

/** The postback in a `javascript:` address or an event handler. A button may check its fields first, and post after. */
export function postBackIn(script: string): PostBack | undefined {
  if (!script.includes('PostBack')) return undefined;
  const source = /^\s*javascript:/i.test(script) ? percentDecoded(script) : script;
  let found: PostBack | undefined;
  for (const [, name, list = ''] of source.matchAll(CALL)) {
    // An argument that is worked out by the script ends the list early.
    if (!list.endsWith(')')) return undefined;
    const [target = '', argument = '', , , action = '', , submits] = (list.match(new RegExp(LITERAL, 'g')) ?? []).map(
      literalValue,
    );
    const sends = name === '__doPostBack' || Boolean(submits);
    found = { target: sends ? target : '', argument: sends ? argument : '', action: action || (found?.action ?? '') };
  }
  return found;
}

export function postBackOf(tree: Tree, node: Node): PostBack | undefined {
  return postBackIn(tree.attribute(node, 'href') ?? '') ?? postBackIn(tree.attribute(node, 'onclick') ?? '');
}

/** Whether these are the controls of the form that postbacks submit. */
export function takesPostBacks(controls: Control[]): boolean {
  return controls.some(({ name }) => name === EVENT_TARGET || name === '__VIEWSTATE');
}

function plainControl(parts: Partial<Control>): Control {
  const blank = { node: 0, type: 'hidden', name: '', id: '', labels: [], value: '', options: [] };
  return { ...blank, checked: false, disabled: false, multiple: false, ...parts };
}

/** The links and script buttons that submit a WebForms form, each as a button of the type `postback`. */
export function postBackButtons(document: Document, controls: Control[]): Control[] {
  if (!takesPostBacks(controls)) return [];
  const { tree } = document;
  const submitters = new Set(controls.filter(isSubmitter).map(({ node }) => node));
  return tree.find(['a', 'area', 'input', 'button']).flatMap((node) => {
    const { target, argument = '' } = postBackOf(tree, node) ?? {};
    const type = tree.name(node) === 'input' ? tree.attribute(node, 'type')?.toLowerCase() : 'button';
    if (!target || type !== 'button' || submitters.has(node)) return [];
    const face = tree.name(node) === 'input' ? tidy(tree.attribute(node, 'value') ?? '') : '';
    return plainControl({
      node,
      type: 'postback',
      name: target,
      value: argument,
      id: tree.attribute(node, 'id') ?? '',
      labels: [face, linkText(document, node)].filter(Boolean),
      disabled: tree.has(node, 'disabled'),
    });
  });
}

const SENDS_THE_FORM =
  /^(?:search|find|look ?up|go|submit|ok|filter|(?:log|sign) ?[io]n|suchen?|anmelden|(?:re)?chercher|buscar|pesquisar|cerca|zoek(?:en)?|sök|søk|szukaj|hledat|検索|搜索|查询)(?!\p{L})/iu;
const NAMED_AS_SEARCH = /(?:^|[$:])(?:btn|lnk|lb|lbtn|link|cmd)?_?(?:search|find)(?:btn|button|link)?$/i;
const DEFAULT_BUTTON = /WebForm_FireDefaultButton\(\s*event\s*,\s*['"]([^'"]+)/;

/**
 * The button that a WebForms page means for a field: the one that it declares for the Enter key, or else a link such as
 * "Search" that follows the field before any real button does. No other link is pressed unasked, as it may be "Delete".
 */
export function buttonMeantFor({ tree }: Document, field: Node, buttons: Control[]): Control | undefined {
  const declaredBy = (node: Node) => DEFAULT_BUTTON.exec(tree.attribute(node, 'onkeypress') ?? '')?.[1];
  const id = declaredBy(tree.closest(field, (node) => declaredBy(node) !== undefined));
  const live = buttons.filter(({ disabled }) => !disabled);
  const declared = live.find((button) => button.id === id);
  if (declared) return declared;
  const sends = ({ name, labels, node }: Control) =>
    (NAMED_AS_SEARCH.test(name) || labels.some((label) => SENDS_THE_FORM.test(label))) &&
    !tree.closest(node, (at) => isHidden(tree, at));
  const [next] = live
    .filter((button) => button.node > field && (isSubmitter(button) || sends(button)))
    .sort((a, b) => a.node - b.node);
  return next && !isSubmitter(next) ? next : undefined;
}

/** The controls with a postback's event in their hidden fields. */
export function withEvent({ tree }: Document, controls: Filled[], { target, argument }: PostBack): Filled[] {
  if (!target) return controls;
  // The script of ASP.NET 1.1 turns the dollar signs of a name into colons.
  const hasColons = tree
    .find(['script'])
    .some((script) => rawText(tree, script).includes('eventTarget.split("$").join(":")'));
  const event = new Map([
    [EVENT_TARGET, hasColons ? target.replaceAll('$', ':') : target],
    [EVENT_ARGUMENT, argument],
  ]);
  const missing = [...event.keys()].filter((name) => !controls.some((control) => control.name === name));
  return [...missing.map((name) => ({ ...plainControl({ name }), files: [] })), ...controls].map((control) => ({
    ...control,
    value: event.get(control.name) ?? control.value,
  }));
}
