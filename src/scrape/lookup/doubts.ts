// Why an answer shows no results: a login, a script, an error, or a layout that was not understood.
import type { Document } from '../document.js';
import { quoted } from '../errors.js';
import { formsOf, isLoginForm } from '../forms/form.js';
import { hasLoginForm, hasScripts, loginError, needsScript, scriptError } from '../obstacles.js';
import { shownTables } from '../tables/html-table.js';
import { dataTables } from '../tables/rank.js';
import { readableLines } from '../text.js';
import { isComplaint } from './phrases.js';
import type { Question } from './question.js';
import type { Results } from './results/results.js';

/** Whether a login page came in place of results. A login box beside the search form is on every page of a site. */
export function asksForLogin(answer: Document, formPage: Document | undefined): boolean {
  if (!hasLoginForm(answer)) return false;
  return !(formPage && hasLoginForm(formPage) && formsOf(answer).some((form) => !isLoginForm(answer, form)));
}

/** Whether the results are left to a script. A notice that the form's page had too counts only if nothing changed. */
function leavesItToScript(answer: Document, formPage: Document | undefined): boolean {
  if (!formPage) return needsScript(answer);
  const textOf = ({ tree }: Document) => readableLines(tree).join('\n');
  if (textOf(formPage) !== textOf(answer)) return needsScript(answer) && !needsScript(formPage);
  const handled = formsOf(formPage).some(({ node }) => formPage.tree.has(node, 'onsubmit'));
  return needsScript(answer) || (handled && hasScripts(answer));
}

const hasEmptyTable = (answer: Document) =>
  dataTables(shownTables(answer, {})).some((table) => table.hasHeader && table.read({ records: true }).length === 0);

/**
 * Looks into an answer that neither shows what was asked for nor says that there is none. It throws if a login or a
 * script stands in the way, and otherwise gives the warning that is due.
 */
export function doubtAbout(answer: Document, question: Question, results: Results): string | undefined {
  if (results.sure || question.isDeniedBy(answer)) return undefined;
  const found = results.rows.length > 0;
  if ((question.isAsked || !found) && asksForLogin(answer, question.formPage)) throw loginError(answer);
  if (!found && leavesItToScript(answer, question.formPage)) throw scriptError(answer);
  const isPlainlyEmpty = results.kind === 'people' ? !found && hasEmptyTable(answer) : results.kind !== 'nothing';
  if (found || isPlainlyEmpty) return undefined;
  const sought = results.kind === 'people' ? 'people' : 'a table of results or people';
  const complaint = question.remarksOf(answer).find(isComplaint);
  if (complaint) return `${answer.name} does not show ${sought}, and says ${quoted(complaint)}`;
  const hasTable = dataTables(shownTables(answer, {})).length > 0;
  const advice = hasTable
    ? 'if one of its tables holds them, name it (--table)'
    : 'name its cards with a selector (--each), or its lines with a pattern (--grep)';
  return `${answer.name} neither shows ${sought} nor says that there are none; ${advice}`;
}
