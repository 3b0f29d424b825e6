import { plural } from '../../../core/index.js';
import { Table } from '../../../tables/index.js';
import type { Document } from '../../document.js';
import { listed, quoted } from '../../errors.js';
import { isAddressPlaceholder } from '../../tables/cell-address.js';
import { findTable, isAlike, omissionsWith, type TableChoice } from '../../tables/choose.js';
import { isMailColumn, isNameColumn } from '../../tables/column-names.js';
import { HtmlTable, type PageTableOptions } from '../../tables/html-table.js';
import { isAside } from '../../tables/rank.js';
import { isHidden } from '../../text.js';
import type { Question } from '../question.js';
import { type Candidate, candidatesIn, freshAmong, groupsLike, headingsAbove, sharedHeadings } from './candidates.js';
import { pick } from './pick.js';
import { joined, records } from './records.js';
import type { PageRows, Results } from './results.js';

/** Results that were found in tables, with what it takes to weigh them against people in other layouts. */
export interface TableResults extends Results {
  model: Candidate;
  sources: HtmlTable[];
  hasHeadings: boolean;
}

function nameOf(table: HtmlTable): string {
  const { tree, node, grid } = table;
  const headings = table.headings();
  const id = tree.attribute(node, 'id');
  const columns = headings.some(Boolean) ? listed(headings.filter(Boolean).map(quoted)) : plural(grid.width, 'column');
  return `the table${id ? ` #${id}` : ''} of ${plural(grid.height - table.header.end, 'row')} (${columns})`;
}

/** The warning for addresses that a script would have to work out. */
function hiddenAddresses(page: Document, rows: Table, sources: HtmlTable[]): string[] {
  const columns = rows.columns.flatMap((name, at) => (isMailColumn(name) ? at : []));
  const hasScript = () => sources.some(({ tree, node }) => tree.find(['script'], node).length > 0);
  const isHiddenIn = (column: number) => {
    const cells = rows.rows.map((row) => String(row[column]));
    if (cells.some(isAddressPlaceholder)) return true;
    const isLabel = (cell: string) => /^(send )?e?-?mail( me)?$/i.test(cell);
    return cells.some(isLabel) || (!cells.some((cell) => cell.includes('@')) && hasScript());
  };
  return columns
    .filter(isHiddenIn)
    .map(
      (at) =>
        `${page.name} hides addresses in the column ${quoted(rows.columns[at] ?? '')} behind a script or a link; links (--links) shows where a link leads`,
    );
}

/** The table that the caller named. */
export function chosenResults(answer: Document, choice: TableChoice, options: PageTableOptions): Results | undefined {
  const first = findTable(answer, choice, options);
  if (!first) return undefined;
  const read = (page: Document, table: HtmlTable): PageRows => {
    const rows = records(table);
    const warnings = [...omissionsWith(page, table, choice), ...hiddenAddresses(page, rows, [table])];
    return { rows, warnings, explain: () => [`Took ${nameOf(table)}: it is the one that was named.`] };
  };
  const next = (page: Document) => {
    const table = findTable(page, choice, options);
    return table && isAlike(table, first) ? read(page, table) : undefined;
  };
  return { ...read(answer, first), kind: 'table', sure: true, next };
}

const isTitleOnly = ({ grid, header }: HtmlTable) => header.end - header.start === 1 && grid.isBanner(header.start);

/** Whether a table that was not taken may yet hold more of the results. */
function mayHoldMore(other: Candidate, model: Candidate, question: Question): boolean {
  if (other.rows.length === 0 || isAside(other.source) || (question.typed && other.share === 0)) return false;
  if (!model.source.hasHeader) return other.place === model.place && isAlike(other.source, model.source);
  const hasNames = ({ source }: Candidate) => source.headings().some(isNameColumn);
  const isRelated = isAlike(other.source, model.source) || sharedHeadings(other.source, model.source).length > 0;
  return isRelated || (hasNames(other) && hasNames(model));
}

