import { LegworkError } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import type { ColumnKind } from '../dialects/dialect.js';

/** Written so that the number prints as the same text: no `+`, no leading zero, no exponent. */
const PLAIN_NUMBER = /^(?!-0(?:\.0*)?$)-?(?:0|[1-9]\d*)(\.\d+)?$/;

const kindOfWhole = (value: bigint) => (BigInt.asIntN(64, value) === value ? 'integer' : 'decimal');

function kindOf(cell: NonNullable<Cell>, detectNumbers: boolean): ColumnKind {
  if (typeof cell === 'number') return Number.isSafeInteger(cell) ? 'integer' : 'float';
  if (typeof cell === 'bigint') return kindOfWhole(cell);
  if (typeof cell !== 'string') return typeof cell === 'boolean' ? 'boolean' : 'bytes';
  const number = detectNumbers && cell.length < 1000 && PLAIN_NUMBER.exec(cell);
  if (!number) return 'text';
  if (!number[1]) return kindOfWhole(BigInt(cell));
  return String(Number(cell)) === cell ? 'float' : 'decimal';
}

/** The narrowest kind of column that holds every cell without changing it. */
export function columnKind(name: string, cells: Cell[], detectNumbers = false): ColumnKind {
  const kinds = new Set<ColumnKind>();
  let beyondDouble = false;
  for (const cell of cells) {
    if (cell === null || cell === '') continue;
    const kind = kindOf(cell, detectNumbers);
    kinds.add(kind);
    beyondDouble ||= kind === 'integer' && !Number.isSafeInteger(Number(cell));
  }
  if (kinds.size <= 1) return [...kinds][0] ?? 'text';
  if (kinds.has('bytes')) {
    throw new LegworkError('BAD_INPUT', `Column "${name}" mixes bytes with other values; make them all of one kind`);
  }
  if (kinds.has('text') || kinds.has('boolean')) return 'text';
  return kinds.has('decimal') || beyondDouble ? 'decimal' : 'float';
}
