import {
  messageOf,
  type OptionNames,
  type Warn,
  warnOfUnknownHttpOptions,
  warnOfUnknownOptions,
} from '../../core/index.js';
import { badInput } from '../errors.js';
import { EXTRACT_OPTION_NAMES, type ExtractOptions } from '../extract.js';
import { FORM_OPTION_NAMES } from '../forms/form.js';
import { warnOfUnknownCriteria } from '../links.js';
import { PAGING_OPTION_NAMES, type PagingOptions, pagingLimits } from '../paging/pages.js';
import { isChoice, TABLE_CRITERIA_NAMES, type TableChoice } from '../tables/choose.js';
import { type PageTableOptions, TABLE_OPTION_NAMES } from '../tables/html-table.js';
import type { AskOptions } from './ask.js';

export interface LookupOptions extends AskOptions, PagingOptions, PageTableOptions {
  /** Which table holds the results, as for `page.table`. By default it is found. */
  table?: TableChoice | undefined;
  /** Takes the lines that match in place of a table. Named groups become columns. */
  grep?: RegExp | string | undefined;
  /** Takes cards or list items in place of a table, as `page.extract` does. */
  extract?: ExtractOptions | undefined;
  /** Gives the columns of `page.people` for every layout, data tables too. */
  people?: boolean | undefined;
  /** Opens each person's Link on the same site, and fills their empty fields from it. It implies `people`. */
  details?: boolean | undefined;
  /** Reads every letter of an A to Z index. */
  letters?: boolean | undefined;
  /** Is told, a line at a time, what was taken from each page, what was left, and why. */
  onExplain?: ((line: string) => void) | undefined;
}

const OPTION_NAMES: OptionNames<LookupOptions> = {
  ...FORM_OPTION_NAMES,
  ...PAGING_OPTION_NAMES,
  ...TABLE_OPTION_NAMES,
  login: true,
  table: true,
  grep: true,
  extract: true,
  people: true,
  details: true,
  letters: true,
  onExplain: true,
};
const LOGIN_NAMES: OptionNames<NonNullable<AskOptions['login']>> = { username: true, password: true };

export function patternOf(grep: LookupOptions['grep']): RegExp | undefined {
  try {
    return grep === undefined ? undefined : new RegExp(grep);
  } catch (error) {
    throw badInput(`grep takes a regular expression: ${messageOf(error)}`);
  }
}

/** Refuses a wrong option before anything is sent, and warns of one that is unknown. */
export function checkOptions(options: LookupOptions, onWarning: Warn): void {
  const { table, grep, extract, login, next, people, details, onExplain } = options;
  warnOfUnknownHttpOptions('lookup', options, OPTION_NAMES, onWarning);
  warnOfUnknownOptions("lookup's extract", extract, EXTRACT_OPTION_NAMES, onWarning);
  warnOfUnknownOptions("lookup's login", login, LOGIN_NAMES, onWarning);
  if (!Array.isArray(table)) warnOfUnknownOptions("lookup's table", table, TABLE_CRITERIA_NAMES, onWarning);
  warnOfUnknownCriteria("lookup's next", next, onWarning);
  patternOf(grep);
  pagingLimits(options);
  if ((people || details) && (isChoice(table) || grep !== undefined || extract)) {
    throw badInput(
      `${people ? 'people' : 'details'} finds the people by itself, so it cannot go with table, grep or extract`,
    );
  }
  for (const name of people || details ? (['links', 'headerRows', 'lineBreak'] as const) : []) {
    if (options[name] !== undefined) onWarning(`${name} is for a table's own columns, so it is ignored for people`);
  }
  if (onExplain !== undefined && typeof onExplain !== 'function') throw badInput('onExplain takes a function');
}
