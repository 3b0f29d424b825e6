import { LegworkError } from '../../core/index.js';
import { quote } from './cell.js';

const LISTED = 30;

/** Names that are all different and none empty: `Name`, `Name 2`, `column3`. A name that is in order never changes. */
export function uniqueNames(names: readonly string[]): string[] {
  const given = new Set(names);
  const used = new Set<string>();
  const nextSuffix = new Map<string, number>();
  return names.map((name, index) => {
    const base = name === '' ? `column${index + 1}` : name;
    let unique = base;
    let suffix = nextSuffix.get(base) ?? 2;
    while (used.has(unique) || (unique !== name && given.has(unique))) unique = `${base} ${suffix++}`;
    nextSuffix.set(base, suffix);
    used.add(unique);
    return unique;
  });
}

const withoutCase = (name: string) => name.normalize('NFKC').trim().toLowerCase();
const withoutSpacing = (name: string) => withoutCase(name).replace(/[\s_-]/g, '');

/** The index of a column, or -1: by exact name, then whatever the case, then whatever the spacing. */
export function findNamed(columns: readonly string[], name: string): number {
  if (columns.includes(name)) return columns.indexOf(name);
  for (const fold of [withoutCase, withoutSpacing]) {
    const [match, ...others] = columns.filter((column) => fold(column) === fold(name));
    if (match === undefined) continue;
    if (others.length === 0) return columns.indexOf(match);
    const choices = [match, ...others].map(quote).join(' or ');
    throw new LegworkError('BAD_INPUT', `The column ${quote(name)} could be ${choices}; spell it exactly`);
  }
  return -1;
}

/** As `findNamed`, and failing that by position. */
export function findColumn(columns: readonly string[], wanted: string): number {
  const name = String(wanted);
  const named = findNamed(columns, name);
  if (named >= 0) return named;
  // Where columns are named by numbers, a number that is not among them is a mistake and not a position.
  const isPosition = /^[1-9]\d*$/.test(wanted) && typeof wanted === 'string' && Number(name) <= columns.length;
  return isPosition && !columns.some((column) => /^\d+$/.test(column)) ? Number(name) - 1 : -1;
}

/** As `findColumn`, with an error that lists the real names. `source` names the file. */
export function columnIndex(columns: readonly string[], name: string, source?: string): number {
  const index = findColumn(columns, name);
  if (index >= 0) return index;
  const more = columns.length > LISTED ? ` and ${columns.length - LISTED} more` : '';
  const known =
    columns.length > 0 ? `its columns are ${columns.slice(0, LISTED).map(quote).join(', ')}${more}` : 'it is empty';
  const isUnnamed = source && columns.length > 0 && columns.every((column, at) => column === `column${at + 1}`);
  const hint = isUnnamed ? '; if its first row names them, give --header (the header option)' : '';
  throw new LegworkError('BAD_INPUT', `There is no column ${quote(name)} in ${source ?? 'the table'}; ${known}${hint}`);
}

/** One name or several, as a list. */
export function listOf<T>(value: T | readonly T[] | undefined): readonly T[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value as T];
}

/** Names given as a list, or as one text with commas between them. A column whose own name has a comma wins. */
export function namesIn(names: string | readonly string[] | undefined, columns: readonly string[]): readonly string[] {
  return listOf(names).flatMap((name) =>
    typeof name !== 'string' || findColumn(columns, name) >= 0 ? name : name.split(',').map((part) => part.trim()),
  );
}
