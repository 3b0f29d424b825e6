import type { Document } from '../document.js';
import { controlsFor, type FormValues, givenValues } from '../forms/fill.js';
import { formsOf } from '../forms/form.js';
import { folded, readableLines } from '../text.js';
import { countsIn, isNotice } from './phrases.js';

const linesOf = ({ tree }: Document, plainRows = true) => readableLines(tree, { bareLines: true, plainRows });
const unaccented = (text: string) => folded(text).normalize('NFD').replace(/\p{M}/gu, '');
const wordsIn = (text: string) => unaccented(text).match(/[\p{L}\p{N}]+/gu) ?? [];

/** What was asked, and of which page: the means of telling results from what a site shows on every page. */
export class Question {
  readonly formPage: Document | undefined;
  /** The names or labels of the fields that were given. */
  readonly keys: string[];
  /** Whether words were typed, which results nearly always show, and not only options chosen, which they need not. */
  readonly typed: boolean;
  readonly #words: string[];
  #formLines: Set<string> | undefined;
  readonly #remarks = new WeakMap<Document, string[]>();

  constructor(query: string | FormValues, formPage: Document | undefined) {
    const given = typeof query === 'string' ? [['', query] as const] : givenValues(query);
    const controls = formPage ? formsOf(formPage).flatMap((form) => form.controls) : [];
    const wordsOf = (value: unknown) =>
      [value].flat().flatMap((one) => (/string|number/.test(typeof one) ? wordsIn(String(one)) : []));
    const typesOf = (key: string) => controlsFor(controls, key).map(({ type }) => type);
    const open = given.filter(([key]) => !typesOf(key).includes('password'));
    this.formPage = formPage;
    this.keys = given.map(([key]) => key).filter(Boolean);
    this.#words = open.flatMap(([, value]) => wordsOf(value));
    this.typed =
      open.length === given.length &&
      open.some(
        ([key, value]) =>
          wordsOf(value).length > 0 && typesOf(key).every((type) => /^(text|search|email|tel)$/.test(type)),
      );
  }

  get hasWords(): boolean {
    return this.#words.length > 0;
  }

  /** Whether anything was asked at all, and the page is not only read. */
  get isAsked(): boolean {
    return this.hasWords || this.formPage !== undefined;
  }

  /** Whether a text holds a word that was asked for. */
  isIn(text: string): boolean {
    const searched = this.#words.length > 0 ? unaccented(text) : '';
    return this.#words.some((word) => searched.includes(word));
  }

  /** Whether a word of a text begins with one that was asked for. A letter or two would fit by chance. */
  beginsWordOf(text: string): boolean {
    const telling = this.#words.filter((word) => word.length > 2 || /\p{Lo}/u.test(word));
    return wordsIn(text).some((word) => telling.some((asked) => word.startsWith(asked)));
  }

  /** Whether a text is the words that were asked for and no more. */
  isOnly(text: string): boolean {
    return wordsIn(text).every((word) => this.#words.includes(word));
  }

  /** The lines of an answer that the form's page did not have, or that hold what was asked for. */
  linesOf(answer: Document): string[] {
    return this.#newsAmong(linesOf(answer));
  }

  /** Those lines, without the rows of data: the ones in which an answer may speak of its results. */
  remarksOf(answer: Document): string[] {
    const lines = this.#remarks.get(answer) ?? this.#newsAmong(linesOf(answer, false));
    this.#remarks.set(answer, lines);
    return lines;
  }

  #newsAmong(lines: string[]): string[] {
    this.#formLines ??= new Set(this.formPage && linesOf(this.formPage));
    return lines.filter((line) => !this.#formLines?.has(line) || this.isIn(line));
  }

  /** Whether an answer says that it has so many results, as in "3 matches". */
  isCountedBy(answer: Document, count: number): boolean {
    return this.remarksOf(answer).flatMap(countsIn).includes(count);
  }

  /** Whether an answer says in words that nothing was found. */
  isDeniedBy(answer: Document): boolean {
    return this.remarksOf(answer).some(isNotice);
  }
}
