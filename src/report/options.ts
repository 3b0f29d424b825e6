import { LegworkError, type OptionNames, type Warn } from '../core/index.js';

/** How a report looks. Every option may be left out. */
export interface ReportOptions {
  /** The heading at the top, the name of the document, and the foot of each page of a PDF. */
  title?: string | undefined;
  /** A smaller line under the title, such as the period or the source. */
  subtitle?: string | undefined;
  /** The size of a PDF's pages; `a4` by default. */
  paper?: 'a4' | 'letter' | undefined;
  /** Turns a PDF's pages on their side, as suits wide tables. */
  landscape?: boolean | undefined;
  /** Told when something is left out or shown in another way than it was given, or a font lacks a character. */
  onWarning?: Warn | undefined;
}

export const REPORT_OPTIONS: OptionNames<ReportOptions> = {
  title: true,
  subtitle: true,
  paper: true,
  landscape: true,
  onWarning: true,
};

export const refuse = (message: string) => new LegworkError('BAD_INPUT', message);

export function checkOptions(options: ReportOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw refuse("A report's options must be an object, such as { title: 'This week' }");
  }
  const types = { title: 'string', subtitle: 'string', landscape: 'boolean', onWarning: 'function' };
  for (const [name, type] of Object.entries(types)) {
    const value = options[name as keyof ReportOptions];
    if (value !== undefined && typeof value !== type) throw refuse(`A report's ${name} must be a ${type}`);
  }
  const { paper = 'a4' } = options;
  if (paper !== 'a4' && paper !== 'letter') throw refuse(`paper must be "a4" or "letter", not "${String(paper)}"`);
}
