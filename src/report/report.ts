import { extname } from 'node:path';
import { pickOptions, replaceFile, type Warn, warn, warnOfUnknownOptions } from '../core/index.js';
import type { Content } from './content/blocks.js';
import { blocksOf, type CheckedPart, checkedParts, type ReportPart } from './content/parts.js';
import { htmlPage } from './html.js';
import { checkOptions, REPORT_OPTIONS, type ReportOptions, refuse } from './options.js';
import { pdfDocument } from './pdf/document.js';

/**
 * Text, charts, pictures and tables that are ready to be written as one document, as `report` returns them.
 * @example await report(['# Votes', barChart({ Perl: 45, Tcl: 10 })]).save('votes.pdf')
 */
export class Report {
  readonly #parts: CheckedPart[];
  readonly #options: ReportOptions;
  readonly #warn: Warn;

  constructor(parts: readonly ReportPart[], options: ReportOptions = {}) {
    checkOptions(options);
    warnOfUnknownOptions('new Report', options, REPORT_OPTIONS);
    const said = new Set<string>();
    this.#warn = (message) => {
      if (!said.has(message)) (options.onWarning ?? warn)(message);
      said.add(message);
    };
    this.#options = { ...options };
    this.#parts = checkedParts(parts, this.#warn);
  }

  /** One HTML page that holds its own pictures and styles, and has no script. */
  async html(): Promise<string> {
    return htmlPage(await this.#content());
  }

  /** The bytes of a PDF with selectable text, page numbers, and the headings of a table on each of its pages. */
  async pdf(): Promise<Buffer> {
    return pdfDocument(await this.#content(), this.#options, this.#warn);
  }

  /** Writes the report atomically, as the HTML or PDF that the file's name or `format` asks for. */
  async save(file: string, options: { format?: 'html' | 'pdf' | undefined } = {}): Promise<void> {
    warnOfUnknownOptions('report.save', options, { format: true }, this.#warn);
    if (typeof file !== 'string' || file === '') throw refuse('Name the file to save the report in, such as week.pdf');
    const format = options.format ?? extname(file).slice(1).toLowerCase().replace(/^htm$/, 'html');
    if (format !== 'html' && format !== 'pdf') {
      throw refuse(`Cannot save a report as "${format}"; end ${file} in .html or .pdf`);
    }
    await replaceFile(file, await this[format]());
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { title } = this.#options;
    const kinds = this.#parts.map(({ kind }) => kind).join(', ');
    return `Report${title ? ` ${JSON.stringify(title)}` : ''} (${kinds}); save it as .html or .pdf`;
  }

  async #content(): Promise<Content> {
    const { title, subtitle } = this.#options;
    return { title, subtitle, blocks: await blocksOf(this.#parts, this.#warn) };
  }
}

/**
 * Joins Markdown, charts, pictures and tables into one document, to save as self-contained HTML or as a PDF.
 * @example await report(['# Staff', barChart(staff.tally('Department')), staff], { title: 'This week' }).save('week.pdf')
 */
export function report(parts: readonly ReportPart[], options: ReportOptions = {}): Report {
  checkOptions(options);
  warnOfUnknownOptions('report', options, REPORT_OPTIONS);
  return new Report(parts, pickOptions(options, REPORT_OPTIONS));
}
