import type { HttpUpload } from '../../http/index.js';
import { badInput, listed, quoted } from '../errors.js';
import { folded } from '../text.js';
import { type Control, isButton, isSubmitter, isTickable } from './controls.js';
import { onOneLine } from './input-value.js';

type One = string | number | boolean | HttpUpload | Blob;

/** Text, an option's value or text, true or false for a box, or a file. An array gives several; null gives none. */
export type FormValue = One | readonly One[] | null | undefined;

/** Values under the name, id or label of their fields. */
export type FormValues = Readonly<Record<string, FormValue>> | ReadonlyMap<string, FormValue>;

/** A control as the caller left it. */
export interface Filled extends Control {
  files: (HttpUpload | Blob)[];
}

const YES = /^(true|on|yes|1)$/i;
const NO = /^(false|off|no|0|)$/i;

/** The pairs that say something: `undefined` leaves a field as it is. */
export function givenValues(values: FormValues): [string, FormValue][] {
  if (typeof values !== 'object' || values === null || Array.isArray(values)) {
    throw badInput("The fields must be an object such as { name: 'Firefly' }");
  }
  return (Symbol.iterator in values ? [...values] : Object.entries(values)).filter(([, value]) => value !== undefined);
}

/** A label without the colon or the star for "required" that follows it. */
const bare = (label: string) => folded(label).replace(/[ :*]{1,6}$/, '');

export const isLabelled = (control: Control, text: string) =>
  control.labels.some((label) => bare(label) === bare(text));

/** The controls that a key means: by name, else id, else label, else name in another case. */
export function controlsFor<C extends Control>(controls: C[], key: string): C[] {
  const named = controls.filter((control) => control.name && (isSubmitter(control) || !isButton(control)));
  const tests = [
    (control: C) => control.name === key,
    (control: C) => control.id === key,
    (control: C) => !isButton(control) && isLabelled(control, key),
    (control: C) => folded(control.name).replace(/\[\]$/, '') === folded(key),
  ];
  return tests.map((test) => named.filter(test)).find((found) => found.length > 0 && key !== '') ?? [];
}

/** The names that can be filled in, each with its label, for a message. */
export function fieldNames(controls: Control[]): string {
  const fields = controls.filter((control) => control.name && !isButton(control));
  const names = [...fields.filter(({ type }) => type !== 'hidden'), ...fields.filter(({ type }) => type === 'hidden')];
  return listed(
    names.map((control) => {
      const [label] = isTickable(control) ? [] : control.labels;
      return label && bare(label) !== folded(control.name) ? `${control.name} (${quoted(label)})` : control.name;
    }),
  );
}

function textOf(key: string, value: One): string {
  if (typeof value !== 'object') return String(value);
  throw badInput(`The field ${quoted(key)} takes text, not a file or an object`);
}

interface Choice {
  value: string;
  disabled: boolean;
}

function findChoice<C extends Choice>(choices: C[], text: string, textsOf: (choice: C) => string[]): C | undefined {
  const tests = [
    (choice: C) => choice.value === text,
    (choice: C) => textsOf(choice).includes(text),
    (choice: C) => [...textsOf(choice), choice.value].some((shown) => folded(shown) === folded(text)),
  ];
  return tests.map((test) => choices.find((choice) => !choice.disabled && test(choice))).find(Boolean);
}

function noSuchOption<C extends Choice>(key: string, text: string, choices: C[], textsOf: (choice: C) => string[]) {
  const real = choices
    .filter((choice) => !choice.disabled)
    .map((choice) => {
      const [shown] = textsOf(choice);
      return shown && shown !== choice.value ? `${quoted(choice.value)} (${quoted(shown)})` : quoted(choice.value);
    });
  return badInput(`The field ${quoted(key)} has no option ${quoted(text)} to choose; its options are ${listed(real)}`);
}

function select(key: string, control: Filled, values: One[]): void {
  if (values.length > 1 && !control.multiple) throw badInput(`The field ${quoted(key)} takes only one option`);
  const textsOf = (option: Filled['options'][number]) => [option.text];
  const chosen = values.map((value) => {
    const option = findChoice(control.options, textOf(key, value), textsOf);
    if (!option) throw noSuchOption(key, String(value), control.options, textsOf);
    return option;
  });
  control.options = control.options.map((option) => ({ ...option, selected: chosen.includes(option) }));
}

