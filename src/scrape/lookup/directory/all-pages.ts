import { plural } from '../../../core/index.js';
import type { Table } from '../../../tables/index.js';
import { quoted } from '../../errors.js';
import type { Visit } from '../../fetcher.js';
import { loginError } from '../../obstacles.js';
import { isOtherArticle } from '../../paging/other-article.js';
import { pagesFrom } from '../../paging/pages.js';
import { asksForLogin } from '../doubts.js';
import type { LookupRun } from '../lookup-run.js';
import { saysCutShort } from '../phrases.js';
import { joined, withoutRepeats } from '../results/records.js';
import type { Results } from '../results/results.js';

/** The rows of the first page and of those after it, until one adds nothing new or leads to another letter of an index. */
export async function allPages(
  first: Visit,
  results: Results,
  run: LookupRun,
  { otherLetters = [], letter = '' }: { otherLetters?: string[]; letter?: string } = {},
): Promise<Table> {
  const { question, options } = run;
  const tables = [results.rows];
  const seen = new Set<string>();
  const stop = (why: string) => run.warn(`stopped after ${plural(tables.length, 'page')}: ${why}`);
  let previous = first.document;
  for await (const { document, request } of pagesFrom(first, options, otherLetters)) {
    if (!request) continue;
    const found = results.next(document);
    if (!found?.rows.length) {
      if (question.isDeniedBy(document)) break;
      if (asksForLogin(document, question.formPage)) throw loginError(document);
    }
    if (options.next === undefined && isOtherArticle(previous, request, document)) {
      run.explain(`Left ${document.name}: "next" leads there, but it is another article.`);
      if (found?.rows.length)
        stop(
          `the next, ${document.name}, seems to be another article; to take it too, name its link with next (--next)`,
        );
      break;
    }
    if (!found)
      stop(results.kind === 'people' ? 'the next shows no people' : 'the next has no table with the same columns');
    if (!found?.rows.length) break;
    seen.add(JSON.stringify(tables.at(-1)?.rows));
    if (seen.has(JSON.stringify(found.rows.rows))) break;
    run.report(document, found, `${letter && `letter ${letter}, `}page ${tables.length + 1}`);
    tables.push(found.rows);
    previous = document;
  }
  const cut = tables.length === 1 && question.remarksOf(first.document).find(saysCutShort);
  if (cut) run.warn(`there may be more results: ${first.document.name} says ${quoted(cut)}`);
  // A head of department may stand above each page of the list.
  return joined(results.kind === 'people' ? withoutRepeats(tables) : tables);
}
