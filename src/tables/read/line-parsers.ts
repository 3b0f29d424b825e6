// The formats in which each line is a row: logs under a pattern, and the output of `uniq -c`.
import { LegworkError, messageOf, plural } from '../../core/index.js';
import { quote } from '../cells/cell.js';
import { uniqueNames } from '../cells/columns.js';
import { linesOf } from './lines.js';
import { type Batch, lineError, type Parser, type ReadContext } from './options.js';

export const COUNTED_LINE = /^ *(\d{1,15})(?:[ \t](.*))?$/s;

export function uniqParser(firstLine: number, reading: ReadContext): Parser {
  let line = firstLine - 1;
  const push = (text: string) => {
    const batch: Batch = { rows: [], lines: [] };
    for (const each of linesOf(text)) {
      line++;
      if (each.trim() === '') continue;
      const [, count, item = ''] = COUNTED_LINE.exec(each) ?? [];
      if (count === undefined) {
        const advice = 'if this is not the output of uniq -c, give --input-format (the format option)';
        throw lineError(reading, line, `${quote(each)} does not begin with a count; ${advice}`);
      }
      batch.rows.push([item.trim(), Number(count)]);
      batch.lines.push(line);
    }
    return [batch];
  };
  return { columns: ['item', 'count'], gap: '', push };
}

function compile(match: RegExp | string): RegExp {
  try {
    // With g or y, each line would be searched from where the last match ended. `(?P<name>` is Python's spelling.
    if (match instanceof RegExp) return new RegExp(match.source, match.flags.replace(/[gyd]/g, ''));
    return new RegExp(match.replaceAll('(?P<', '(?<'), /\\p\{/i.test(match) ? 'u' : '');
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `Cannot use the pattern to match: ${messageOf(cause)}`, { cause });
  }
}

export function matchParser(match: RegExp | string, firstLine: number, reading: ReadContext): Parser {
  const pattern = compile(match);
  // An empty first alternative matches at once, and shows what groups there are.
  const blank = new RegExp(`|${pattern.source}`, pattern.flags).exec('');
  const names = Object.keys(blank?.groups ?? {});
  const columns = names.length > 0 ? names : uniqueNames(blank?.slice(1).fill('') ?? []);
  if (columns.length === 0) {
    const message = 'The pattern to match has no groups; name each column in it, as in from=(?<from>\\S+)';
    throw new LegworkError('BAD_INPUT', message);
  }
  let line = firstLine - 1;
  let missed = 0;
  let firstMissed = 0;
  const push = (text: string, isLast: boolean) => {
    const batch: Batch = { rows: [], lines: [] };
    for (const each of linesOf(text)) {
      line++;
      const found = pattern.exec(each);
      if (found) {
        const { groups } = found;
        batch.rows.push(columns.map((name, at) => (groups ? groups[name] : found[at + 1]) ?? ''));
        batch.lines.push(line);
      } else if (missed++ === 0) firstMissed = line;
    }
    if (isLast && missed > 0) {
      const where = `of ${line - firstLine + 1} in ${reading.name}; the first is line ${firstMissed}`;
      reading.onWarning(`${plural(missed, 'line')} did not match, ${where}`);
    }
    return [batch];
  };
  return { columns, gap: '', push };
}