/** Ticks the boxes that `values` name and clears the rest. Returns the values that name none. */
function tick(key: string, boxes: Filled[], values: One[], form: Filled[]): One[] {
  const chosen = new Set<Filled>();
  const [only] = boxes.length === 1 ? boxes : [];
  const rest = values.filter((value) => {
    const text = textOf(key, value);
    const box = findChoice(boxes, text, ({ labels }) => labels) ?? (YES.test(text) ? only : undefined);
    if (box && !(only && value === false)) chosen.add(box);
    return !box && !(only ? NO.test(text) : value === false || value === '');
  });
  const radios = [...chosen].filter(({ type }) => type === 'radio');
  if (radios.length > 1) throw badInput(`The field ${quoted(key)} takes only one option`);
  const rivals = form.filter(({ type, name }) => type === 'radio' && name === radios[0]?.name);
  for (const box of [...boxes, ...rivals]) box.checked = chosen.has(box);
  return rest;
}

function attach(key: string, control: Filled, values: One[]): void {
  if (values.length > 1 && !control.multiple) throw badInput(`The field ${quoted(key)} takes only one file`);
  control.files = values.map((value) => {
    if (typeof value === 'object' && (value instanceof Blob || 'file' in value || 'data' in value)) return value;
    // A server that turns a text field into a file field must not get the file that the text happens to name.
    throw badInput(`The field ${quoted(key)} takes a file: name it as { file: PATH }, or with --file FIELD=PATH`);
  });
}

function put(key: string, control: Filled, values: One[]): void {
  if (control.type === 'select') select(key, control, values);
  else if (control.type === 'file') attach(key, control, values);
  else {
    const text = textOf(key, values[0] ?? '');
    control.value = control.type === 'textarea' || control.type === 'hidden' ? text : onOneLine(text);
  }
}

/** Controls that share a name take a value each, in order. Hidden ones among visible ones keep theirs. */
function fillGroup(key: string, group: Filled[], value: FormValue, form: Filled[]): void {
  const live = group.filter((control) => !control.disabled);
  if (live.length === 0) throw badInput(`The field ${quoted(key)} is disabled, so a browser would not send it`);
  const boxes = live.filter(isTickable);
  const visible = live.filter((control) => !isTickable(control) && control.type !== 'hidden');
  const slots = boxes.length + visible.length > 0 ? visible : live;
  let values = [value].flat().filter((one) => one !== null && one !== undefined);
  if (boxes.length > 0) {
    values = tick(key, boxes, values, form);
    if (values.length === 0) return;
    if (slots.length === 0) throw noSuchOption(key, String(values[0]), boxes, ({ labels }) => labels);
  }
  for (const [index, slot] of slots.entries()) {
    if (index > 0 && values.length === 0) return;
    const takesAll = slot.type === 'select' || slot.type === 'file' ? slot.multiple || slots.length === 1 : false;
    put(key, slot, values.splice(0, takesAll ? Infinity : 1));
  }
  if (values.length > 0) {
    throw badInput(
      `The field ${quoted(key)} has room for ${slots.length} of the ${slots.length + values.length} values`,
    );
  }
}

/** Copies of the controls with the caller's values in them, and the submit button that a value named, if one did. */
export function fill(controls: Control[], values: FormValues): { filled: Filled[]; pressed: Filled | undefined } {
  const filled = controls.map((control): Filled => ({ ...control, files: [] }));
  let pressed: Filled | undefined;
  for (const [key, value] of givenValues(values)) {
    const found = controlsFor(filled, key);
    const group = found.filter((control) => !isButton(control));
    const names = [...new Set(group.map(({ name }) => name))];
    if (found.length === 0)
      throw badInput(`The form has no field ${quoted(key)}; its fields are ${fieldNames(controls)}`);
    if (names.length > 1) throw badInput(`${quoted(key)} could be any of the fields ${listed(names)}; give its name`);
    if (group.length > 0) fillGroup(key, group, value, filled);
    else {
      pressed = findChoice(found, String(value), ({ labels }) => labels) ?? (value === true ? found[0] : undefined);
      if (!pressed) throw noSuchOption(key, String(value), found, ({ labels }) => labels);
    }
  }
  return { filled, pressed };
}
