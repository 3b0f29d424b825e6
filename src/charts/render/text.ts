// A chart as bars of block characters, for a terminal.

import { largest, wrap } from '../../core/index.js';
import { displayWidth } from '../../tables/index.js';
import type { ChartSpec } from '../data/dataset.js';
import { rangeOf, stackEnds } from '../data/dataset.js';
import { fullNumber, sliceNotes } from '../wording/numbers.js';
import { tidyText } from '../wording/tidy-text.js';

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const FILLS = ['█', '░', '▓', '▒', '#', '=', '+', ':'];
const MOST_SHARES_LISTED = 4;

/** What stands on one line: the bar to the left of the axis, the bar to its right, and the number. */
interface Row {
  parts: number[];
  note: string;
  name: string;
  /** Drawn as a rule and not as a bar. */
  isTarget?: boolean;
}

const padded = (text: string, width: number) => text + ' '.repeat(Math.max(0, width - displayWidth(text)));

/** A bar of so many cells. Blocks grow leftwards only by halves. Any value but zero leaves a mark. */
function solid(cells: number): string {
  if (cells === 0) return '';
  if (cells < 0) {
    const halves = Math.round(-cells * 2);
    return halves === 0 ? '▕' : '▐'.repeat(halves % 2) + '█'.repeat(halves >> 1);
  }
  const eighths = Math.max(1, Math.round(cells * 8));
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths % 8];
}

/** The segments on one side of the axis, from the axis outwards. Rounding the running sum keeps the whole true. */
function segments(cells: number[], sign: 1 | -1): string[] {
  let sum = 0;
  return cells.map((each, series) => {
    const start = Math.round(sum);
    sum += Math.max(0, each * sign);
    return (FILLS[series] ?? '').repeat(Math.round(sum) - start);
  });
}

function rowsOf({ kind, data, options }: ChartSpec, stacked: boolean): Row[][] {
  const format = fullNumber(data.form);
  const shares = kind === 'pie' ? sliceNotes(data.series[0]?.values ?? [], data.form) : [];
  const stacks = stacked ? stackEnds(data) : [];
  return data.labels.map((_, index) => {
    const values = data.series.map((series) => series.values[index] ?? null);
    const stack = stacks[index];
    if (stack) {
      const total = values.some((value) => value !== null) ? format(stack.min + stack.max) : '';
      // Every stack of shares comes to 100%, so its parts say more.
      const isListed = options.percent && total && values.length <= MOST_SHARES_LISTED;
      const note = isListed ? values.map((value) => format(value ?? 0)).join(' ') : total;
      return [{ parts: values.map((value) => value ?? 0), note, name: '' }];
    }
    return values.map((value, series) => ({
      parts: [value ?? 0],
      note: value === null ? '' : (shares[index] ?? format(value)),
      name: values.length > 1 ? (data.series[series]?.name ?? '') : '',
    }));
  });
}

function heading({ data, options, warn }: ChartSpec, stacked: boolean, width: number): string[] {
  const key = stacked ? data.series.map(({ name }, series) => `${FILLS[series]}\u00a0${name}`).join('  ') : '';
  const titles = [options.title, options.subtitle, options.valueTitle].map((text = '') => tidyText(text, warn));
  const lines = [...titles, key].filter(Boolean).flatMap((text) => wrap(text, width, displayWidth));
  return lines.length > 0 ? [...lines.map((line) => line.replaceAll('\u00a0', ' ')), ''] : [];
}

/** The chart in lines of at most `width` columns, with no final line end. */
export function chartText(spec: ChartSpec, width: number): string {
  const { data, options } = spec;
  const stacked = Boolean(options.stacked) && data.series.length > 1 && data.series.length <= FILLS.length;
  const { target, targetLabel = 'Target' } = options;
  const targets = target === undefined ? [] : [target];
  const targetRow = (value: number): Row[] => [
    { parts: [value], note: fullNumber({ ...data.form, decimals: undefined })(value), name: '', isTarget: true },
  ];
  const groups = [...rowsOf(spec, stacked), ...targets.map(targetRow)];
  const names = [...data.labels, ...targets.map(() => tidyText(targetLabel, spec.warn))];
  const rows = groups.flat();
  const noteWidth = options.showValues === false ? 0 : largest(rows, ({ note }) => displayWidth(note));
  const spare = Math.max(8, width - noteWidth - 4);
  const nameWidth = Math.min(
    largest(data.series.length > 1 ? rows : [], ({ name }) => displayWidth(name)),
    spare >> 2,
  );
  const labels = names.map((label) => wrap(label, Math.max(2, spare * (nameWidth ? 0.3 : 0.45)), displayWidth));
  const labelWidth = largest(labels.flat(), displayWidth);
  const range = rangeOf(data, stacked, true);
  const [min, max] = [Math.min(range.min, ...targets), Math.max(range.max, ...targets)];
  const length = Math.max(2, spare - labelWidth - (nameWidth && nameWidth + 1));
  const perUnit = max > min ? (length - Number(min < 0 && max > 0)) / (max - min) : 0;
  const leftWidth = Math.min(length, Math.ceil(-min * perUnit));

  const barOf = ({ parts, note, isTarget }: Row) => {
    const cells = parts.map((part) => part * perUnit);
    const [only = 0] = cells;
    const draw = isTarget ? (size: number) => '╌'.repeat(Math.round(Math.abs(size))) : solid;
    const isStack = stacked && !isTarget;
    const left = isStack ? segments(cells, -1).reverse().join('') : draw(Math.min(0, only));
    const right = isStack ? segments(cells, 1).join('') : draw(Math.max(0, only));
    return `${left.padStart(leftWidth)}│${right} ${noteWidth > 0 ? note : ''}`;
  };
  const blocks = groups.map((group, index) => {
    const lines = group.flatMap((row) =>
      wrap(row.name, Math.max(2, nameWidth), displayWidth).map((name, line) => ({ name, bar: line ? '' : barOf(row) })),
    );
    const label = labels[index] ?? [];
    return Array.from({ length: Math.max(label.length, lines.length) }, (_, at) => {
      const name = nameWidth ? `${padded(lines[at]?.name ?? '', nameWidth)} ` : '';
      const bar = lines[at]?.bar || `${' '.repeat(leftWidth)}│`;
      return `${padded(label[at] ?? '', labelWidth)} ${name}${bar}`.trimEnd();
    }).join('\n');
  });
  return [...heading(spec, stacked, width), blocks.join(nameWidth ? '\n\n' : '\n')].join('\n');
}
