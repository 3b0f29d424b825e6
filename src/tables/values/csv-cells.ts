// The conventions that the CSV writer and reader share, so that the one undoes exactly what the other did.
import { readingsOf } from './numbers/number-text.js';

// Apostrophes already in front count too: only then can the reader tell ours from the cell's own.
const FORMULA = /^'*(?:[\t\r]|\s*[-=+@＝＋－＠])/;
const SIGNED_NUMBER = /^'*[-+](?=[.,]?\d)[\d.,]+(?:[eE][-+]?\d+|%)?$/;

const isFormula = (text: string) => FORMULA.test(text) && !SIGNED_NUMBER.test(text);

/** Puts an apostrophe before text that a spreadsheet would run. */
export function neutralise(text: string): string {
  return isFormula(text) ? `'${text}` : text;
}

/** Undoes `neutralise`. */
export function restore(text: string): string {
  return text.charCodeAt(0) === 0x27 && isFormula(text) ? text.slice(1) : text;
}

/** Quotes keep the reader from trimming a cell, and from taking any character in it for the separator. */
export const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

const DATE_OR_TIME = /^(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}(?:[T ].*)?|\d{4}-\d\d|\d{1,2}:\d\d(?::\d\d)?)$/;
const ADDRESS = /^(?:\d{1,3}(?:\.\d{1,3}){3}|[\w.+-]+@[\w.-]+|https?:\/\/\S+)$/;

/** What a cell looks like. Column names are mostly `text`. */
export function kindOf(text: string): 'number' | 'date' | 'address' | 'text' {
  return readingsOf(text) ? 'number' : DATE_OR_TIME.test(text) ? 'date' : ADDRESS.test(text) ? 'address' : 'text';
}
