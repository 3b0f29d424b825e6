import { anyOf } from '../../words/word-list.js';

const NUMBER =
  /(?:\(?\+\s?|\()?\d(?:[ .\-–‐‑/]{0,3}\(?\d\)?){4,18}(?:,? ?(?:ext(?:ension|n)?|x|poste|int|内線)[.:]? ?\d{1,6})?/gi;
/** Dates, spans of years, postal codes, amounts, and the numbers of books and researchers. */
const OTHER_NUMBERS = anyOf([
  /^\(?(?:\d\d?[./] ?){0,2}(?:1[6-9]|20)\d\d\)?(?: ?[-–/] ?\(?(?:\d\d?[./] ?){0,2}(?:(?:1[6-9]|20)\d\d|\d\d)\)?)*$/,
  /^(?:1[89]|20)\d\d[-./]\d\d?(?:[-./]\d\d?)?(?: ?[-–] ?.*)?$/,
  /^\d\d?[-./]\d\d?[-./](?:\d\d|\d{4})(?: .*)?$/,
  /^\d{5}-\d{3,4}$/,
  /^\d{4}-\d{4}-\d{4}-\d{3}/,
  /^97[89]-|^10\.\d{4}\/|^(?:19|20)\d\d\.\d\d\.\d/,
  /^\d\d?[.]\d\d ?[-–] ?\d\d?[.]\d\d$/,
  /^(?:(?:19|20)\d\d(?:[ ,/-]+|$))+$/,
]);
/** A slash also stands after an area code, and before another ending of the same number. */
const SLASH_BETWEEN_NUMBERS = /(?<=(?:\d[ .()-]{0,2}){6}\d) ?\/ ?(?=[+(]?(?:\d[ .()-]{0,2}){7})/g;
/** So many characters on each side say what a number is. */
const CONTEXT = 24;
const FAX_BEFORE = /(?:fax|faks|传真|\bf)\W{0,4}$/i;
const FAX_AFTER = /^\s*[([]\s*(?:fax|f)\s*[)\]]|^\s*fax\s*$/i;

export const digitsOf = (text: string) => text.replace(/\D/g, '');

/** Whether a number is written as only a telephone's is: with a country code, brackets or several groups. */
export const isPlainlyPhone = (number: string) =>
  /^[+(]|^0\d{8}|\d\D+\d+\D+\d/.test(number) && digitsOf(number).length >= 8;

/** Whether the text around some digits shows them to be part of something else, or fails to show that they are a number to dial. */
function isOtherNumber(number: string, before: string, after: string): boolean {
  if (digitsOf(number).length < 7 || OTHER_NUMBERS.test(number)) return true;
  if (before === '' && after === '') return false;
  if (/^[A-Za-z@%€]|^\/(?!fax|tel|mob)[a-z\d]/.test(after)) return true;
  if (/(?:tel|phone|call|mob|tlf|fax|電話|电话)\S*\s?$|\b[tmpf]$/i.test(before)) return false;
  if (/(?:[a-z/=#$€£〒_]|box |〒 )$/i.test(before)) return true;
  return /\p{L}{2}/u.test(before + after) && !isPlainlyPhone(number) && !/^(?:\d{3}-\d{4}|0\d+[ /-]+\d+)$/.test(number);
}

const isFax = (before: string, after: string) =>
  FAX_AFTER.test(after) || (FAX_BEFORE.test(before) && !/(?:tel\b|phone)\W{1,4}fax\W*$/i.test(before));

/** The telephone and fax numbers in a text that has no label to vouch for them. */
export function numbersIn(written: string): { number: string; isFax: boolean }[] {
  if (!/\d\d|[０-９]/.test(written)) return [];
  const plain = /[^\0-\x7f]/.test(written) ? written.normalize('NFKC') : written;
  const text = plain.includes('/') ? plain.replace(SLASH_BETWEEN_NUMBERS, '; ') : plain;
  const found = [];
  for (let match = NUMBER.exec(text); match; match = NUMBER.exec(text)) {
    const { 0: digits, index } = match;
    const before = text.slice(Math.max(0, index - CONTEXT), index);
    const after = text.slice(index + digits.length, index + digits.length + CONTEXT);
    const number = digits.includes('(') === digits.includes(')') ? digits : digits.replace(/^\(|\)$/, '');
    if (!isOtherNumber(number, before, after)) found.push({ number, isFax: isFax(before, after) });
  }
  return found;
}
