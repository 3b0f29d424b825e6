import { Table } from '../../../tables/index.js';
import type { Document } from '../../document.js';
import { isChoice } from '../../tables/choose.js';
import { type LookupOptions, patternOf } from '../options.js';
import type { Question } from '../question.js';
import { peopleResults } from './people-results.js';
import { cardResults, lineResults, type Results } from './results.js';
import { isPlainlyData, tableOrPeople } from './table-or-people.js';
import { chosenResults, explainTablesLeft, tableResults } from './table-results.js';

function nothing(explain: () => string[], warnings: string[] = []): Results {
  return { kind: 'nothing', rows: new Table([]), sure: false, warnings, explain, next: () => undefined };
}

/** What a page's results are: what the caller named, a table of data, people in some other layout, or nothing. */
export function findResults(answer: Document, question: Question, options: LookupOptions): Results {
  const { extract, table, allRows } = options;
  const grep = patternOf(options.grep);
  if (options.people || options.details) return peopleResults(answer, question);
  if (extract) return cardResults(answer, { allRows, ...extract });
  if (grep || answer.plain) return lineResults(answer, question, grep);
  if (isChoice(table)) return chosenResults(answer, table, options) ?? nothing(() => ['No table fits the choice.']);

  const tables = tableResults(answer, question, options);
  const wantsTable = options.headerRows !== undefined || options.lineBreak !== undefined;
  if (tables && (wantsTable || isPlainlyData(tables))) return tables;
  const people = peopleResults(answer, question);
  if (tables) return people.sure ? tableOrPeople(tables, people, answer.name) : tables;
  const explain = () => [...explainTablesLeft(answer, question, options), ...people.explain()];
  if (people.ignoresQuestion) return nothing(explain);
  return people.rows.length > 0
    ? { ...people, explain }
    : nothing(explain, question.isDeniedBy(answer) && question.isAsked ? [] : people.warnings);
}
