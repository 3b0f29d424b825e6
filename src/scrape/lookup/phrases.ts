const THINGS =
  'results?|match(?:es|ing)?|records?|entr(?:y|ies)|hits|rows|data|items?|people|persons?|staff|employees?|users?|members?|names?|listings?|contacts?';
const NOTHING_FOUND = new RegExp(
  [
    `(?:\\bno|\\bzero|(?<![\\d.,])0) (?:\\p{L}+ ){0,2}(?:${THINGS})\\b`,
    '\\b(?:nothing|nobody|no[ -]one|none|no \\p{L}+)\\b.{0,40}\\b(?:found|match|called|named|by that name)',
    "(?:\\bnot|n['’]t) (?:be )?(?:found|find|match|return|in (?:the|our) (?:directory|database))",
    '\\bsearch\\b.{0,60}\\bunsuccessful',
    '\\b(?:results|matches|hits|found): ?0(?![\\d.,]\\d)',
    'keine (?:treffer|ergebnisse|einträge)|aucun résultat|sin resultados|geen resultaten|nessun risultato',
  ].join('|'),
  'iu',
);
/** "If no results appear, try ..." is advice, not an answer. */
const ADVICE = /\b(?:if|when|unless)\b|\?/i;
const SUGGESTION = /\bdid you mean\b.*/i;
const COUNT = new RegExp(
  `\\b([1-9]\\d*) (?:\\p{L}+ )?(?:${THINGS})\\b|\\bfound ([1-9]\\d*)|\\b1 ?(?:-|–|to) ?(\\d+) of \\d`,
  'giu',
);
const CUT_SHORT =
  /\btoo many (?:results|matches|entries|records|hits)|\bonly the first \d|\bfirst \d+ .{0,30}\b(?:shown|displayed|listed)|\bsize ?limit exceeded/i;
const COMPLAINT =
  /\b(?:sorry|error|expired|timed out|invalid|unavailable|denied|at least \w+ (?:char|letter)\w*|try again)\b/i;
const ECHO = /\b(?:(?:results?|matches|search(?:ed|ing)?|asked) for|you(?:r)? search(?:ed)?)\b/i;
const SEARCH_HEADING = /\b(?:searches|queries|search terms?)\b|^(?:search )?criteri(?:a|on)$/i;

/** A notice is short, and no row of a table. */
const isSentence = (line: string) => line.length <= 300 && !line.includes('\t');

/** Whether a line says that nothing was found. */
export function isNotice(line: string): boolean {
  const text = isSentence(line) ? line.replace(SUGGESTION, '') : '';
  const at = text.search(NOTHING_FOUND);
  if (at < 0) return false;
  const sentence = text.slice(0, at).split(/[.!]/).at(-1) + (/^[^.!?]*\??/.exec(text.slice(at))?.[0] ?? '');
  return !ADVICE.test(sentence);
}

/** How many results a line says that there are, as in "3 matches" and "1-10 of 42". */
export function countsIn(line: string): number[] {
  return isSentence(line) ? [...line.matchAll(COUNT)].map(([, ...counts]) => Number(counts.find(Boolean))) : [];
}

/** Whether a line says that the site left some results out. */
export const saysCutShort = (line: string) => isSentence(line) && CUT_SHORT.test(line);

/** Whether a line says that something went wrong. */
export const isComplaint = (line: string) => isSentence(line) && COMPLAINT.test(line);

/** Whether a text speaks of the search, so that the words in it are only the question said back. */
export const isEcho = (text: string) => isSentence(text) && ECHO.test(text);

/** Whether a table's first heading says that it lists searches, and not what they found. */
export const isSearchHeading = (text: string) => SEARCH_HEADING.test(text);
