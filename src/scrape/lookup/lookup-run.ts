import type { Warn } from '../../core/index.js';
import type { Document } from '../document.js';
import type { LookupOptions } from './options.js';
import type { Question } from './question.js';
import type { PageRows } from './results/results.js';

/** One lookup under way: what was asked and how, and the way to tell its caller what happens. */
export class LookupRun {
  readonly question: Question;
  readonly options: LookupOptions;
  readonly #onWarning: Warn;
  readonly #warned = new Set<string>();

  constructor(question: Question, options: LookupOptions, onWarning: Warn) {
    this.question = question;
    this.#onWarning = onWarning;
    this.options = { ...options, onWarning: (warning) => this.warn(warning) };
  }

  /** Gives each warning once, however many pages earn it. */
  warn(warning: string): void {
    if (this.#warned.has(warning)) return;
    this.#warned.add(warning);
    this.#onWarning(warning);
  }

  explain(line: string): void {
    this.options.onExplain?.(line);
  }

  /** Passes on what was said of a page whose rows are taken. `place` says which of the directory's pages it is. */
  report(page: Document, { warnings, explain }: PageRows, place = 'first page'): void {
    this.explain(`${page.name}, ${place}:`);
    for (const line of this.options.onExplain ? explain() : []) this.explain(`  ${line}`);
    for (const warning of warnings) this.warn(warning);
  }
}
