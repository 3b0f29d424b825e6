import { execFileSync } from 'node:child_process';

/** The text of each page of a PDF, as poppler's pdftotext reads it. */
export function pagesOf(file, ...flags) {
  const text = execFileSync('pdftotext', [...flags, file, '-'], { encoding: 'utf8', maxBuffer: 1e8 });
  return text.replace(/\f$/, '').split('\f');
}
