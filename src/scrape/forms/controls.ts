import type { Document } from '../document.js';
import { CONTROLS } from '../html/parse.js';
import type { Node, Tree } from '../html/tree.js';
import { isHidden, lineOf, rawText, tidy } from '../text.js';
import { inputValue } from './input-value.js';

interface Option {
  value: string;
  text: string;
  selected: boolean;
  disabled: boolean;
}

/** One <input>, <select>, <textarea> or <button>, in the state in which the page opens. */
export interface Control {
  node: Node;
  /** An input's type, or `select`, `textarea`, or a button's type, or `postback`. */
  type: string;
  name: string;
  id: string;
  /** What a person may call it, best first. */
  labels: string[];
  value: string;
  checked: boolean;
  disabled: boolean;
  multiple: boolean;
  options: Option[];
}

const INPUT_TYPES =
  /^(hidden|text|search|tel|url|email|password|date|month|week|time|datetime-local|number|range|color|checkbox|radio|file|submit|image|reset|button)$/;

export const isTickable = ({ type }: Control) => type === 'checkbox' || type === 'radio';
export const isSubmitter = ({ type }: Control) => type === 'submit' || type === 'image';
export const isButton = (control: Control) => isSubmitter(control) || /^(reset|button)$/.test(control.type);

function typeOf(tree: Tree, node: Node): string {
  const written = tree.attribute(node, 'type')?.toLowerCase() ?? '';
  if (tree.name(node) === 'input') return INPUT_TYPES.test(written) ? written : 'text';
  if (tree.name(node) === 'button') return /^(reset|button)$/.test(written) ? written : 'submit';
  return tree.name(node);
}

/** HTML has no `<button/>`: such a button stays open, and the fields that follow it are parsed into it. */
const isUnclosedButton = (tree: Tree, node: Node) =>
  tree.name(node) === 'button' && tree.find(CONTROLS, node).length > 0;

function optionsOf(tree: Tree, select: Node): Option[] {
  const options = tree.find(['option'], select).map((node) => {
    const text = rawText(tree, node);
    const group = tree.parent(node);
    return {
      value: tree.attribute(node, 'value') ?? text.replace(/[ \t\n\f\r]+/g, ' ').replace(/^ | $/g, ''),
      text: tidy(tree.attribute(node, 'label') || text),
      selected: tree.has(node, 'selected'),
      disabled: tree.has(node, 'disabled') || (tree.name(group) === 'optgroup' && tree.has(group, 'disabled')),
    };
  });
  if (tree.has(select, 'multiple')) return options;
  const isList = Number.parseInt(tree.attribute(select, 'size') ?? '', 10) > 1;
  const chosen =
    options.findLast((option) => option.selected) ?? (isList ? undefined : options.find((option) => !option.disabled));
  return options.map((option) => ({ ...option, selected: option === chosen }));
}

function initialValue(tree: Tree, node: Node, type: string): string {
  if (type === 'textarea') return rawText(tree, node);
  if (tree.name(node) !== 'input') return tree.attribute(node, 'value') ?? '';
  return inputValue(type, (name) => tree.attribute(node, name));
}

/** The <label>s of each control, and the elements that its `aria-labelledby` names. */
function labelsOf(document: Document, controls: Set<Node>): Map<Node, Node[]> {
  const { tree } = document;
  const labelledBy = (control: Node) =>
    (tree.attribute(control, 'aria-labelledby')?.split(/\s+/) ?? []).flatMap((id) => document.byId(id) || []);
  const labels = new Map([...controls].map((control) => [control, labelledBy(control)]));
  for (const label of tree.find(['label'])) {
    const id = tree.attribute(label, 'for');
    const inside = () => tree.find(CONTROLS, label).find((node) => typeOf(tree, node) !== 'hidden');
    const control = id === undefined ? inside() : document.byId(id);
    labels.get(control ?? 0)?.push(label);
  }
  return labels;
}

