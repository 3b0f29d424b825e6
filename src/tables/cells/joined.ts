import type { Cell, Rows } from './cell.js';
import { findNamed } from './columns.js';

/** The rows of several tables, one after another. Columns are matched by name, and those that a table lacks are gaps. */
export function joinedRows(tables: readonly { columns: readonly string[]; rows: Rows }[]): [string[], Cell[][]] {
  const columns: string[] = [];
  const placesOfTables = tables.map((table) => {
    const places: number[] = [];
    // A column that this table spells exactly is not free for one that it spells otherwise.
    const free = columns.map((name) => (table.columns.includes(name) ? '' : name));
    for (const name of table.columns) {
      const place = columns.includes(name) ? columns.indexOf(name) : findNamed(free, name);
      places.push(place >= 0 && !places.includes(place) ? place : columns.push(name) - 1);
    }
    return places;
  });
  const rows = tables.flatMap((table, at) => {
    const sources = columns.map((_, place) => placesOfTables[at]?.indexOf(place) ?? -1);
    return table.rows.map((row) => sources.map((source) => row[source] ?? null));
  });
  return [columns, rows];
}
