export type { TableTextOptions } from './aligned.js';
export { type Cell, cellText } from './cell.js';
export { formatBatches, TABLE_FORMATS, type TableFormat, type TableFormatOptions } from './formats.js';
export type { NumberOptions } from './number-column.js';
export type { PivotOptions } from './pivot.js';
export { type SortKey, Table, type TableRecord } from './table.js';
export type { TallyOptions } from './tally.js';
export { cutToWidth, displayWidth } from './width.js';