function controlOf(tree: Tree, node: Node, labels: string[], inDisabledFieldset: boolean): Control {
  const type = typeOf(tree, node);
  const value = initialValue(tree, node, type);
  const isFaced = tree.name(node) === 'button' && !isUnclosedButton(tree, node);
  const face = isFaced ? lineOf(tree, node) : type === 'submit' ? tidy(value) : '';
  const described = ['alt', 'aria-label', 'placeholder', 'title'].map((name) => tree.attribute(node, name) ?? '');
  return {
    node,
    type,
    name: tree.attribute(node, 'name') ?? '',
    id: tree.attribute(node, 'id') ?? '',
    labels: [face, ...labels, ...described.map(tidy)].filter(Boolean),
    value,
    checked: tree.has(node, 'checked'),
    disabled: inDisabledFieldset || tree.has(node, 'disabled'),
    multiple: tree.has(node, 'multiple'),
    options: type === 'select' ? optionsOf(tree, node) : [],
  };
}

/** Where a page has no <label>, a field goes by the words before it, and a box to tick by the words after it. */
class NearbyWords {
  #before = '';
  #awaiting: Control | undefined;

  text(raw: string): void {
    const text = tidy(raw);
    if (!/[\p{L}\p{N}]/u.test(text)) return;
    const fit = text.length <= 40 ? text : '';
    if (this.#awaiting && fit) this.#awaiting.labels.push(fit);
    this.#before = this.#awaiting ? '' : fit;
    this.#awaiting = undefined;
  }

  control(control: Control): void {
    if (control.type === 'hidden') return;
    const unlabelled = control.labels.length === 0 && !isButton(control);
    this.#awaiting = unlabelled && isTickable(control) ? control : undefined;
    if (unlabelled && !isTickable(control) && this.#before) control.labels.push(this.#before);
    this.#before = '';
  }
}

/** Every <form> of the page, with the controls that it owns, in document order. */
export function controlsByForm(document: Document): Map<Node, Control[]> {
  const { tree } = document;
  const forms = new Map<Node, Control[]>(tree.find(['form']).map((form) => [form, []]));
  if (forms.size === 0) return forms;
  const controls = new Set(tree.find(CONTROLS));
  const labels = labelsOf(document, controls);
  const labelTexts = new Map([...new Set([...labels.values()].flat())].map((label) => [label, lineOf(tree, label)]));
  const nearby = new NearbyWords();
  const around: Node[] = [];
  /** Disabled fieldsets that we are in, less the first legends of those, which stay live. */
  let disabling = 0;
  const liveLegends = new Set<Node>();
  const isDisabling = (node: Node) => tree.name(node) === 'fieldset' && tree.has(node, 'disabled');
  const step = (node: Node) => Number(isDisabling(node)) - Number(liveLegends.has(node));

  const enter = (node: Node) => {
    const name = tree.name(node);
    if (name === '#text' && !labelTexts.has(tree.parent(node)) && !isHidden(tree, tree.parent(node)))
      nearby.text(tree.data(node));
    if (name === 'template') return false;
    if (forms.has(node)) around.push(node);
    if (isDisabling(node)) liveLegends.add(tree.children(node).find((child) => tree.name(child) === 'legend') ?? 0);
    disabling += step(node);
    if (!controls.has(node)) return true;
    const id = tree.attribute(node, 'form');
    const owner = id === undefined ? (tree.openForm.get(node) ?? around.at(-1) ?? 0) : document.byId(id);
    const texts = (labels.get(node) ?? []).map((label) => labelTexts.get(label) ?? '');
    const control = controlOf(tree, node, texts, disabling > 0);
    nearby.control(control);
    forms.get(owner)?.push(control);
    return isUnclosedButton(tree, node);
  };
  tree.walk(tree.root, enter, (node) => {
    if (forms.has(node)) around.pop();
    disabling -= step(node);
  });
  for (const owned of forms.values()) keepLastRadios(owned);
  return forms;
}

function keepLastRadios(controls: Control[]): void {
  const taken = new Set<string>();
  for (const radio of controls.filter(({ type, checked }) => type === 'radio' && checked).reverse()) {
    radio.checked = !taken.has(radio.name);
    taken.add(radio.name);
  }
}
