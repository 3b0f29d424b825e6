import { extname } from 'node:path';
import { LegworkError } from '../../core/index.js';
import type { TableFormat } from '../write/formats.js';

export type FileFormat = TableFormat | 'xlsx';

const FORMAT_OF_EXTENSION: Record<string, FileFormat> = {
  '.csv': 'csv',
  '.tsv': 'tsv',
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.md': 'markdown',
  '.txt': 'text',
  '.html': 'html',
  '.htm': 'html',
  '.xlsx': 'xlsx',
};

/** The format that the ending of a file's name stands for. */
export function formatOfFile(file: string): FileFormat {
  const format = FORMAT_OF_EXTENSION[extname(file).toLowerCase()];
  if (format) return format;
  const endings = Object.keys(FORMAT_OF_EXTENSION).join(', ');
  throw new LegworkError('BAD_INPUT', `Cannot tell the format of ${file}; end it in ${endings}, or give a format`);
}