/** Tables with the same headings that the page hides, as behind tabs. */
function hiddenTwins(page: Document, { source }: Candidate): HtmlTable[] {
  const { tree } = page;
  const tables = source.hasHeader ? tree.find(['table']) : [];
  return tables
    .filter((node) => tree.closest(node, (at) => isHidden(tree, at)))
    .map((node) => new HtmlTable(page, node, {}))
    .filter((table) => table.grid.height > table.header.end && isAlike(table, source));
}

function whyLeft(other: Candidate, fresh: Candidate[], question: Question): string {
  const left = `Left ${nameOf(other.source)}`;
  if (!fresh.includes(other)) return `${left}: the form's page showed it too.`;
  if (question.typed && other.share === 0) return `${left}: it does not show what was asked for.`;
  return `${left}: its columns or its place on the page are not those of the results.`;
}

/** Why none of a page's tables was taken. */
export function explainTablesLeft(answer: Document, question: Question, options: PageTableOptions): string[] {
  if (question.isDeniedBy(answer)) return ['Took no table: the page says that nothing was found.'];
  const all = candidatesIn(answer, question, options);
  const fresh = freshAmong(all, question, options);
  return all.length > 0 ? all.map((other) => whyLeft(other, fresh, question)) : ['The page has no table of data.'];
}

/** The table of results, if the answer has one, joined with its other groups. Another table is not taken for it. */
export function tableResults(
  answer: Document,
  question: Question,
  options: PageTableOptions,
): TableResults | undefined {
  const all = candidatesIn(answer, question, options);
  const fresh = freshAmong(all, question, options);
  const picked = pick(all, fresh, answer, question);
  if (!picked) return undefined;
  const { candidate: model, reason, guessed } = picked;
  const headings = headingsAbove(answer, model);
  const named = (rows: Table) => (headings?.length === rows.columns.length ? new Table(headings, rows.rows) : rows);

  const read = (page: Document, groups: Candidate[], among: Candidate[]): PageRows => {
    const rows = named(
      joined(
        groups.map((group) => group.rows),
        groups.every(({ source }) => isAlike(source, model.source)) ? undefined : model.rows.columns,
      ),
    );
    const sources = groups.map(({ source }) => source);
    const others = among.filter((other) => !groups.includes(other));
    const missed =
      others.filter((other) => mayHoldMore(other, model, question)).length + hiddenTwins(page, model).length;
    const advice = 'people (--people) joins the people of all its tables';
    const warnings = [
      ...(missed > 0
        ? [`left out ${plural(missed, 'other table')} of ${page.name} that may hold results; ${advice}`]
        : []),
      ...sources.flatMap((source) => source.omissions()),
      ...hiddenAddresses(page, rows, sources),
    ];
    const whyTaken = (source: HtmlTable) => (source === model.source ? reason : 'it is like the table of results');
    return { rows, warnings, explain: () => sources.map((source) => `Took ${nameOf(source)}: ${whyTaken(source)}.`) };
  };
  const next = (page: Document) => {
    const among = freshAmong(candidatesIn(page, question, options), question, options);
    const groups = groupsLike(model, among, question);
    return groups.length > 0 ? read(page, groups, among) : undefined;
  };

  const like = model.rows.length > 0 && fresh.includes(model) ? groupsLike(model, fresh, question) : [];
  const groups = like.length > 0 ? like : [model];
  const { rows, warnings, explain } = read(answer, groups, fresh);
  const left = all.filter((other) => !groups.includes(other));
  const guess = `it is a guess that this table of ${answer.name} holds the results; if it does, name it (--table)`;
  return {
    kind: 'table',
    rows,
    warnings: guessed ? [guess, ...warnings] : warnings,
    explain: () => [...explain(), ...left.map((other) => whyLeft(other, fresh, question))],
    sure: model.share > 0 && !guessed,
    next,
    model,
    sources: groups.map(({ source }) => source),
    hasHeadings:
      (model.shape === 'headed' && !isTitleOnly(model.source)) || model.shape === 'card' || headings !== undefined,
  };
}
