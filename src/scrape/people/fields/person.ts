import { Table } from '../../../tables/index.js';
import { COLUMNS } from '../../words/labels.js';
import { digitsOf } from '../words/phones.js';

const SEPARATOR = '; ';
/** A page whose every entry has labels of its own would give a table that grows with the square of its size. */
const MOST_COLUMNS = 300;

function isSameValue(column: string, one: string, other: string): boolean {
  if (column !== 'Phone') return one === other || one.toLowerCase() === other.toLowerCase();
  // A link often has the country code that the text leaves out.
  const [shorter = '', longer = ''] = [one, other]
    .map((phone) => digitsOf(phone).replace(/^0+/, ''))
    .sort((a, b) => a.length - b.length);
  return shorter === longer || (shorter.length >= 7 && longer.includes(shorter));
}

/** The fields of one person, each of which may have several values. */
export class Person {
  /** Each column's values, as its cell holds them. */
  readonly fields = new Map<string, string>();

  values(column: string): string[] {
    const text = this.fields.get(column);
    return text === undefined ? [] : text.includes(SEPARATOR) ? text.split(SEPARATOR) : [text];
  }

  add(column: string, value: string): void {
    if (!value) return;
    const text = this.fields.get(column);
    if (text === undefined) this.fields.set(column, value);
    else if (text !== value && !this.values(column).some((known) => isSameValue(column, known, value)))
      this.fields.set(column, text + SEPARATOR + value);
  }

  remove(column: string, value: string): void {
    const others = this.values(column).filter((known) => known !== value);
    if (others.length > 0) this.fields.set(column, others.join(SEPARATOR));
    else this.fields.delete(column);
  }

  has(column: string): boolean {
    return this.fields.has(column);
  }

  /** Sets a field that is still empty. */
  fill(column: string, value: string | undefined): void {
    if (value && !this.has(column)) this.fields.set(column, value);
  }

  fillFrom(other: Person): void {
    for (const [column, text] of other.fields) this.fill(column, text);
  }

  text(column: string): string {
    return this.fields.get(column) ?? '';
  }
}

/** Takes out the fields whose labels come after the most that a table holds, and gives those labels. */
export function dropExcessLabels(people: Person[]): string[] {
  const kept = new Set<string>(COLUMNS);
  const dropped = new Set<string>();
  for (const { fields } of people) {
    for (const label of fields.keys()) {
      if (kept.size < MOST_COLUMNS) kept.add(label);
      else if (!kept.has(label) && fields.delete(label)) dropped.add(label);
    }
  }
  return [...dropped];
}

/** A row for each person. Labels that differ only in case share a column. */
export function tableOf(people: Person[]): Table {
  const columns: string[] = [...COLUMNS];
  const placeOf = new Map(columns.map((column, at) => [column, at]));
  const byLowerCase = new Map(columns.map((column, at) => [column.toLowerCase(), at]));
  for (const { fields } of people) {
    for (const column of fields.keys()) {
      if (placeOf.has(column)) continue;
      const place = byLowerCase.get(column.toLowerCase()) ?? columns.push(column) - 1;
      placeOf.set(column, place);
      byLowerCase.set(column.toLowerCase(), place);
    }
  }
  const rows = people.map((person) => {
    const row: string[] = new Array(columns.length).fill('');
    for (const column of person.fields.keys()) row[placeOf.get(column) ?? 0] ||= person.text(column);
    return row;
  });
  return new Table(columns, rows);
}
