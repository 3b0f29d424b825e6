const NUMBER =
  /(?:\(?\+\s?|\()?\d(?:[ .\-–‐‑/]{0,3}\(?\d\)?){4,18}(?:,? ?(?:ext(?:ension|n)?|x|poste|int|内線)[.:]? ?\d{1,6})?/gi;
/** Dates, spans of years, postal codes, amounts, and the numbers of books and researchers. */
const OTHER_NUMBERS = [
  /^\(?(?:\d\d?[./] ?){0,2}(?:1[6-9]|20)\d\d\)?(?: ?[-–/] ?\(?(?:\d\d?[./] ?){0,2}(?:(?:1[6-9]|20)\d\d|\d\d)\)?)*$/,
  /^(?:1[89]|20)\d\d[-./]\d\d?(?:[-./]\d\d?)?(?: ?[-–] ?.*)?$/,
  /^\d\d?[-./]\d\d?[-./](?:\d\d|\d{4})(?: .*)?$/,
  /^\d{5}-\d{3,4}$/,
  /^\d{4}-\d{4}-\d{4}-\d{3}/,
  /^97[89]-|^10\.\d{4}\/|^(?:19|20)\d\d\.\d\d\.\d/,
  /^\d\d?[.]\d\d ?[-–] ?\d\d?[.]\d\d$/,
  /^(?:(?:19|20)\d\d[ ,/-]*)+$/,
];
const FAX_BEFORE = /(?:fax|faks|传真|\bf)\W{0,4}$/i;
const FAX_AFTER = /^\s*[([]\s*(?:fax|f)\s*[)\]]|^\s*fax\s*$/i;

export const digitsOf = (text: string) => text.replace(/\D/g, '');

/** Whether a number is written as only a telephone's is: with a country code, brackets or several groups. */
export const isPlainlyPhone = (number: string) =>
  /^[+(]|^0\d{8}|\d\D+\d+\D+\d/.test(number) && digitsOf(number).length >= 8;

/** The telephone and fax numbers in a text that has no label to vouch for them. */
export function numbersIn(written: string): { phones: string[]; faxes: string[] } {
  const found = { phones: [] as string[], faxes: [] as string[] };
  if (!/\d\d|[０-９]/.test(written)) return found;
  const text = written.normalize('NFKC');
  for (const { 0: match, index } of text.matchAll(NUMBER)) {
    const [before, after] = [text.slice(0, index), text.slice(index + match.length)];
    const isBalanced = match.includes('(') === match.includes(')');
    const number = isBalanced ? match : match.replace(/^\(|\)$/, '');
    const { length } = digitsOf(number);
    if (length < 7 || OTHER_NUMBERS.some((pattern) => pattern.test(number))) continue;
    if (/(?:[\p{Script=Latin}/=#$€£〒_]|box |〒 )$/iu.test(before) && !/(?:tel|ph|fax|phone|\b[tmpf])$/i.test(before))
      continue;
    if (/^[A-Za-z@%€]|^\/(?!fax|tel|mob)[a-z\d]/.test(after)) continue;
    const isAlone = !/\p{L}{2}/u.test(before + after);
    const isIntroduced = /(?:tel|phone|call|mob|tlf|fax|電話|电话)\S*\s?$/i.test(before);
    if (!isAlone && !isIntroduced && !isPlainlyPhone(number) && !/^(?:\d{3}-\d{4}|0\d+[ /-]+\d+)$/.test(number))
      continue;
    const isFax =
      (FAX_BEFORE.test(before) && !/(?:tel|phone)\W{0,4}fax\W*$/i.test(before.replace(/telefax/i, 'fax'))) ||
      FAX_AFTER.test(after);
    (isFax ? found.faxes : found.phones).push(number);
  }
  return found;
}
