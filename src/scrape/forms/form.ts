import type { HttpRequest } from '../../http/index.js';
import { isWebAddress } from '../address.js';
import type { Document } from '../document.js';
import { badInput, listed, quoted } from '../errors.js';
import type { Node } from '../html/tree.js';
import { isUndisplayed } from '../text.js';
import { type Control, controlsByForm, isButton, isSubmitter, isTickable } from './controls.js';
import { controlsFor, type FormValues, fieldNames, fill, givenValues, isLabelled } from './fill.js';
import { requestOf, targetOf } from './submission.js';

/** A field or button of a form, as the page opens. Each checkbox and radio button is one field. */
export interface FormField {
  name: string;
  /** An input's type, such as `text`, `hidden` or `submit`, or `select` or `textarea`. */
  type: string;
  id: string;
  label: string;
  /** A list for a multiple select. A password's is never shown. */
  value: string | string[];
  disabled: boolean;
  checked?: boolean;
  options?: { value: string; text: string; selected: boolean; disabled: boolean }[];
}

/** A form of a page, as `page.forms()` describes it. */
export interface PageForm {
  /** Its place among the page's forms, from 0. */
  index: number;
  name: string;
  id: string;
  method: string;
  action: string;
  enctype: string;
  fields: FormField[];
  /** The buttons that submit it. */
  buttons: FormField[];
}

export interface FormOptions {
  /** An index, name, id or CSS selector, or one of `page.forms()`. By default, the form that has the given fields. */
  form?: number | string | PageForm | undefined;
  /** A submit button's text, value, name, id, `name=value` or index; false for none. By default the first. */
  button?: string | number | false | undefined;
}

/** One <form> with its controls. */
export interface Form {
  index: number;
  node: Node;
  controls: Control[];
}

export function formsOf(document: Document): Form[] {
  return [...controlsByForm(document)].map(([node, controls], index) => ({ index, node, controls }));
}

function describeField(control: Control): FormField {
  const { name, type, id, disabled, options } = control;
  const field = {
    name,
    type,
    id,
    label: control.labels[0] ?? '',
    value: type === 'password' ? '' : control.value,
    disabled,
  };
  if (isTickable(control)) return { ...field, checked: control.checked };
  if (type !== 'select') return field;
  const chosen = options.filter((option) => option.selected).map((option) => option.value);
  return { ...field, value: control.multiple ? chosen : (chosen[0] ?? ''), options: structuredClone(options) };
}

export function describeForm(document: Document, { index, node, controls }: Form): PageForm {
  return {
    index,
    name: document.tree.attribute(node, 'name') ?? '',
    id: document.tree.attribute(node, 'id') ?? '',
    ...targetOf(document, node),
    fields: controls.filter((control) => control.name && !isButton(control)).map(describeField),
    buttons: controls.filter(isSubmitter).map(describeField),
  };
}

const isPassword = ({ type }: Control) => type === 'password';

/** Whether a form asks for a password, where a reader can see it. */
export function isLoginForm({ tree }: Document, form: Form): boolean {
  const isShown = ({ node }: Control) =>
    !tree.closest(node, (at) => tree.name(at) !== 'body' && isUndisplayed(tree, at));
  return form.controls.some((control) => isPassword(control) && isShown(control));
}

/** Whether `values` hold a password for this form. */
export function givesPassword(form: Form, values: FormValues): boolean {
  return givenValues(values).some(([key]) => controlsFor(form.controls, key).some(isPassword));
}

/** The forms that have every given field, best first: exact names, visible fields, and no password left empty. */
export function formsWith(forms: Form[], values: FormValues): Form[] {
  const keys = givenValues(values).map(([key]) => key);
  const merit = (form: Form) => {
    const found = keys.map((key) => controlsFor(form.controls, key));
    const open = found.filter((group) => group.some(({ type, disabled }) => type !== 'hidden' && !disabled));
    const exact = found.filter((group, at) => group[0]?.name === keys[at]);
    const lacksPassword = keys.length > 0 && form.controls.some(isPassword) && !givesPassword(form, values);
    return 2 * open.length + exact.length - (lacksPassword ? 3 * keys.length : 0);
  };
  return forms
    .filter((form) => keys.every((key) => controlsFor(form.controls, key).length > 0))
    .sort((a, b) => merit(b) - merit(a));
}

