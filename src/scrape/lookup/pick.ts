import type { Document } from '../document.js';
import { nextPageRequest } from '../paging/next-link.js';
import type { HtmlTable } from '../tables/html-table.js';
import { isAside, isNamedAsResults } from '../tables/rank.js';
import { folded, lineOf } from '../text.js';
import type { Candidate } from './candidates.js';
import { countsIn, isComplaint } from './phrases.js';
import type { Question } from './question.js';

/** The candidate that holds the results. It is `guessed` if little speaks for it. */
type Picked = Candidate & { guessed?: boolean };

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
  const lines = question.linesOf(answer);
  const counts = lines.flatMap(countsIn);
  const isPaged = counts.length > 0 && nextPageRequest(answer) !== undefined;
  const isCounted = ({ rows }: Candidate) =>
    counts.some((count) => count === rows.length || (isPaged && count > rows.length));
  const found = filled.find(({ source }) => isNamedAsResults(source)) ?? filled.find(isCounted);
  if (found || lines.some(isComplaint)) return found;
  const isNamed = ({ source }: Candidate) => {
    const headings = folded(source.headings().join(' '));
    return ['name', ...question.keys].some((key) => key.length > 2 && headings.includes(folded(key)));
  };
  const likely = filled.find((one) => isNamed(one) && !isAside(one.source) && !mayBeSidebar(one.source, question));
  return likely && { ...likely, guessed: true };
}

/** Picks the results from all of an answer's candidates, of which the `fresh` were not on the form's page. */
export function pick(all: Candidate[], fresh: Candidate[], answer: Document, question: Question): Picked | undefined {
  const headed = showing(fresh, 'headed');
  if (headed && headed.share >= 0.5) return headed;
  if (question.isDeniedBy(answer)) return empty(fresh) ?? empty(all);
  const shown = headed ?? showing(fresh, 'bare') ?? showing(fresh, 'card');
  if (shown) return shown;
  const menu = showing(fresh, 'menu');
  // One row of links may be a person, or the trail of pages that led here.
  if (menu) return { ...menu, guessed: menu.source.grid.height === 1 };

  const filled = fresh.filter(({ rows }) => rows.length > 0);
  return (
    (question.typed ? (empty(fresh) ?? marked(filled, answer, question)) : (filled[0] ?? empty(fresh))) ??
    // A page may list everyone until it is asked, and everyone may match.
    all.find(({ shape, share, rows }) => shape === 'headed' && (!question.hasWords || share === 1 || !rows.length))
  );
}
