import { Command } from 'commander';
import type { FormField, PageForm } from '../../scrape/index.js';
import { Table } from '../../tables/index.js';
import { print } from '../shared/output.js';
import { addPageOptions, readPage } from '../shared/page-input.js';
import { examples } from '../shared/program.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';

const FIELD_COLUMNS = ['name', 'type', 'label', 'value', 'state', 'options'];

function fieldRow({ name, type, label, value, checked, disabled, options = [] }: FormField): string[] {
  const state = [checked && 'checked', disabled && 'disabled'].filter(Boolean).join(' ');
  const choices = options.map((option) =>
    option.text === option.value ? option.text : `${option.value}=${option.text}`,
  );
  return [name, type, label, [value].flat().join(' | '), state, choices.join(' | ')];
}

const fieldRows = ({ fields, buttons }: PageForm) => [...fields, ...buttons].map(fieldRow);

/** For people: a heading for each form, over its fields. */
async function show(forms: PageForm[], flags: TableOutputFlags): Promise<void> {
  for (const form of forms) {
    const title = [`form ${form.index}`, form.name || form.id].filter(Boolean).join(' ');
    await print(`${form.index > 0 ? '\n' : ''}${title}: ${form.method} ${form.action}\n`);
    await printTable(new Table(FIELD_COLUMNS, fieldRows(form)), flags);
  }
}

export const command = new Command('forms')
  .description("List a page's forms, with the fields, options and buttons that lookup can use.")
  .argument('[url-or-file]', 'the page; stdin by default');

addPageOptions(withTableOutput(command))
  .addHelpText('after', examples('legwork forms https://intranet.example/staff'))
  .action(async (source: string | undefined, flags: TableOutputFlags) => {
    const forms = (await readPage(command, source)).forms();
    if (forms.length === 0) process.stderr.write('The page has no forms.\n');
    if (flags.format ? flags.format === 'text' : process.stdout.isTTY) return show(forms, flags);
    const rows = forms.flatMap((form) => {
      const fields = fieldRows(form);
      return (fields.length > 0 ? fields : [[]]).map((field) => [form.index, form.method, form.action, ...field]);
    });
    return printTable(new Table(['form', 'method', 'action', ...FIELD_COLUMNS], rows), flags);
  });
