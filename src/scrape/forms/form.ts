import type { OptionNames } from '../../core/index.js';
import type { HttpRequest } from '../../http/index.js';
import { isWebAddress } from '../address.js';
import type { Document } from '../document.js';
import { badInput, listed, quoted } from '../errors.js';
import type { Node } from '../html/tree.js';
import { isUndisplayed } from '../text.js';
import { type Control, controlsByForm, isButton, isSubmitter, isTickable } from './controls.js';
import { controlsFor, type Filled, type FormValues, fieldNames, fill, givenValues, isLabelled } from './fill.js';
import {
  buttonMeantFor,
  EVENT_TARGET,
  type PostBack,
  postBackButtons,
  postBackOf,
  takesPostBacks,
} from './postback.js';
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
  /** The buttons that submit it, and after them any ASP.NET links that do, with the type `postback`. */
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

export const FORM_OPTION_NAMES: OptionNames<FormOptions> = { form: true, button: true };

export function formsOf(document: Document): Form[] {
  return [...controlsByForm(document)].map(([node, controls], index) => ({ index, node, controls }));
}

/** All that submits a form: its buttons first, so that an index means the same with or without WebForms' links. */
function buttonsOf(document: Document, { controls }: Pick<Form, 'controls'>): Control[] {
  return [...controls.filter(isSubmitter), ...postBackButtons(document, controls)];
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
    buttons: buttonsOf(document, { controls }).map(describeField),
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

function buttonsFor(buttons: Control[], choice: string | number): Control[] {
  const real = buttons.filter(isSubmitter);
  if (typeof choice === 'number') return buttons.filter((button) => button === (real.at(choice) ?? buttons.at(choice)));
  const tests = [
    ({ name, value }: Control) => value === choice || `${name}=${value}` === choice,
    ({ name, id }: Control) => name === choice || id === choice || `#${id}` === choice,
    (button: Control) => isLabelled(button, choice),
  ];
  const matches = [real, buttons].flatMap((among) => tests.map((test) => among.filter(test)));
  return matches.find((found) => found.length > 0) ?? [];
}

/** The form that the options name, or else the one that has the fields and the button. */
export function chooseForm(document: Document, forms: Form[], values: FormValues, options: FormOptions): Form {
  const { form: choice, button } = options;
  if (forms.length === 0) throw badInput(`There is no form in ${document.name}`);
  const named = choice === undefined ? forms : namedForms(document, forms, choice);
  const fitting = formsWith(named, values);
  const withButton = fitting.find(
    (form) => typeof button === 'string' && buttonsFor(buttonsOf(document, form), button).length > 0,
  );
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

/** The button that a WebForms page means for these values, unless they name its event themselves. */
export function webFormsButton(document: Document, form: Form, values: FormValues): Control | undefined {
  if (!takesPostBacks(form.controls)) return undefined;
  const given = givenValues(values).flatMap(([key]) => controlsFor(form.controls, key));
  if (given.some(({ name }) => name === EVENT_TARGET)) return undefined;
  return buttonMeantFor(document, given[0]?.node ?? form.node, buttonsOf(document, form));
}

function chooseButton(buttons: Control[], choice: string | number): Control {
  const live = buttons.filter(({ disabled }) => !disabled);
  const found = buttonsFor(buttons, choice).filter((button) => live.includes(button));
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
  const usual = () =>
    pressed ?? webFormsButton(document, form, values) ?? filled.find((one) => isSubmitter(one) && !one.disabled);
  if (button === false) return checkedRequest(document, form, filled);
  const submitter = button === undefined ? usual() : chooseButton(buttonsOf(document, form), button);
  return checkedRequest(document, form, filled, submitter, submitter && postBackOf(document.tree, submitter.node));
}

/** The request that a WebForms link makes, or undefined if the page has no form for it. */
export function postBackRequest(document: Document, postBack: PostBack | undefined): HttpRequest | undefined {
  const form = postBack?.target ? formsOf(document).find(({ controls }) => takesPostBacks(controls)) : undefined;
  return form && checkedRequest(document, form, fill(form.controls, {}).filled, undefined, postBack);
}

function checkedRequest(
  document: Document,
  form: Form,
  filled: Filled[],
  submitter?: Control,
  postBack?: PostBack,
): HttpRequest {
  const { action, method } = targetOf(document, form.node, submitter, postBack);
  const where = `The form in ${document.name}`;
  if (method === 'DIALOG' || /^javascript:/i.test(action)) {
    throw badInput(`${where} needs JavaScript, which Legwork does not run; find the request that a browser makes`);
  }
  if (!URL.canParse(action) && !document.url) {
    throw badInput(`${where} has no full address to go to; say where the page came from with the url option (--url)`);
  }
  if (!isWebAddress(action)) throw badInput(`${where} goes to ${quoted(action)}; only http and https can be sent to`);
  return requestOf(document, form.node, filled, submitter, postBack);
}