function summary(document: Document, forms: Form[]): string {
  const lines = forms.map((form) => {
    const { name, id } = describeForm(document, form);
    return `${form.index}${name || id ? ` ${quoted(name || id)}` : ''} with ${fieldNames(form.controls)}`;
  });
  return listed(lines, '; ');
}

function namedForms(document: Document, forms: Form[], choice: NonNullable<FormOptions['form']>): Form[] {
  if (typeof choice !== 'string') {
    return forms.filter((form) => form === forms.at(typeof choice === 'number' ? choice : choice.index));
  }
  const named = forms.filter(({ node }) => ['name', 'id'].some((key) => document.tree.attribute(node, key) === choice));
  if (named.length > 0) return named;
  const selected = new Set(document.selectors.trySelect(choice));
  return forms.filter(({ node }) => selected.has(node));
}

function buttonsFor(controls: Control[], choice: string | number): Control[] {
  const buttons = controls.filter(isSubmitter);
  if (typeof choice === 'number') return buttons.filter((button) => button === buttons.at(choice));
  const tests = [
    ({ name, value }: Control) => value === choice || `${name}=${value}` === choice,
    ({ name, id }: Control) => name === choice || id === choice || `#${id}` === choice,
    (button: Control) => isLabelled(button, choice),
  ];
  return tests.map((test) => buttons.filter(test)).find((found) => found.length > 0) ?? [];
}

/** The form that the options name, or else the one that has the fields and the button. */
export function chooseForm(document: Document, forms: Form[], values: FormValues, options: FormOptions): Form {
  const { form: choice, button } = options;
  if (forms.length === 0) throw badInput(`There is no form in ${document.name}`);
  const named = choice === undefined ? forms : namedForms(document, forms, choice);
  const fitting = formsWith(named, values);
  const withButton = fitting.find((form) => typeof button === 'string' && buttonsFor(form.controls, button).length > 0);
  // With one candidate, filling it in gives the more exact error.
  const form = withButton ?? fitting[0] ?? (named.length === 1 ? named[0] : undefined);
  if (form) return form;
  const keys = givenValues(values).map(([key]) => quoted(key));
  const wanted =
    named.length > 0
      ? `with ${listed(keys, ' and ')}`
      : typeof choice === 'object'
        ? choice.index
        : JSON.stringify(choice);
  throw badInput(`There is no form ${wanted} in ${document.name}; its forms are ${summary(document, forms)}`);
}

function chooseButton(controls: Control[], choice: FormOptions['button']): Control | undefined {
  const live = controls.filter((control) => isSubmitter(control) && !control.disabled);
  if (choice === undefined || choice === false) return choice === undefined ? live[0] : undefined;
  const found = buttonsFor(controls, choice).filter((button) => live.includes(button));
  const sent = ({ name, value }: Control) => `${name}=${value}`;
  // Twins that send the same, as above and below a long form, are one button.
  if (found[0] && new Set(found.map(sent)).size === 1) return found[0];
  const real = live.map((button) =>
    [quoted(button.labels[0] ?? ''), button.name && `(${sent(button)})`].join(' ').trim(),
  );
  const fault = found.length > 0 ? 'more than one button' : 'no button that can be pressed as';
  throw badInput(`The form has ${fault} ${JSON.stringify(choice)}; its buttons are ${listed(real)}`);
}

/** The request that filling in a form and pressing its button makes. */
export function formRequest(
  document: Document,
  form: Form,
  values: FormValues,
  button: FormOptions['button'],
): HttpRequest {
  const { filled, pressed } = fill(form.controls, values);
  const submitter = button === undefined && pressed ? pressed : chooseButton(filled, button);
  const { action, method } = targetOf(document, form.node, submitter);
  const where = `The form in ${document.name}`;
  if (method === 'DIALOG' || /^javascript:/i.test(action)) {
    throw badInput(`${where} needs JavaScript, which Legwork does not run; find the request that a browser makes`);
  }
  if (!URL.canParse(action) && !document.url) {
    throw badInput(`${where} has no full address to go to; say where the page came from with the url option (--url)`);
  }
  if (!isWebAddress(action)) throw badInput(`${where} goes to ${quoted(action)}; only http and https can be sent to`);
  return requestOf(document, form.node, filled, submitter);
}
