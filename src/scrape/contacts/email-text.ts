const LOCAL = String.raw`[a-z\d_][\w.%+'-]{0,63}`;
const HOST = String.raw`(?:[a-z\dà-öø-ÿ][a-z\dà-öø-ÿ-]{0,62}\.){1,8}[a-z]{2,24}(?![a-z\d@])`;
const ADDRESS = new RegExp(String.raw`[a-z\d_à-öø-ÿ][\w.%+'à-öø-ÿ-]{0,63}@${HOST}`, 'gi');
/** Pictures for dense screens are named like addresses: `photo@2x.png`. */
const FILE_NAME = /\.(png|jpe?g|gif|svg|webp|js|css)$/i;

const AT = 'at|a|ät|@|arroba|arobase|chiocciola|zavináč|małpa|snabel-a|アット(?:マーク)?';
const DOT = String.raw`dot|\.|punkt|punto|ponto|point|punt|tečka|kropka|ドット`;
const marked = (words: string) =>
  String.raw` ?(?:[[({<（]{1,2} ?(?:${words}) ?[\])}>）]{1,2}|[_*-](?:${words})[_*-]) ?`;
const MARKED_AT = new RegExp(`${marked(AT)}| ?＠ ?| @ |@ |(?<=\\w)[★☆●■◆#](?=${HOST})`, 'gi');
const MARKED_DOT = new RegExp(marked(DOT), 'gi');
/** Quick to test on every line of a page. */
const MAY_HOLD_ADDRESS = /[@＠[({<（★☆●■◆#]|[_*-][^\d\s]{1,9}[_*-]| at /i;
const MAY_BE_DISGUISED = new RegExp(`${MARKED_AT.source}| at `, 'i');

/** Bare words are common in prose, as in "teaches at uni.example", so they count only with "dot" or on a line of their own. */
const SPELLED_OUT = new RegExp(
  String.raw`\b(${LOCAL}(?: dot ${LOCAL}){0,3}) at ([a-z\d.-]{1,80}(?: dot [a-z\d.-]{1,40}){1,5})\b`,
  'gi',
);
const AT_ALONE = new RegExp(String.raw`(^|: ?)(${LOCAL}) at (?!www\.)(${HOST})$`, 'i');
const AT_IN_CAPITALS = new RegExp(`(?<=[a-z\\d]) AT (?=${HOST})`, 'g');

/** The text with `name [at] host [dot] org` and its like written as addresses. */
function undisguised(text: string): string {
  if (!MAY_BE_DISGUISED.test(text) && !(text.includes('@') && /[[({]/.test(text))) return text;
  const withDots = (words: string) => words.replace(/ dot /gi, '.');
  return text
    .replace(MARKED_DOT, '.')
    .replace(MARKED_AT, '@')
    .replace(SPELLED_OUT, (_, local: string, host: string) => `${withDots(local)}@${withDots(host)}`)
    .replace(/@[a-z\d.-]+(?: dot [a-z\d.-]+)+/gi, withDots)
    .replace(AT_IN_CAPITALS, '@')
    .replace(AT_ALONE, '$1$2@$3');
}

/** The mail addresses in a text, plain or disguised, each once. */
export function emailsInText(text: string): string[] {
  if (!MAY_HOLD_ADDRESS.test(text)) return [];
  const plain = undisguised(text);
  if (!plain.includes('@')) return [];
  return [...new Set(plain.match(ADDRESS))].filter((address) => !FILE_NAME.test(address));
}

/** The text with `replacement` in place of each address that `emailsInText` finds. */
export function withoutEmails(text: string, replacement: string): string {
  return MAY_HOLD_ADDRESS.test(text) ? undisguised(text).replace(ADDRESS, replacement) : text;
}
