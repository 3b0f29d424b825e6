import type { Document } from '../../document.js';
import { nextPageRequest } from '../../paging/next-link.js';
import type { HtmlTable } from '../../tables/html-table.js';
import { isAside, isNamedAsResults } from '../../tables/rank.js';
import { folded, lineOf } from '../../text.js';
import { countsIn, isComplaint } from '../phrases.js';
import type { Question } from '../question.js';
import type { Candidate } from './candidates.js';

/** The candidate that holds the results. It is `guessed` if little speaks for it. */
interface Picked {
  candidate: Candidate;
  reason: string;
  guessed: boolean;
}

const because = (candidate: Candidate | undefined, reason: string, guessed = false): Picked | undefined =>
  candidate && { candidate, reason, guessed };

/** Of one shape, the first that mostly shows the words, or else the first that shows them at all. */
function showing(among: Candidate[], shape: Candidate['shape']): Candidate | undefined {
  const shaped = among.filter((candidate) => candidate.shape === shape);
  return shaped.find(({ share }) => share >= 0.5) ?? shaped.find(({ share }) => share > 0);
}

const empty = (among: Candidate[]) => among.find(({ shape, rows }) => shape === 'headed' && rows.length === 0);

/** Whether a table stands in one of a layout's columns, and nothing there speaks of the search. */
function mayBeSidebar({ tree, node }: HtmlTable, question: Question): boolean {
  const isCell = (at: number) => tree.name(at) === 'td';
  const cell = tree.closest(node, isCell);
  if (!cell || tree.children(tree.parent(cell)).filter(isCell).length === 1) return false;
  const text = lineOf(tree, cell);
  return !(/result|match/i.test(text) || question.isIn(text) || tree.find(['form'], cell).length > 0);
}

/** A table that does not show what was typed, as after a search by sound or by user name, but is marked as the answer. */
function marked(filled: Candidate[], answer: Document, question: Question): Picked | undefined {
  const lines = question.remarksOf(answer);
  const counts = lines.flatMap(countsIn);
  const isPaged = counts.length > 0 && nextPageRequest(answer) !== undefined;
  const isCounted = ({ rows }: Candidate) =>
    counts.some((count) => count === rows.length || (isPaged && count > rows.length));
  const found =
    because(
      filled.find(({ source }) => isNamedAsResults(source)),
      'its id, class or caption calls it results',
    ) ?? because(filled.find(isCounted), 'the page counts as many results as it has rows');
  if (found || lines.some(isComplaint)) return found;
  const isNamed = ({ source }: Candidate) => {
    const headings = folded(source.headings().join(' '));
    return ['name', ...question.keys].some((key) => key.length > 2 && headings.includes(folded(key)));
  };
  const likely = filled.find((one) => isNamed(one) && !isAside(one.source) && !mayBeSidebar(one.source, question));
  return because(likely, 'it has a column named like the field, or "Name"', true);
}

/** Picks the results from all of an answer's candidates, of which the `fresh` were not on the form's page. */
export function pick(all: Candidate[], fresh: Candidate[], answer: Document, question: Question): Picked | undefined {
  const showsWords = 'it shows what was asked for';
  const headed = showing(fresh, 'headed');
  if (headed && headed.share >= 0.5) return because(headed, showsWords);
  if (question.isDeniedBy(answer)) return because(empty(fresh) ?? empty(all), 'the page says that nothing was found');
  const shown = headed ?? showing(fresh, 'bare') ?? showing(fresh, 'card');
  if (shown) return because(shown, showsWords);
  const menu = showing(fresh, 'menu');
  // One row of links may be a person, or the trail of pages that led here.
  if (menu) return because(menu, showsWords, menu.source.grid.height === 1);

  const filled = fresh.filter(({ rows }) => rows.length > 0);
  const blank = because(empty(fresh), 'it has headings and no rows');
  // A page may list everyone until it is asked, and everyone may match.
  const unchanged = all.find(
    ({ shape, share, rows }) => shape === 'headed' && (!question.hasWords || share === 1 || !rows.length),
  );
  return (
    (question.typed
      ? (blank ?? marked(filled, answer, question))
      : (because(filled[0], "it is the page's main table of data") ?? blank)) ??
    because(unchanged, "the form's page showed it too, but all of it fits what was asked")
  );
}
